import { realDelay } from './time';

const globals = globalThis as { process?; gc? };

let collect;

function collector() {
  if (globals.gc) return globals.gc;
  globals.process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
  return globals.process.getBuiltinModule('node:vm').runInNewContext('gc');
}

/** Each round has a task of its own, since a WeakRef holds its target until the current one ends. */
export async function collectGarbage() {
  for (let round = 0; round < 3; round++) {
    await realDelay(10);
    (collect ??= collector())();
  }
}

/** The bytes that a full collection leaves in use. */
export async function heapUsed(): Promise<number> {
  await collectGarbage();
  const { memory } = performance as { memory? };
  return globals.process?.memoryUsage?.().heapUsed ?? memory.usedJSHeapSize;
}
