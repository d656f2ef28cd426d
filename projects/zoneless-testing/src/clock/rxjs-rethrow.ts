/*
 * RxJS throws an error that no subscriber took from a timer. No hook tells of that timer, and Vitest can
 * load two copies of RxJS, so its callback is known by its whole text, whatever a bundler has renamed:
 * https://github.com/ReactiveX/rxjs/blob/7.8.2/src/internal/util/reportUnhandledError.ts
 */

const HEAD = String.raw`(?:\(\)=>|function\(\))(?:var|let|const)`;
const CONFIG = String.raw`[\w$]+(?:\.[\w$]+|\["\w+"\])*`;
const READ = String.raw`(?:onUnhandledError(?::[\w$]+)?=${CONFIG}|[\w$]+=${CONFIG}\.onUnhandledError)`;
const CALL_OR_THROW = String.raw`if\(([\w$]+)\)\1\(([\w$]+)\)elsethrow\2`;
const RETHROW = new RegExp(`^${HEAD}${READ}${CALL_OR_THROW}$`);

/** Whether the text of a function is that callback. */
export function isRethrowText(text: string): boolean {
  return (
    text.includes('onUnhandledError') && RETHROW.test(text.replace(/\/\*.*?\*\/|[\s{};]/g, ''))
  );
}
