// Runs in Jest's workers, outside the tests' sandbox, so the user's configuration and cache stay as they are.
import type { TestRecord } from '../records';
import { noteRunning, runtimeFlags, type TestResult } from '../results';

/** What was seen of one test. It travels to the parent process with Jest's own result. */
export interface Observed {
  /** Its place among the file's tests as they were declared. */
  index: number;
  facts: Pick<TestResult, 'hasZone' | 'failedAssertions'> & { records: TestRecord[] };
}

interface Node {
  name?: string;
  parent?: Node;
  children?: Node[];
}

interface Environment {
  global: Record<string | symbol, unknown>;
  /** https://jestjs.io/docs/configuration#testenvironment-string */
  handleTestEvent?(
    event: { name: string; test?: Node },
    state: { rootDescribeBlock: Node },
  ): unknown;
}

type Runner = (
  ...parameters: [
    globalConfig: unknown,
    config: unknown,
    environment: Environment,
    runtime: unknown,
    file: string,
  ]
) => Promise<{ testResults: object[] }>;

interface Matchers {
  state: { assertionCalls: number; numPassingAsserts?: number };
}

const titlesOf = (node?: Node): string[] =>
  node?.parent ? [...titlesOf(node.parent), node.name!] : [];
const testsIn = (node: Node): Node[] => node.children?.flatMap(testsIn) ?? [node];

function failedAssertionsIn({ global }: Environment): number {
  const { state } = (global[Symbol.for('$$jest-matchers-object')] ?? {}) as Partial<Matchers>;
  return state?.numPassingAsserts === undefined
    ? 0
    : state.assertionCalls - state.numPassingAsserts;
}

/** Follows a file's tests. The result gives what was seen of each, in the order of Jest's results. */
function follow(environment: Environment, file: string): () => (Observed | undefined)[] {
  const { global, handleTestEvent } = environment;
  const seen = new Map<Node | undefined, Observed>();
  let root: Node = { children: [] };
  Object.assign(global, runtimeFlags());
  environment.handleTestEvent = function (event, state) {
    const { name } = event;
    if (name === 'run_start') {
      root = state.rootDescribeBlock;
      testsIn(root).forEach((test, index) => seen.set(test, { index, facts: { records: [] } }));
    }
    if (name === 'test_start') noteRunning({ file, name: titlesOf(event.test).join(' > ') });
    const facts = seen.get(event.test)?.facts;
    if (facts && name === 'test_start')
      global['__zonelessTestingRecord'] = (record: TestRecord) =>
        void facts.records.push(JSON.parse(JSON.stringify(record)));
    if (facts && name === 'test_fn_success') facts.failedAssertions = failedAssertionsIn(this);
    if (facts && name === 'test_done') facts.hasZone = !!global['Zone'];
    return handleTestEvent?.call(this, event, state);
  };
  return () => testsIn(root).map((test) => seen.get(test));
}

/** Adds what was seen of each test to the results of jest-circus. */
export function observeCircus(exports: Runner | { default: Runner }): typeof exports {
  const run = typeof exports === 'function' ? exports : exports.default;
  return async (...parameters) => {
    const observed = follow(parameters[2], parameters[4]);
    const result = await run(...parameters).finally(noteRunning);
    const seen = observed();
    if (seen.length === result.testResults.length)
      result.testResults.forEach((test, at) => Object.assign(test, { zonelessTesting: seen[at] }));
    return result;
  };
}
