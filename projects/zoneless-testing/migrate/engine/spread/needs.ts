import type TS from 'typescript';
import type { Remark, Rewrite } from '../rewrites/rewrite';

/**
 * One consequence of making a wait asynchronous.
 *
 * - `await`: the expression gives a promise that its function has to wait for.
 * - `async`: the function waits.
 * - `value`: the expression gives a function that waits, after `depth` calls.
 * - `holder`: the declaration holds such a function.
 * - `chain`: the `.then` call has to finish within the test.
 * - `clock`: the node has to run under the same `fakeAsync` as whatever runs it.
 */
export interface Need {
  kind: 'await' | 'async' | 'value' | 'holder' | 'chain' | 'clock';
  node: TS.Node;
  depth?: number;
  /** The function gave a promise already, so its callers may be dealing with that. */
  promised?: boolean;
}

/** What it takes to meet a need: an edit and further needs, unless something forbids it. */
export interface Outcome {
  edit?: (rewrite: Rewrite) => void;
  next?: Need[];
  blocker?: Remark;
  /** The edit reads badly, and is worth it only where zone.js would have to stay otherwise. */
  isAwkward?: boolean;
}

const BY_HAND = 'then run the migration again.';

const BLOCKERS = {
  'cannot-be-async': (what: string) => [
    `${what} waits, and cannot be async.`,
    `Move the wait into a method or function that the test calls, ${BY_HAND}`,
  ],
  'unawaited-callback': (callee: string) => [
    `A callback of ${callee} waits, and ${callee} would not wait for it.`,
    `Move the wait out of the callback, into the test's body, ${BY_HAND}`,
  ],
  'injects-after-wait': () => [
    'This needs the injection context, which an await earlier in the callback would end.',
    `Move the wait out of the callback, or this call ahead of it, ${BY_HAND}`,
  ],
  'done-callback': () => [
    'The test waits and takes a done callback, and a runner refuses an async function that does.',
    `Await a promise in place of calling done, ${BY_HAND}`,
  ],
  'returns-function': () => [
    'The test returns a function that nothing calls. Jest fails it for that, and would pass it once it is migrated.',
    `Make that function's statements the test's own, ${BY_HAND}`,
  ],
  'untraceable-function': (name: string) => [
    `${name} waits, and its callers cannot all be found.`,
    `Make it a named function that tests call directly, ${BY_HAND}`,
  ],
  'fixed-signature': (name: string) => [
    `${name} waits, and its declared type does not allow a promise.`,
    `Let that type return a promise, or move the wait out, ${BY_HAND}`,
  ],
  'unawaited-promise': () => [
    'Code that waits runs beside the rest of the test, behind a promise that is not awaited at once.',
    `Move the wait out of the promise's callback, into the test's body, ${BY_HAND}`,
  ],
  'used-elsewhere': (use: string) => [
    `${use}, which is not being migrated and would not await it.`,
    'Migrate both in one run: name that file, or a folder that holds both. If it was skipped, see why.',
  ],
  'skipped-helper': (file: string) => [
    `The test may move time through ${file}, which was skipped.`,
    `Deal with the reason why that file was skipped, ${BY_HAND}`,
  ],
  'runner-clock': (call: string) => [
    `${call} controls the runner's clock inside fakeAsync, where zone.js redirects it to its own.`,
    `Use one clock: tick() in its place, or mockClock() in place of fakeAsync; ${BY_HAND}`,
  ],
  held: () => [
    'The code is run by tests that keepOnZone() holds on zone.js.',
    `Remove that call, ${BY_HAND}`,
  ],
} satisfies Record<string, (detail: string) => [reason: string, advice: string]>;

/** The outcome of a need that cannot be met safely. */
export function blocked(kind: keyof typeof BLOCKERS, node: TS.Node, detail = ''): Outcome {
  const [reason, advice] = BLOCKERS[kind](detail);
  return { blocker: { kind, node, reason, advice } };
}

/** A short form of a callee or a name, for a message. */
export function label(node: TS.Node): string {
  const name = (node as TS.NamedDeclaration).name;
  const text = (name ?? node).getText();
  return /^[\w$.#]{1,40}$/.test(text) ? `\`${text}\`` : 'A function';
}
