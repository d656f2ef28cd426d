import { nextTask, nodeProcess } from './real-time';
import { watchZoneErrors } from './zone';

type Listener = (reason: unknown) => void;

interface RejectionEmitter {
  rawListeners(event: 'unhandledRejection'): Listener[];
  on(event: 'unhandledRejection', listener: Listener): void;
  off(event: 'unhandledRejection', listener: Listener): void;
}

let watchers = 0;
let handedBack: Promise<void> | undefined;

/** The runner's own listeners are set aside, or a rejection that the spec expects would still fail it. */
function watchNode(emitter: RejectionEmitter, report: Listener): () => void {
  const others = emitter.rawListeners('unhandledRejection');
  for (const listener of others) emitter.off('unhandledRejection', listener);
  emitter.on('unhandledRejection', report);
  return () => {
    emitter.off('unhandledRejection', report);
    for (const listener of others) emitter.on('unhandledRejection', listener);
  };
}

interface JasmineGlobalErrors {
  spyOnGlobalErrorsAsync?(
    during: (spy: { and: { callFake(listener: Listener): void } }) => Promise<void>,
  ): Promise<void>;
}

/** Jasmine's listener comes before any of ours, so only Jasmine can hand its errors over. */
function watchJasmine(report: Listener): (() => void) | undefined {
  let stop: (() => void) | undefined;
  handedBack = (globalThis as { jasmine?: JasmineGlobalErrors }).jasmine
    ?.spyOnGlobalErrorsAsync?.((spy) => {
      spy.and.callFake(report);
      return new Promise((resolve) => (stop = resolve));
    })
    // The spec is spying on them itself.
    .catch(() => {});
  return stop;
}

function watchBrowser(report: Listener): () => void {
  const listener = (event: PromiseRejectionEvent): void => {
    event.preventDefault();
    report(event.reason);
  };
  globalThis.addEventListener?.('unhandledrejection', listener);
  return () => globalThis.removeEventListener?.('unhandledrejection', listener);
}

/** Sends unhandled rejections to `report` and not to the runner, until the returned function is called. */
export function watchUnhandledRejections(report: Listener): () => void {
  const stopNative = nodeProcess
    ? watchNode(nodeProcess as unknown as RejectionEmitter, report)
    : (watchJasmine(report) ?? watchBrowser(report));
  const stopZone = watchZoneErrors(report);
  watchers++;
  return () => {
    watchers--;
    stopZone();
    stopNative();
  };
}

/** Jasmine takes a few microtasks to have its errors back, and fails a spec that ends before that. */
export function rejectionsHandedBack(): Promise<void> | undefined {
  return watchers ? undefined : handedBack;
}

/** Whether someone is watching for unhandled rejections. */
export function isWatchingRejections(): boolean {
  return watchers > 0;
}

/** Resolves once the microtasks have run and their unhandled rejections have been reported. */
export async function rejectionsReported(): Promise<void> {
  await nextTask();
  // A browser reports them in a task that it queues behind the first one.
  if (!nodeProcess) await nextTask();
}
