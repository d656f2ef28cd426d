import fc from 'fast-check';

/*
 * Random programs of timers and promises, and one interpreter that runs them on either fakeAsync.
 * They stay clear of the differences that docs/clocks.md lists; each such place says so.
 */

const delay = fc.constantFrom(0, 0, 1, 2, 2.5, 5, 10, 16, 20, 50);
const op = (name, fields = {}) => fc.record({ op: fc.constant(name), ...fields });
const ticks = [op('tick', { ms: delay }), op('tick', { ms: fc.integer({ min: 0, max: 120 }) })];

function steps(depth, extra: fc.Arbitrary<unknown>[] = [], inner = extra) {
  const leaves = [op('log'), op('clear', { index: fc.nat(20) }), op('discard')];
  if (depth === 0) return fc.array(fc.oneof(...leaves, ...extra), { maxLength: 2 });
  const body = steps(depth - 1, inner);
  const throws = fc.integer({ min: 0, max: 9 }).map((roll) => roll === 0);
  const branches = [
    op('timeout', { delay, body, throws }),
    op('timeout', { delay, body, throws }),
    op('frame', { body, throws }),
    op('promise', { hops: fc.nat(3), body, throws }),
    // Difference: an interval is queued again at its callback's first await, so none ticks inside.
    op('interval', { delay: fc.constantFrom(5, 7, 16, 50), body: steps(depth - 1), throws }),
  ];
  return fc.array(fc.oneof(...leaves, ...branches, ...branches, ...extra), {
    maxLength: depth * 3,
  });
}

const controls = [
  ...ticks,
  ...ticks,
  op('tickOld', { ms: delay }),
  op('flush', { maxTurns: fc.constantFrom(undefined, 3, 100) }),
  op('flushMicrotasks'),
];

/** Programs either throw or tick inside callbacks: which tick gets an error would depend on microtask counts. */
export const programs = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({
      body: steps(3, controls, []),
      mayThrow: fc.constant(true),
      flush: fc.boolean(),
    }),
  },
  {
    weight: 1,
    arbitrary: fc.record({
      body: steps(2, ticks),
      mayThrow: fc.constant(false),
      flush: fc.boolean(),
    }),
  },
);

/** Only the part of a message that both implementations promise. */
function gist(error) {
  const message = String((error.rejection ?? error).message);
  return (
    /thrown by [\w.]+|limit of \d+ tasks|\d+ (periodic )?timer\(s\)/.exec(message)?.[0] ?? message
  );
}

function runSync(generator) {
  for (let next = generator.next(); !next.done;) {
    let result;
    try {
      result = next.value();
    } catch (error) {
      next = generator.throw(error);
      continue;
    }
    next = generator.next(result);
  }
}

/** What a migration makes of a function: it stays synchronous until its first await, and throws directly. */
function runAsync(generator) {
  const first = generator.next();
  if (first.done) return undefined;
  // One promise, as an async function has. Difference: a chain of them would end some microtasks late.
  return new Promise<void>((resolve, reject) => {
    const resume = (method) => (value) => {
      try {
        follow(generator[method](value));
      } catch (error) {
        reject(error);
      }
    };
    const follow = (next) =>
      next.done ? resolve() : next.value().then(resume('next'), resume('throw'));
    follow(first);
  });
}

/**
 * Runs a program and gives what happened, in order and with times.
 * @param realm the globals that `api` fakes.
 * @param api `fakeAsync` and its controls; `awaits` if they return promises.
 */
export async function trace(program, realm, api) {
  const events: string[] = [];
  const clears: (() => void)[] = [];
  const run = api.awaits ? runAsync : runSync;
  let start = 0;
  const note = (text) => events.push(`${Math.floor(realm.Date.now() - start)} ${text}`);

  function* control(call, label) {
    try {
      note(`${label} gave ${yield call}`);
    } catch (error) {
      note(`${label} threw ${gist(error)}`);
    }
  }

  function* callback(step, path) {
    note(`${step.op} ${path}`);
    // Difference: microtasks that a throwing callback has queued cannot be held back, so it queues none.
    // Which of several rejections at once zone.js reports depends on its caller, so they read alike.
    const thrower = step.op === 'promise' ? 'promise' : path;
    if (step.throws && program.mayThrow) throw new Error(`thrown by ${thrower}`);
    yield* perform(step.body, path);
  }

  function* perform(body, parent) {
    for (const [index, step] of body.entries()) {
      const path = `${parent}.${index}`;
      const fire = () => void run(callback(step, path));
      const timer = (set, clear) => {
        const handle = realm[set](fire, step.delay);
        clears.push(() => realm[clear](handle));
      };
      if (step.op === 'log') note(`log ${path}`);
      if (step.op === 'clear') clears[step.index % clears.length]?.();
      if (step.op === 'discard') api.discardPeriodicTasks();
      if (step.op === 'timeout') timer('setTimeout', 'clearTimeout');
      if (step.op === 'interval') timer('setInterval', 'clearInterval');
      if (step.op === 'frame') timer('requestAnimationFrame', 'cancelAnimationFrame');
      if (step.op === 'promise') {
        let promise = realm.Promise.resolve();
        for (let hop = 0; hop < step.hops; hop++) promise = promise.then(() => {});
        promise.then(fire);
      }
      if (step.op === 'tick') yield* control(() => api.tick(step.ms), path);
      if (step.op === 'tickOld') {
        yield* control(() => api.tick(step.ms, { processNewMacroTasksSynchronously: false }), path);
      }
      if (step.op === 'flush') yield* control(() => api.flush(step.maxTurns), path);
      if (step.op === 'flushMicrotasks') yield* control(() => api.flushMicrotasks(), path);
    }
  }

  try {
    const body = () => ((start = realm.Date.now()), run(perform(program.body, '0')));
    await api.fakeAsync(body, { flush: program.flush })();
    events.push('passed');
  } catch (error) {
    events.push(`failed with ${gist(error)}`);
  }
  return events;
}

/** Asserts that `actual` and `oracle`, which each trace a program, agree on `numRuns` programs. */
export function checkParity(actual, oracle, { numRuns, seed }) {
  return fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const expected = await oracle(program);
      const got = await actual(program);
      const at = expected.findIndex((event, i) => event !== got[i]);
      if (at < 0) return;
      const around = (events) => events.slice(Math.max(0, at - 3), at + 3).join('\n  ');
      throw new Error(`zone.js:\n  ${around(expected)}\nours:\n  ${around(got)}`);
    }),
    { numRuns, seed, includeErrorInReport: true },
  );
}
