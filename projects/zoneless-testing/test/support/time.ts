import { mockClock } from 'zoneless-testing';

const runner = globalThis as Record<string, any>; // eslint-disable-line @typescript-eslint/no-explicit-any
declare const jest;

const realSetTimeout = setTimeout;

/** Waits real time, under any clock. */
export function realDelay(ms = 0) {
  return new Promise((resolve) => realSetTimeout(resolve, ms));
}

/** Undefined on Jasmine. */
export const jestOrVi =
  runner['vi'] ?? (typeof jest === 'undefined' ? runner['importedJest'] : jest);

/** The runner's own fake timers, used as a spec would use them without the library. */
export const runnerTimers = (() => {
  const api = jestOrVi;
  return api
    ? {
        install: () => void api.useFakeTimers(),
        uninstall: () => void api.useRealTimers(),
        advance: (ms: number) => void api.advanceTimersByTime(ms),
      }
    : {
        install: () => void runner['jasmine'].clock().install(),
        uninstall: () => void runner['jasmine'].clock().uninstall(),
        advance: (ms: number) => void runner['jasmine'].clock().tick(ms),
      };
})();

/** Declares the same specs under each kind of fake clock. */
export function underEachClock(declareSpecs: () => void) {
  for (const driver of ['builtin', 'runner'] as const) {
    describe(`under the ${driver} driver`, () => {
      beforeEach(() => void mockClock({ driver }));
      declareSpecs();
    });
  }
  describe("under the runner's clock, installed by the spec", () => {
    beforeEach(runnerTimers.install);
    afterEach(runnerTimers.uninstall);
    declareSpecs();
  });
}

/** Declares the same specs with no clock and under each kind of fake clock. */
export function withAndWithoutClock(declareSpecs: () => void) {
  describe('with no clock', declareSpecs);
  describe('with a clock', () => underEachClock(declareSpecs));
}

/** Runs a chain of native awaits. Some builds rewrite every `await` that they can see. */
export const nativeAwaits: (depth: number, done: () => void) => Promise<void> = new Function(
  'return async (depth, done) => { for (let i = 0; i < depth; i++) await null; done(); }',
)();
