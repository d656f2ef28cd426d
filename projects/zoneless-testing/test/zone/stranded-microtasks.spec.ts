import { fakeAsync, mockClock, settle, tick, tickAsync, whenStable } from 'zoneless-testing';

const globals = globalThis as { Zone? };
const unpatchedTimeout = globals[globals.Zone.__symbol__('setTimeout')].bind(globalThis);
const nothing = () => {};
const runAsTask = (zone, work) =>
  zone.scheduleMacroTask('spec', work, {}, nothing, nothing).invoke();

/**
 * At the end of a task of zone.js, its handler for an unhandled rejection queues `microtask`, as NgZone
 * does. zone.js then runs no promise callback until its next task.
 */
function strand(microtask) {
  const zone = globals.Zone.root.fork({
    name: 'strands',
    onHandleError: () => (globals.Zone.root.scheduleMicroTask('stranded', microtask), false),
  });
  runAsTask(zone, () => void Promise.reject(new Error('nobody caught this')));
}

/** Calls `start` outside any task of zone.js, and gives its result unless that takes a second. */
function inOwnTask(start) {
  return new Promise((resolve, reject) => {
    unpatchedTimeout(() => {
      let isDone = false;
      start().then((value) => ((isDone = true), resolve(value)), reject);
      unpatchedTimeout(() => {
        if (isDone) return;
        reject(new Error('It hung.'));
        runAsTask(globals.Zone.root, nothing);
      }, 1000);
    }, 50);
  });
}

describe('with a microtask that zone.js has stranded', () => {
  const waits = {
    settle: () => settle(),
    whenStable: () => whenStable(),
    'tickAsync in real time': () => tickAsync(1),
    'tickAsync under a mock clock': () => (mockClock(), tickAsync(10)),
    fakeAsync: () => fakeAsync(() => tick(10))(),
  };

  for (const [name, wait] of Object.entries(waits)) {
    it(`${name} runs it and ends`, async () => {
      let ran = false;
      await inOwnTask(() => (strand(() => (ran = true)), wait()));
      expect(ran).toBe(true);
    });
  }

  it('settle runs the whole chain of promises behind it', async () => {
    let steps = 0;
    const seen = await inOwnTask(() => {
      strand(nothing);
      let chain = Promise.resolve(0);
      for (let step = 0; step < 50; step++) chain = chain.then(() => steps++);
      return settle().then(() => steps);
    });
    expect(seen).toBe(50);
  });

  it('restoring a clock lets promises go on', async () => {
    let ran = false;
    await inOwnTask(() => {
      const clock = mockClock();
      strand(() => (ran = true));
      clock.restore();
      return Promise.resolve();
    });
    expect(ran).toBe(true);
  });
});
