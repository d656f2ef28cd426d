import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ensureChromium } from '../../../../../scripts/lib/chromium.mjs';
import { root } from '../../../../../scripts/lib/run.mjs';
import { build, SCRATCH } from '../cli/build';
import { makeProject } from '../workspace/project';

const spec = (after) => `describe('cart', () => {
  it('stays', async () => { await Promise.resolve(); expect(1).toBe(1); expect(2).toBe(2); });
  it('breaks', () => { expect(1).toBe(1); ${after ? `throw new Error('NG0100: changed');` : ''} });
  it('turns green', () => { expect(1).toBe(${after ? 1 : 2}); });
  it('keeps failing', () => { expect(1).toBe(2); });
  it('twin', () => { expect(1).toBe(1); });
  it('twin', () => { expect(1).toBe(1); ${after ? '' : 'expect(2).toBe(2);'} });
  ${after ? '' : `it('goes', () => { expect(1).toBe(1); });`}
});`;
const OTHER = `it('is in another file', () => { expect(1).toBe(1); });`;

const KARMA = `module.exports = (config) => {
  require(${JSON.stringify(join(root, 'karma.conf.js'))})(config);
  config.set({ files: ['*.spec.js'] });
};`;

async function verifyChange(command, files, change) {
  const { verify } = createRequire(build.bin)('../verify/verify.js');
  const project = makeProject({ 'package.json': {}, ...files }, SCRATCH);
  const result = await verify({
    command,
    cwd: project.root,
    apply: () => project.write(change),
    onStatus() {},
  });
  if (result.logs) rmSync(result.logs, { recursive: true });
  return result;
}

