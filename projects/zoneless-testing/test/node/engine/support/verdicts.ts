import { join, relative } from 'node:path';
import { runSpecs } from '../../../../../../scripts/lib/specs.mjs';
import { repository, Workspace } from './workspace';

export const TYPES = { karma: ['jasmine'], jest: ['jest'], vitest: ['vitest/globals'] };

const PRINT = `(path: string, name: string, passed: boolean, assertions: number, error = '') =>
  'VERDICT ' + JSON.stringify({ group: Number(/#(\\d+)/.exec(path)?.[1]), name, passed, assertions, error: error.slice(0, 600) }) + ' END'`;

const REPORTERS = {
  karma: `jasmine.getEnv().addReporter({
    specDone: ({ fullName, description, status, passedExpectations, failedExpectations }) =>
      console.log(line(fullName, description, status === 'passed', passedExpectations.length, failedExpectations[0]?.message)),
  });
  export {};`,
  jest: `declare const require: any, process: any;
  require('jest-circus').addEventHandler(({ name, test }: any) => {
    if (name !== 'test_done') return;
    const path = (node: any): string => (node ? path(node.parent) + node.name : '');
    process.stdout.write(line(path(test), test.name, !test.errors.length, test.numPassingAsserts, String(test.errors[0] ?? '')) + '\\n');
  });
  export {};`,
  vitest: `declare const process: any;
  beforeEach(({ task, onTestFinished }) =>
    onTestFinished(() => {
      const { errors = [] } = task.result!;
      process.stdout.write(line(task.fullName, task.name, !errors.length, expect.getState().assertionCalls, errors[0]?.message) + '\\n');
    }),
  );
  export {};`,
};

/** A workspace whose specs are meant for one runner. */
export function workspaceFor(runner, files = {}) {
  const tsconfig = JSON.stringify({ compilerOptions: { types: TYPES[runner] } });
  return new Workspace({ 'tsconfig.spec.json': tsconfig, ...files }, { installed: true });
}

/** Runs the specs of some workspaces in one go. For each, gives its tests' outcomes by title. */
export function runVerdicts(runner, workspaces: Workspace[], { zone }) {
  // Karma does not say which file a test is in, so the number goes into the outer describe.
  workspaces.forEach((workspace, index) => {
    for (const name of workspace.names().filter((file) => file.endsWith('.spec.ts'))) {
      const text = workspace.read(name).replace(/^describe\('/gm, `$&#${index} `);
      workspace.write({ [name]: text });
    }
  });
  const setup = new Workspace(
    { 'report.ts': `const line = ${PRINT};\n${REPORTERS[runner]}` },
    { installed: true },
  );
  const { output } = runSpecs(
    runner,
    {
      specs: workspaces.map(({ root }) => join(relative(repository, root), '**/*.spec.ts')),
      setup: relative(repository, setup.path('report.ts')),
      zone,
      entryPoint: !zone,
      // On Vitest all tests share one zone, so what zone.js makes of a test depends on those before it.
      isolated: zone,
    },
    { capture: true, allowFailure: true },
  );
  const verdicts = [...output.matchAll(/VERDICT (\{.*\}) END/g)].map(([, json]) =>
    JSON.parse(json),
  );
  if (!verdicts.length) throw new Error(`No test ran:\n${output}`);
  return workspaces.map(
    (_, index) =>
      new Map(
        verdicts.filter(({ group }) => group === index).map((verdict) => [verdict.name, verdict]),
      ),
  );
}

/** The tests whose verdict or number of assertions differs, each as a line to read. */
export function differences(before, after) {
  const show = (verdict) =>
    verdict ? `${verdict.passed ? 'passed' : 'failed'} with ${verdict.assertions}` : 'absent';
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((name) => show(before.get(name)) !== show(after.get(name)))
    .map(
      (name) =>
        `${name}: ${show(before.get(name))}, then ${show(after.get(name))} ${after.get(name)?.error ?? ''}`,
    )
    .sort();
}
