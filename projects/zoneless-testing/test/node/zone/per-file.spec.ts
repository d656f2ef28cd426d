import { transformSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';

const FOLDER = 'projects/zoneless-testing/test/zone-per-file';

function run(script: string, args: string[], env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [script, ...args], {
    encoding: 'utf8',
    env: { PATH: process.env['PATH'], ...env },
  });
  return { status, output: stripVTControlCharacters(stdout + stderr) };
}

function jest() {
  const setup = [`${FOLDER}/jest-setup.ts`];
  const suite = { specs: [`${FOLDER}/*.spec.ts`], setup, zone: true };
  return run('node_modules/jest/bin/jest.js', ['--runInBand'], {
    ZT_JEST_SUITE: JSON.stringify(suite),
  });
}

function vitest() {
  const config = ['--config', `${FOLDER}/vitest.config.mts`];
  return run('node_modules/vitest/vitest.mjs', ['run', ...config]);
}

describe("'zoneless-testing/zone'", () => {
  it('loads zone.js for the files with keepOnZone alone, on Jest', () => {
    const { status, output } = jest();
    expect(output).toContain('7 passed, 7 total');
    expect(output).not.toContain('NG0914');
    expect(status).toBe(0);
  });

  it('does so on Vitest', () => {
    const { status, output } = vitest();
    expect(output).toContain('7 passed (7)');
    expect(status).toBe(0);
  });

  it.each([
    ['too late', { [Symbol.for('zoneless-testing')]: true }, /came too late .* Make it the first/],
    [
      'where spec files share their globals',
      { __vitest_worker__: { config: { isolate: false, pool: 'forks' } } },
      /cannot keep zone.js to one spec file/,
    ],
    ['by no runner', { expect: undefined }, /cannot tell which spec file is about to run/],
  ])('says so when it is imported %s', (_, globals, message) => {
    const source = readFileSync(`${FOLDER}/../../zone/index.ts`, 'utf8');
    const { code } = transformSync(source, { loader: 'ts', format: 'cjs' });
    const context = {
      require: (name: string) => process.getBuiltinModule(name),
      expect: { getState: () => ({ testPath: `${FOLDER}/held.spec.ts` }) },
      ...globals,
    };
    expect(() => runInNewContext(code, context)).toThrow(message);
  });
});
