import { scopeOfCaller } from './async-context';
import { TestScope } from './test-scope';

/** The tests that are running. More than one means concurrent tests. */
export const openScopes = new Set<TestScope>();

/** Stands for `beforeAll` and `afterAll`, and for every test where no runner entry is imported. */
export const betweenTests = new TestScope();

/** The running test that the caller belongs to. */
export function runningTest(): TestScope | undefined {
  if (openScopes.size > 1) {
    const known = scopeOfCaller();
    return known && openScopes.has(known) ? known : [...openScopes].at(-1);
  }
  return openScopes.values().next().value;
}

/** The scope that takes what the caller starts. */
export function currentScope(): TestScope {
  return runningTest() ?? betweenTests;
}

/** Runs `cleanup` when the current test ends, unless the returned function is called first. */
export const onTestEnd: TestScope['onEnd'] = (cleanup) => currentScope().onEnd(cleanup);

/** Whether the caller is a test that runs beside the owner of `clock`. */
export function isForeignTo(clock: TestScope['clock']): boolean {
  return openScopes.size > 1 && currentScope().clock !== clock;
}
