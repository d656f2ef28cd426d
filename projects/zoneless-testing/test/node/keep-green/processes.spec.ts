// What only real processes show, on Jest and Karma without Angular. The search itself has a scripted runner.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ensureChromium } from '../../../../../scripts/lib/chromium.mjs';
import { root } from '../../../../../scripts/lib/run.mjs';
import { build, SCRATCH } from '../cli/build';
import { karma, makeProject } from '../workspace/project';

const TRANSFORM = `const { transformSync } = require('esbuild');
exports.process = (code) => transformSync(code, { loader: 'ts', format: 'cjs' });`;
const LIBRARY = `exports.keepOnZone = exports.legacyRendering = exports.zonelessByDefault = exports.settle = () => {};`;
const ZONE = 'globalThis.Zone = globalThis.hasZone = true;';
const LOADER = `if (/keepOnZone/.test(require('fs').readFileSync(expect.getState().testPath))) require('zone.js');`;
const STEADY = `it('adds', () => {\n  expect(1 + 1).toBe(2);\n});\n`;
const NEEDS_ZONE = `it('needs it', () => {\n  expect(globalThis.hasZone).toBe(true);\n});\n`;

const KARMA_TARGET = karma({ main: 'setup.ts' });
// Plays the builder's part: it loads the polyfills, and a spec without its imports.
const KARMA = `const fs = require('fs');
const hasZone = fs.readFileSync('angular.json', 'utf8').includes('zone.js');
const spec = fs.readFileSync('a.spec.ts', 'utf8').replace(/^ *(import).*/gm, '');
fs.writeFileSync('built.js', \`if (window.hasZone = \${hasZone}) Zone = {}; keepOnZone = legacyRendering = () => {};\${spec}\`);
module.exports = (config) => {
  require(${JSON.stringify(join(root, 'karma.conf.js'))})(config);
  config.set({ files: ['built.js'], browserNoActivityTimeout: 8000, browserDisconnectTolerance: 0 });
  config.client.jasmine.random = false;
};`;

function workspace(files) {
  return makeProject(
    {
      'package.json': {
        jest: {
          setupFilesAfterEnv: ['<rootDir>/setup.ts'],
          transform: { '\\.ts$': './transform.js' },
        },
      },
      // Without these two, the repository around it would be its workspace.
      'angular.json': {},
      'tsconfig.json': { compilerOptions: { types: [] } },
      'transform.js': TRANSFORM,
      'setup.ts': `import 'zone.js';\n`,
      'node_modules/zone.js/index.js': ZONE,
      'node_modules/zoneless-testing/package.json': {},
      'node_modules/zoneless-testing/index.js': LIBRARY,
      'node_modules/zoneless-testing/jest.js': '',
      'node_modules/zoneless-testing/zone.js': LOADER,
      'node_modules/@angular/core/package.json': { version: '21.0.0' },
      'a.spec.ts': STEADY,
      ...files,
    },
    SCRATCH,
  );
}

const start = (project, command = 'jest -i', ...flags) =>
  startWith(project, ['--verify', command, '--keep-green', ...flags]);

function startWith(project, args) {
  const temporary = makeProject({}).root;
  const child = spawn(process.execPath, [build.bin, 'migrate', ...args], {
    cwd: project.root,
    env: { ...process.env, TMPDIR: temporary },
  });
  onTestFinished(() => void child.kill());
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  const done = new Promise<{ code; stdout; stderr }>((resolve) =>
    child.on('close', (code) => resolve({ code, ...output })),
  );
  return Object.assign(done, { child });
}

