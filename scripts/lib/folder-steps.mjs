import { existsSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { root } from './run.mjs';
import { TEST } from './suites.mjs';

const LIBRARY = join(root, 'projects', 'zoneless-testing');

/** Where a folder's specs are not in the folder of test/ that has its name. */
const TESTED_IN = {
  'mock-clock': ['clock'],
  interaction: ['page-object', 'testing-library'],
  inputs: ['inputs', 'stubs', 'defer'],
  jasmine: ['scope', 'matchers'],
  jest: ['scope', 'matchers'],
  vitest: ['scope', 'matchers', 'clock'],
};

/** The steps that answer soonest for one folder: its own specs, on one runner. */
export function stepsForFolder(folder) {
  const parts = relative(LIBRARY, resolve(folder)).split(sep);
  const name = parts.find((part) => !['src', 'migrate', 'test', 'contract', 'node'].includes(part));
  const foldersIn = (kind) =>
    (TESTED_IN[name] ?? [name])
      .map((each) => `${TEST}/${kind}/${each}`)
      .filter((each) => existsSync(join(root, each)));
  const [contract, node] = [foldersIn('contract'), foldersIn('node')];
  if (!contract.length && !node.length) return [];

  const runner = { jasmine: 'karma', jest: 'jest' }[name] ?? 'vitest';
  const specs = contract.map((each) => `${each}/*.spec.ts`);
  return [
    contract.length && [`contract on ${runner}`, ['specs', runner, 'contract', ...specs]],
    node.length && ['node', ['test:node', ...node]],
  ].filter(Boolean);
}
