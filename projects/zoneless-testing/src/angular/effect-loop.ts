import { captureOrigin, describeOrigin } from '../clock/origin';
import { privateApiError } from './private-api-error';
import { findPrivateExport } from './private-exports';

/** How often one render may change one signal. */
const MAX_WRITES = 100_000;
/** Ordinary renders stay below this many writes, and pay for no bookkeeping. */
const UNCOUNTED_WRITES = 1000;

const setPostSignalSetFn = findPrivateExport('setPostSignalSetFn');
let hasWarned = false;

function warnOfNoGuard(): void {
  if (!hasWarned)
    console.warn(privateApiError('setPostSignalSetFn', 'ending an effect loop').message);
  hasWarned = true;
}

/**
 * Runs a render, and throws out of it if its effects keep triggering each other. Angular reruns dirty
 * effects in a synchronous loop with no limit, which not even the runner's timeout can end.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/render3/reactivity/root_effect_scheduler.ts
 */
export function guardAgainstEffectLoop<T>(render: () => T): T {
  if (!setPostSignalSetFn) return (warnOfNoGuard(), render());
  let total = 0;
  let writes: Map<unknown, number> | undefined;
  const outer = setPostSignalSetFn(function countWrite(signal) {
    outer?.(signal);
    if (++total <= UNCOUNTED_WRITES) return;
    const count = ((writes ??= new Map()).get(signal) ?? 0) + 1;
    writes.set(signal, count);
    if (count <= MAX_WRITES) return;
    const writer = findPrivateExport('getActiveConsumer')?.() as
      { kind?: string; destroy?(): void } | null | undefined;
    if (writer?.kind === 'effect') writer.destroy?.();
    throw new Error(
      `An effect loop does not end: one render changed the same signal more than ${MAX_WRITES} times, ` +
        `which is the limit. It is written at ${describeOrigin(captureOrigin(countWrite))}. ` +
        'An effect must not write a signal that it reads: read it with untracked(), or use computed().',
    );
  });
  try {
    return render();
  } finally {
    setPostSignalSetFn(outer);
  }
}