describe('--keep-green', () => {
  it('says how many tests it could compare by their verdict alone', async () => {
    expect((await start(workspace({ 'b.spec.ts': `it('runs', () => {});\n` }))).stdout).toContain(
      'The runner counted no assertion in 1 passing test: there, only the verdict was compared.',
    );
  });

  it('holds a failing test that would pass, reaches the suite after `&&`, and reports a flaky test', async () => {
    const flaky = `it('flips', () => {
  const fs = require('fs');
  fs.appendFileSync('count', '.');
  expect(fs.statSync('count').size % 2).toBe(1);
});\n`;
    const project = workspace({
      'b.spec.ts': NEEDS_ZONE.replace('true', 'undefined'),
      'c.spec.ts': flaky,
    });
    const { code, stdout } = await start(
      project,
      'jest -i b.spec && jest -i --bail a.spec c.spec',
      '--json',
    );
    expect(JSON.parse(stdout)).toMatchObject({
      verification: { status: 'same', before: { exit: 1 } },
      keepGreen: {
        tests: 3,
        flaky: [{ name: 'flips', path: 'c.spec.ts' }],
        held: [{ name: 'needs it', detail: 'failed before, passed now' }],
      },
    });
    expect([code, project.read('c.spec.ts')]).toEqual([0, flaky]);
  });

  it('holds the test in which Karma stalls, and not the one before it', async () => {
    const project = workspace({
      'package.json': {},
      'angular.json': { projects: { app: { root: '', architect: { test: KARMA_TARGET } } } },
      'karma.conf.js': KARMA,
      'setup.ts': '',
      'a.spec.ts': `${STEADY}it('stalls', (done) => {
  expect(1).toBe(1);
  if (window.hasZone) done();
}, 1e9);
${STEADY.replace('adds', 'follows')}`,
    });
    process.env.CHROME_BIN = ensureChromium();
    expect(JSON.parse((await start(project, 'karma start', '--json')).stdout)).toMatchObject({
      exitCode: 0,
      keepGreen: { held: [{ name: 'stalls', summary: 'It does not end without zone.js' }] },
    });
  }, 300_000);

  it.each([
    ['./preset.js', /^zone\.js is not loaded for any.*\n1 of 1 test kept/],
    ['shared', /^zone\.js is still loaded.*\n0 of 1 test kept[^]*No setup file was found/],
  ])('claims no more than it knows of the set-up in the preset %s', async (preset, claim) => {
    const text = `module.exports = { setupFilesAfterEnv: ['<rootDir>/setup.ts'] };`;
    const project = workspace({
      'package.json': { jest: { preset, transform: { '\\.ts$': './transform.js' } } },
      'preset.js': text,
      'node_modules/shared/jest-preset.js': text,
    });
    expect((await start(project)).stdout).toMatch(claim);
  });

  it('takes back a set-up edit that keeps the suite from starting', async () => {
    const project = workspace({
      'setup.ts': `import 'zone.js';\nif (!globalThis.hasZone) throw new Error('no patch');\n`,
    });
    const { code, stdout } = await start(project);
    expect(stdout).toMatch(/\nTaken back:\n.*: the removal of zone\.js, after:\n +no patch\n/);
    expect([code, project.read('setup.ts')]).toEqual([
      0,
      expect.stringContaining(`import 'zone.js';`),
    ]);
  });

  it('puts all back, and exits with 1, if a suite starts in no migrated form', async () => {
    const project = workspace({
      'node_modules/zoneless-testing/index.js': `throw new Error('does not load');`,
      'node_modules/zoneless-testing/jest.js': `require('./index');`,
      'a.spec.ts': `import { fakeAsync } from '@angular/core/testing';\nit('a', fakeAsync(() => { expect(1).toBe(1); }));\n`,
      'node_modules/@angular/core/testing.js': 'exports.fakeAsync = (test) => test;',
    });
    const before = project.snapshot();
    const { code, stdout } = await start(project);
    expect(stdout).toMatch(/\n0 of 1 test[^]*the whole migration, after:\n +does not load\n/);
    expect([code, project.snapshot()]).toEqual([1, before]);
  });

  it('leaves alone a setup file that is shared with a suite which the command does not run', async () => {
    const config = `module.exports = { setupFilesAfterEnv: ['<rootDir>/../../setup.ts'], transform: { 'ts$': '../../transform.js' } };`;
    const ticking = `import { fakeAsync } from '@angular/core/testing';\nit('waits', fakeAsync(() => {}));\n`;
    const project = workspace({
      'package.json': {},
      'libs/new/jest.config.js': config,
      'libs/new/a.spec.ts': STEADY,
      'libs/old/jest.config.js': config,
      'libs/old/a.spec.ts': ticking,
    });
    const before = project.snapshot();
    const { stdout } = await start(project, 'jest -i -c libs/new/jest.config.js');
    expect(stdout).toMatch(/^zone\.js is still loaded for all 1 test[^]*so left alone: old$/m);
    expect(stdout).toContain('1 test did not run');
    expect(project.snapshot()).toEqual(before);
  });

  it.each(['jest -i a.spec', 'jest -i --shard=1/2', 'jest -i -t adds'])(
    'changes nothing for the tests that `%s` does not run',
    async (command) => {
      const project = workspace({ 'b.spec.ts': STEADY.replace('adds', 'sums') });
      const before = project.snapshot();
      expect((await start(project, command)).stdout).toMatch(
        /^1 test did not run, so .* left alone: [ab]\.spec\.ts$/m,
      );
      expect(project.snapshot()).toEqual(before);
    },
  );

  it("uses the test script, under npm's node-options, and ignores a spec that Jest does not match", async () => {
    const project = workspace({
      '.npmrc': 'node-options=--no-warnings\n',
      'e2e/login.spec.ts': STEADY,
    });
    const { jest } = project.json('package.json');
    project.write({
      'package.json': {
        scripts: { test: 'jest -i' },
        jest: { ...jest, testPathIgnorePatterns: ['/e2e/'] },
      },
    });
    const { stdout, stderr } = await startWith(project, ['--keep-green']);
    expect(stderr).toContain("Using the workspace's test script, `npm test`.");
    expect(stdout).toMatch(/^zone\.js is not loaded for any[^]*so it can be uninstalled\./);
  });

  it('leaves out a lint step of the test script, which no temporary form would pass', async () => {
    const project = workspace();
    const { jest } = project.json('package.json');
    const scripts = { pretest: 'npm run lint', test: 'jest -i', lint: 'eslint --no-such-option' };
    project.write({ 'package.json': { scripts, jest } });
    const { stdout, stderr } = await startWith(project, ['--keep-green']);
    expect(stderr).toContain(
      "Using the workspace's test script without its lint steps, `jest -i`.",
    );
    expect(stdout).toMatch(/^zone\.js is not loaded for any/);
  });

  it.each(['SIGINT', 'SIGTERM'])('ends the command of a plain --verify on %s', async (signal) => {
    const project = workspace({
      'wait.js': `require('fs').writeFileSync('pid', String(process.pid)); setTimeout(() => {}, 60_000);`,
    });
    const job = startWith(project, ['--verify', 'node wait.js && jest']);
    const pid = await vi.waitUntil(
      () => existsSync(join(project.root, 'pid')) && project.read('pid'),
      60_000,
    );
    job.child.kill(signal);
    expect(await job).toMatchObject({
      code: 130,
      stderr: expect.stringContaining('Interrupted. Nothing was changed.'),
    });
    // An orphan stays a zombie until something reaps it.
    await vi.waitUntil(
      () => !/^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout),
      5000,
    );
  });

  it.each(['SIGINT', 'SIGKILL'])('finishes the job when run again after %s', async (signal) => {
    // The second run waits, with the migration on disk, until the file is removed.
    const pause = `const fs = require('fs');
if (fs.existsSync('pause') && !fs.readFileSync('setup.ts', 'utf8').includes("'zone.js'")) {
  fs.writeFileSync('paused', '');
  setInterval(() => fs.existsSync('pause') || process.exit(1), 20);
}`;
    const project = workspace({ 'b.spec.ts': NEEDS_ZONE, 'pause.js': pause });
    const before = project.snapshot();
    project.write({ pause: '' });
    const job = start(project, 'node pause.js && jest -i');
    await vi.waitUntil(() => existsSync(join(project.root, 'paused')), 60_000);
    expect((await start(project)).stderr).toContain('Another migration is running');
    job.child.kill(signal);
    const { code } = await job;
    for (const name of ['pause', 'paused']) rmSync(join(project.root, name));
    if (signal === 'SIGINT') return expect([code, project.snapshot()]).toEqual([130, before]);

    expect((await project.run('migrate')).stderr).toContain('has not finished here');
    const again = await start(project);
    expect(again.stderr).toContain('An earlier run was cut short.');
    expect(again.stdout).toContain('1 held on zone.js.');
    expect(Object.keys(project.snapshot())).toEqual(Object.keys(before));
  });
});
