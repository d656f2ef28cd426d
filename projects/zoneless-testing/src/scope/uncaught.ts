import { GlobalPatches } from '../clock/global-patches';
import { jasminePrototype } from '../clock/jasmine-classes';
import { nextTask, nodeProcess } from '../clock/real-time';

/* Gets at uncaught errors and unhandled rejections before the runner does. It knows nothing of tests. */

/** Each returns false to leave the matter to the runner. */
export interface UncaughtListener {
  error(error: unknown): boolean;
  rejection(reason: unknown, promise: object): boolean;
  /** A promise that was passed to `rejection` has got a handler after all. */
  handled(promise: object): boolean;
}

interface Emitter {
  emit(event: string, ...args: unknown[]): boolean;
  listenerCount(event: string): number;
}

type JasmineListener = (...args: unknown[]) => void;

const EVENTS = ['uncaughtException', 'unhandledRejection'];
const emitter = nodeProcess as unknown as Emitter | undefined;
const { jasmine } = globalThis as { jasmine?: { version?: string } };
const queueRunner = jasminePrototype<object>('QueueRunner');

let listener: UncaughtListener | undefined;
let knownListeners: number[] = [];

/** A listener on Node's `process` that is added after this call is the spec's way to handle errors. */
export function noteProcessListeners(): void {
  if (emitter) knownListeners = EVENTS.map((event) => emitter.listenerCount(event));
}

/** Jest and Vitest also send the errors of jsdom's window this way, unless the spec listens to them. */
function takeFromNode([event, value, promise]: unknown[]): boolean {
  if (event === 'rejectionHandled') return !!listener?.handled(value as object);
  const index = EVENTS.indexOf(event as string);
  if (index < 0 || emitter!.listenerCount(EVENTS[index]!) > knownListeners[index]!) return false;
  return !!(index ? listener?.rejection(value, promise as object) : listener?.error(value));
}

function takeEvent(event: Event): boolean {
  const { reason, promise, error, message } = event as PromiseRejectionEvent & ErrorEvent;
  if (event.type === 'rejectionhandled') return !!listener?.handled(promise);
  if (event.type === 'error') return !!listener?.error(error ?? new Error(message));
  return !!listener?.rejection(reason, promise);
}

function takeFromJasmine(args: unknown[]): boolean {
  const { event } = globalThis as { event?: Event };
  const isUncaught = event?.type === 'error' || event?.type === 'unhandledrejection';
  // With no such event, zone.js is calling. Jasmine 4 has the arguments of `onerror`.
  return isUncaught ? takeEvent(event) : !!listener?.error(args[4] ?? args[0]);
}

/**
 * Jasmine's listeners on the window come before any of ours, so this gets behind them. That also lets
 * the spec's own `spyOnGlobalErrorsAsync` go first.
 */
function getBehindJasmine(): void {
  const patches = new GlobalPatches();
  patches.intercept(queueRunner, 'attempt', (args, attempt, self) => {
    patches.restore();
    const { globalErrors } = self as { globalErrors?: object };
    new GlobalPatches().intercept(globalErrors, 'pushListener', ([own], push) =>
      push([(...given: unknown[]) => takeFromJasmine(given) || (own as JasmineListener)(...given)]),
    );
    return attempt(args);
  });
}

getBehindJasmine();

/** From Jasmine 5 on, `onerror` stays Karma's, which ends the run. Jasmine 4 has replaced it. */
function muteKarma(): () => void {
  const { onerror } = globalThis;
  const isKarmas = parseInt(jasmine?.version ?? '') >= 5;
  if (!isKarmas || !onerror) return () => {};
  globalThis.onerror = null;
  return () => (globalThis.onerror ??= onerror);
}

function listenInBrowser(): () => void {
  const types = ['rejectionhandled', ...(queueRunner ? [] : ['error', 'unhandledrejection'])];
  const take = (event: Event): void => {
    if (takeEvent(event)) event.preventDefault();
  };
  const unmute = muteKarma();
  for (const type of types) globalThis.addEventListener?.(type, take);
  return () => {
    unmute();
    for (const type of types) globalThis.removeEventListener?.(type, take);
  };
}

function listenInNode(): () => void {
  const patches = new GlobalPatches();
  noteProcessListeners();
  patches.intercept(emitter, 'emit', (args, emit) => takeFromNode(args) || emit(args));
  return () => patches.restore();
}

let stopListening: (() => void) | undefined;

/** Sends uncaught errors to `given` from now on, or with nothing given, back to the runner. */
export function sendUncaughtTo(given: UncaughtListener | undefined): void {
  stopListening?.();
  listener = given;
  stopListening = given && (emitter ? listenInNode() : listenInBrowser());
}

/** Raises an uncaught error that only the runner sees. */
export function raiseInRunner(error: Error): void {
  const before = listener;
  sendUncaughtTo(undefined);
  if (emitter) emitter.emit('uncaughtException', error);
  else globalThis.dispatchEvent(new ErrorEvent('error', { error, message: error.message }));
  sendUncaughtTo(before);
}

/** Resolves once the microtasks have run and their unhandled rejections have been reported. */
export async function rejectionsReported(): Promise<void> {
  await nextTask();
  // A browser reports them in a task that it queues behind the first one.
  if (!nodeProcess) await nextTask();
}
