// A Vitest setup file. Vitest counts a test's assertions, but tells no reporter.
import { beforeEach, expect } from 'vitest';

beforeEach((context) => {
  context.onTestFinished(() => {
    // `_local` is set once a test has taken its own `expect` from the context.
    const counters = (context as { _local?: boolean })._local ? [expect, context.expect] : [expect];
    const zonelessTestingAssertions = counters.reduce(
      (sum, each) => sum + each.getState().assertionCalls,
      0,
    );
    Object.assign(context.task.meta, { zonelessTestingAssertions });
  });
});
