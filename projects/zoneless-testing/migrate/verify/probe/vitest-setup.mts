// A Vitest setup file. It notes what Vitest tells no reporter. It is copied, so it imports nothing of ours.
import { beforeEach, chai, expect } from 'vitest';

interface Facts {
  assertions?: number;
  failedAssertions: number;
  hasZone?: boolean;
  records: unknown[];
}

interface Task {
  id: string;
  type: string;
  file: { meta: object };
}

/** They are kept on the file, which is sent last, since a record may come after its test has ended. */
function factsOf({ id, file }: Task): Facts {
  const meta: { zonelessTesting?: Record<string, Facts> } = file.meta;
  return ((meta.zonelessTesting ??= {})[id] ??= { failedAssertions: 0, records: [] });
}

/** Spec files may share a worker's globals, and each runs this file again. */
const shared = globalThis as {
  __vitest_worker__?: { current?: Task };
  __zonelessTestingProbe?: { last?: Task; wrapped: WeakSet<object> };
};
const probe = (shared.__zonelessTestingProbe ??= { wrapped: new WeakSet() });

/** The worker knows the test before any hook runs, and the library's hooks come ahead of this file's. */
function runningFacts(): Facts | undefined {
  const current = shared.__vitest_worker__?.current;
  const task = current?.type === 'test' ? current : probe.last;
  return task && factsOf(task);
}

Object.defineProperty(globalThis, '__zonelessTestingRecord', {
  configurable: true,
  get() {
    const facts = runningFacts();
    return facts && ((record: unknown) => void facts.records.push(record));
  },
});

function countFailedAssertions(): void {
  const matchers = chai.Assertion.prototype;
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(matchers))) {
    // A snapshot matcher finds its call by counting stack frames.
    const isMatcher = /^to[A-Z](?!.*Snapshot)/.test(name) && typeof value === 'function';
    if (!isMatcher || probe.wrapped.has(value)) continue;
    const counting = new Proxy(value, {
      apply(matcher, self, parameters): unknown {
        try {
          return Reflect.apply(matcher, self, parameters);
        } catch (error) {
          const facts = runningFacts();
          if (facts) facts.failedAssertions++;
          throw error;
        }
      },
    });
    probe.wrapped.add(counting);
    Reflect.set(matchers, name, counting);
  }
}

beforeEach((context) => {
  const facts = factsOf((probe.last = context.task));
  countFailedAssertions();
  context.onTestFinished(() => {
    // `_local` is set once a test has taken its own `expect` from the context.
    const counters = (context as { _local?: boolean })._local ? [expect, context.expect] : [expect];
    facts.assertions = counters.reduce((sum, each) => sum + each.getState().assertionCalls, 0);
    facts.hasZone = 'Zone' in globalThis;
  });
});
