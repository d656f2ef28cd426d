import { TURN_URL } from './turn-url';

export const realNow = performance.now.bind(performance);

/** One way to do the measured work. `run` returns how many operations it did. */
export interface Contender {
  setUp?(): unknown;
  run(): number | Promise<number>;
  tearDown?(): unknown;
}

const WARM_UP_ROUNDS = 3;

const { process, scheduler } = globalThis as { process?; scheduler? };
const schedule =
  process?.getBuiltinModule('node:timers').setImmediate ?? scheduler.postTask.bind(scheduler);

/** The cheapest task of the platform. These specs also run on older builds, so they use no private export. */
export function nextTask() {
  return new Promise((resolve) => schedule(resolve));
}

/** Waits while the process of another build has its round. Jest's jsdom has no `fetch`. */
export async function takeTurn() {
  if (!TURN_URL) return;
  const request = new XMLHttpRequest();
  request.open('POST', TURN_URL);
  await new Promise((onload, onerror) => Object.assign(request, { onload, onerror }).send());
}

export function median(values: number[]) {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/**
 * Times the contenders in turns, so that a busy moment hits them alike, and reports their time for one
 * operation. The first one is ours.
 *
 * @param targets For each other contender, the most that ours may cost as a multiple of it.
 */
export async function compare(
  row: string,
  contenders: Record<string, Contender>,
  targets: Record<string, number>,
  rounds = 15,
) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, [] as number[]]));
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    await takeTurn();
    // Beside another build, the first one is all that counts.
    const order = Object.entries(contenders).slice(0, TURN_URL ? 1 : undefined);
    for (const [name, { setUp, run, tearDown }] of round % 2 ? order.reverse() : order) {
      await setUp?.();
      const start = realNow();
      const operations = await run();
      const elapsed = realNow() - start;
      await tearDown?.();
      if (round >= 0) samples[name].push((1000 * elapsed) / operations);
    }
  }
  report(row, samples, targets);
}

/** Prints each contender's time in each turn, in microseconds, for scripts/bench.mjs. */
export function report(row: string, samples: Record<string, number[]>, targets: object) {
  const text = encodeURIComponent(JSON.stringify({ row, samples, targets }));
  console.log(`BENCH${text.replaceAll("'", '%27')}END`);
}

/** A contender's `run` that does `step` a number of times, each after the last has finished. */
export function repeat(times: number, step: (index: number) => unknown) {
  return async () => {
    for (let index = 0; index < times; index++) {
      const result = step(index);
      if (result) await result;
    }
    return times;
  };
}
