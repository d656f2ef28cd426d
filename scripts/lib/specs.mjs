import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ensureChromium } from './chromium.mjs';
import { root, run } from './run.mjs';

export const RUNNERS = ['karma', 'jest', 'vitest'];

const SETUP = 'projects/zoneless-testing/test/setup';
const TYPES = { karma: ['jasmine'], jest: ['jest'], vitest: ['vitest/globals'] };

function setupFiles(runner, { zone, entryPoint = true, setup }) {
  return [
    runner === 'jest' && `${SETUP}/jest-${zone ? 'zone' : 'zoneless'}.ts`,
    runner === 'vitest' && zone && `${SETUP}/vitest-zone.ts`,
    entryPoint && `${SETUP}/${runner}.ts`,
    setup,
  ].filter(Boolean);
}

function writeTsconfig(folder, runner, files) {
  const file = join(folder, 'tsconfig.json');
  const compilerOptions = { types: TYPES[runner], noImplicitAny: false, noImplicitThis: false };
  const include = files.map((glob) => join(root, glob));
  writeFileSync(
    file,
    JSON.stringify({ extends: join(root, 'tsconfig.json'), compilerOptions, include }),
  );
  return relative(root, file);
}

function commandFor(runner, { specs, setup, tsconfig, zone, isolated }) {
  if (runner === 'jest') {
    return ['jest', [], { ZT_JEST_SUITE: JSON.stringify({ specs, setup, zone }) }];
  }
  const flags = (name, values) => values.map((value) => `--${name}=${value}`);
  const args = ['run', `specs:${runner}:${zone ? 'zone' : 'zoneless'}`, `--ts-config=${tsconfig}`];
  if (runner === 'vitest' && isolated) args.push('--isolate');
  return runner === 'karma'
    ? ['ng', [...args, ...flags('include', [...setup, ...specs])], { CHROME_BIN: ensureChromium() }]
    : [
        'ng',
        [...args, ...flags('include', specs), ...flags('setup-files', setup)],
        isolated ? { ZT_IN_ORDER: '1' } : {},
      ];
}

/**
 * Runs a suite on one runner.
 * @param suite `specs`: globs from the workspace root; `zone`: load zone.js; `setup`: one more setup
 *   file; `entryPoint: false`: leave out the library's entry point for the runner; `compiled`:
 *   more files to type-check; `isolated`: on Vitest, each file runs in order, with globals of its own.
 * @param options as for `run`.
 */
export function runSpecs(runner, suite, options = {}) {
  mkdirSync(join(root, 'tmp'), { recursive: true });
  const folder = mkdtempSync(join(root, 'tmp', `${runner}-`));
  try {
    const setup = setupFiles(runner, suite);
    const tsconfig = writeTsconfig(folder, runner, [
      ...suite.specs,
      ...setup,
      ...(suite.compiled ?? []),
    ]);
    const [command, args, env] = commandFor(runner, { ...suite, setup, tsconfig });
    return run(command, args, {
      ...options,
      env: { ...env, ...options.env },
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