describe('verification on a real runner', () => {
  it.each([
    // Each of these would watch, or shares a worker between files, or has several workers.
    ['karma start', { 'karma.conf.js': KARMA }],
    [
      'npm test',
      { 'package.json': { scripts: { test: 'jest --watchAll=true --maxWorkers=2' }, jest: {} } },
    ],
    [
      'vitest --watch --globals --no-isolate --maxWorkers=1 --environment=jsdom',
      { 'vitest.config.mjs': 'export default {};' },
    ],
  ])('finds each kind of change under `%s`', async (command, files) => {
    if (command.startsWith('karma')) process.env.CHROME_BIN = ensureChromium();
    const specs = { 'a.spec.js': spec(false), 'b.spec.js': OTHER };
    const result = await verifyChange(command, { ...files, ...specs }, { 'a.spec.js': spec(true) });

    expect(result.problem).toBeUndefined();
    expect(result.differences.map(({ name, change }) => `${name}: ${change}`)).toEqual([
      'cart > breaks: passed before, failed now',
      'cart > turns green: failed before, passed now',
      'cart > twin: assertions run: 2 before, 1 now',
      'cart > goes: passed before, missing now',
    ]);
    expect(result.differences[0].cause).toContain('nothing told Angular');
    expect([result.status, result.before.passed, result.before.failed]).toEqual([
      'different',
      6,
      2,
    ]);
  });

  it.each(['jest', 'vitest run --globals'])(
    'reports a file that no longer loads under `%s`',
    async (command) => {
      const files = {
        'package.json': { jest: {} },
        'vitest.config.mjs': 'export default {};',
        'a.spec.js': OTHER,
        'b.spec.js': OTHER,
      };
      const { differences } = await verifyChange(command, files, {
        'a.spec.js': `Zone.current;\n${OTHER}`,
      });
      expect(differences).toMatchObject([
        {
          kind: 'error',
          file: expect.stringContaining('a.spec.js'),
          cause: expect.stringContaining('still needs zone.js'),
        },
        { kind: 'vanished', name: 'is in another file' },
      ]);
    },
  );

  it("counts the assertions of Vitest's per-test expect, and sees a late rejection", async () => {
    const test = (body) =>
      `import { it } from 'vitest';\nit('a', async ({ expect }) => { expect(1).toBe(1); ${body} });`;
    const { differences } = await verifyChange(
      'vitest run',
      { 'vitest.config.mjs': 'export default {};', 'a.spec.js': test('expect(2).toBe(2);') },
      { 'a.spec.js': test(`Promise.reject(new Error('late'));`) },
    );
    expect(differences).toMatchObject([
      { kind: 'error', error: 'late' },
      { kind: 'fewer-assertions' },
    ]);
  });

  const retried = (tries) => `it('waits', async () => {
  let tried = 0;
  await vi.waitFor(() => { expect(1).toBe(1); expect(++tried).toBe(${tries}); }, { interval: 1 });
});
it('polls', async () => {
  let tried = 0;
  await expect.poll(() => (expect(1).toBe(1), ++tried), { interval: 1 }).toBe(${tries});
});
it('needs a second run', { retry: 1 }, ({ task }) => expect(task.result.retryCount).toBe(${tries > 1 ? 0 : 1}));`;

  it("takes fewer tries of Vitest's waitFor and expect.poll for no difference, but a retry for one", async () => {
    const files = { 'vitest.config.mjs': 'export default {};', 'a.spec.js': retried(4) };
    const { differences } = await verifyChange('vitest run --globals', files, {
      'a.spec.js': retried(1),
    });
    expect(differences).toMatchObject([
      { name: 'needs a second run', change: 'passed before, only on a retry now' },
    ]);
  });

  it('pairs the rows of one title under `jest --randomize`, whatever their order', async () => {
    const rows = `it.each([1, 2, 3, 4, 5, 6])('row', (n) => { while (n--) expect(1).toBe(1); });`;
    const files = { 'package.json': { jest: {} }, 'a.spec.js': rows, seed: '1' };
    expect(
      await verifyChange('jest --randomize --seed=$(cat seed)', files, { seed: '2' }),
    ).toMatchObject({ status: 'same' });
  });

  it('does not pass a suite that was red for its afterAll, and is green now', async () => {
    const files = {
      'package.json': { jest: {} },
      'a.spec.js': `${OTHER}afterAll(() => expect(1).toBe(2));`,
    };
    const { differences } = await verifyChange('jest', files, { 'a.spec.js': OTHER });
    expect(differences).toMatchObject([{ change: 'an error outside any test is gone' }]);
  });

  it('gets results where only PATH and NODE_OPTIONS reach the runner, and else names the cause', async () => {
    const files = { 'package.json': { jest: {} }, 'a.spec.js': OTHER };
    const strict = await verifyChange(
      'env -i PATH="$PATH" NODE_OPTIONS="$NODE_OPTIONS" jest',
      files,
      {},
    );
    const replaced = await verifyChange('NODE_OPTIONS= jest', files, {});
    expect([strict.status, replaced.problem]).toEqual([
      'same',
      expect.stringContaining('something replaced NODE_OPTIONS'),
    ]);
  });

  it.each([
    [
      'every test fails',
      `it('a', () => expect(1).toBe(2));`,
      'No test passes before the migration.',
    ],
    ['no assertion is counted', `it('a', () => {});`, 'The runner counted no assertion.'],
  ])('proves nothing, and changes nothing, if %s', async (_, test, problem) => {
    const result = await verifyChange(
      'jest',
      { 'package.json': { jest: {} }, 'a.spec.js': test },
      {},
    );
    expect(result).toMatchObject({
      status: 'unknown',
      applied: false,
      problem: expect.stringContaining(problem),
    });
  });

  it.each([
    ['gives no result', 'node step.js && jest', 'unknown'],
    ['fails though no test does', 'jest && node step.js', 'different'],
  ])('does not pass if the second run %s', async (_, command, status) => {
    const files = { 'package.json': { jest: {} }, 'a.spec.js': OTHER, 'step.js': '' };
    const result = await verifyChange(command, files, { 'step.js': 'process.exit(7);' });
    expect(result).toMatchObject({ status, applied: true, after: { exit: 7 } });
  });
});

it('does not pass if the command failed before, though no test did, and succeeds now', async () => {
  const files = { 'package.json': { jest: {} }, 'a.spec.js': OTHER, 'step.js': 'process.exit(7);' };
  const { differences } = await verifyChange('jest && node step.js', files, { 'step.js': '' });
  expect(differences).toMatchObject([{ change: 'the command exited with 7 before, 0 now' }]);
});

describe('migrate --verify', () => {
  it('lists a test that changed, keeps the migration, and exits with 3', () => {
    const project = makeProject(
      {
        'package.json': { jest: { testMatch: ['**/*.check.js'] } },
        'a.spec.ts': `import { fakeAsync, tick } from '@angular/core/testing';\nit('a', fakeAsync(() => { tick(); }));\n`,
        'a.check.js': `it('reads', () => expect(require('fs').readFileSync('a.spec.ts', 'utf8')).not.toContain('await'));`,
      },
      SCRATCH,
    );
    const { status, stdout } = spawnSync(
      process.execPath,
      [build.bin, 'migrate', '--verify', 'jest'],
      { cwd: project.root, encoding: 'utf8' },
    );
    rmSync(/The full output is in (.*)/.exec(stdout)[1], { recursive: true });
    expect(stdout).toMatch(
      /Tests that changed:\n {2}a\.check\.js: reads\n {4}passed before, failed now\n {6}Error: expect/,
    );
    expect(stdout).not.toContain('Cause:');
    expect(stdout).toContain('Not the same: 1 difference.');
    expect(project.read('a.spec.ts')).toContain('await tick()');
    expect(status).toBe(3);
  });
});
