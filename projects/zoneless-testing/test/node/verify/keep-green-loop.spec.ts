// The loop itself, on a real Jest without Angular. The specs look at the files to play their parts.
import { spawn } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ensureChromium } from '../../../../../scripts/lib/chromium.mjs';
import { root } from '../../../../../scripts/lib/run.mjs';
import { build, SCRATCH } from '../cli/build';
import { karma, makeProject } from '../workspace/project';

const TRANSFORM = `const { transformSync } = require('esbuild');
exports.process = (code) => transformSync(code, { loader: 'ts', format: 'cjs' });`;
const LIBRARY = `exports.keepOnZone = exports.zonelessByDefault = exports.settle = () => {};
exports.allowError = (text) => (globalThis.allowed = text);`;
const ZONE = 'globalThis.hasZone = true;';
const STEADY = `it('adds', () => {\n  expect(1 + 1).toBe(2);\n});\n`;
const NEEDS_ZONE = `it('needs it', () => {\n  expect(globalThis.hasZone).toBe(true);\n});\n`;

const KARMA_TARGET = karma({ main: 'setup.ts' });
// Plays the builder's part: it loads the polyfills, and a spec without its imports.
const KARMA = `const fs = require('fs');
const hasZone = fs.readFileSync('angular.json', 'utf8').includes('zone.js');
const spec = fs.readFileSync('a.spec.ts', 'utf8').replace(/^ *(import|keepOnZone).*/gm, '');
fs.writeFileSync('built.js', \`window.hasZone = \${hasZone};\${spec}\`);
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
      'a.spec.ts': STEADY,
      ...files,
    },
    SCRATCH,
  );
}

function start(project, command = 'jest -i', ...flags) {
  const temporary = makeProject({}).root;
  const child = spawn(
    process.execPath,
    [build.bin, 'migrate', '--verify', command, '--keep-green', ...flags],
    {
      cwd: project.root,
      env: { ...process.env, TMPDIR: temporary },
    },
  );
  onTestFinished(() => void child.kill());
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  const done = new Promise<{ code; stdout; stderr }>((resolve) =>
    child.on('close', (code) => resolve({ code, ...output })),
  );
  return Object.assign(done, { child });
}

describe('--keep-green', () => {
  it('ends the fixtures of a Karma suite with their test, also where zone.js stays', async () => {
    const project = workspace({
      'package.json': {},
      'angular.json': { projects: { app: { root: '', architect: { test: KARMA_TARGET } } } },
      'karma.conf.js': KARMA,
      'setup.ts': `getTestBed().initTestEnvironment(a, b, { teardown: { destroyAfterEach: false } });\n`,
      'a.spec.ts': NEEDS_ZONE + STEADY,
    });
    process.env.CHROME_BIN = ensureChromium();
    expect((await start(project, 'karma start')).stdout).toContain('1 held on zone.js.');
    expect(project.read('setup.ts')).toMatch(
      /\nafterEach\(\(\) => void getTestBed\(\)\.resetTestingModule\(\)\);\n[^]*\nzonelessByDefault\(\);\n$/,
    );

    const held = project.snapshot();
    await start(project, 'karma start');
    expect(project.snapshot()).toEqual(held);
  });

  it('holds no more around a test of Karma that could never run without the one before it', async () => {
    const project = workspace({
      'package.json': {},
      'angular.json': { projects: { app: { root: '', architect: { test: KARMA_TARGET } } } },
      'karma.conf.js': KARMA.replace('hasZone};', 'hasZone}; fakeAsync = tick = (fn) => fn;'),
      'setup.ts': '',
      'a.spec.ts': `import { fakeAsync, tick } from '@angular/core/testing';
describe('cart', () => {
  beforeEach(fakeAsync(() => { tick(); }));
  it('fills', () => expect((window.items = 1)).toBe(1));
  it('counts', () => expect([window.hasZone, window.items]).toEqual([true, 1]));
});\n`,
    });
    process.env.CHROME_BIN = ensureChromium();
    expect((await start(project, 'karma start')).stdout).toContain(
      '1 of 2 tests run without zone change detection: 0 mended. 1 held on zone.js.',
    );
    expect(project.read('a.spec.ts')).toContain('await tick();');
  });

  it('holds a test, changes nothing when run again, and frees it once it can go', async () => {
    const project = workspace({ 'b.spec.ts': NEEDS_ZONE + STEADY });
    const { code, stdout } = await start(project);
    expect(stdout).toMatch(
      /^Held on zone\.js:\n +1 {2}It fails without zone\.js\n +b\.spec\.ts:4 {2}needs it\n +expect\(received\)/,
    );
    expect(stdout).toContain(
      '2 of 3 tests run without zone change detection: 0 mended. 1 held on zone.js.',
    );
    expect(project.read('b.spec.ts')).toMatch(
      /^import.*\n\/\/ Stays on zone\.js: It fails.*\nkeepOnZone\('needs it'\);\nit\(/,
    );
    expect(project.read('setup.ts')).toMatch(/import 'zone\.js';[^]*\nzonelessByDefault\(\);\n$/);
    expect(code).toBe(0);

    const held = project.snapshot();
    await start(project);
    expect(project.snapshot()).toEqual(held);

    project.write({ 'b.spec.ts': held['b.spec.ts'].replace('globalThis.hasZone', 'true') });
    expect((await start(project)).stdout).toContain(
      '3 of 3 tests run without zone change detection: 0 mended, 1 freed.',
    );
    expect(project.read('b.spec.ts')).toBe(
      NEEDS_ZONE.replace('globalThis.hasZone', 'true') + STEADY,
    );
    expect(project.read('setup.ts')).toBe(`import 'zoneless-testing/jest';\n`);
  });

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

  it('holds a flaky test that the migration breaks for good', async () => {
    const project = workspace({
      'b.spec.ts': `it('worsens', () => {
  const fs = require('fs');
  if (globalThis.hasZone) fs.appendFileSync('count', '.');
  expect(globalThis.hasZone && fs.statSync('count').size).toBe(1);
});\n`,
    });
    expect(JSON.parse((await start(project, 'jest -i', '--json')).stdout).keepGreen).toMatchObject({
      flaky: [{ name: 'worsens' }],
      held: [{ summary: 'It is flaky, and did not pass without zone.js' }],
    });
  });

  it('holds a test that leaves a stub behind, and not the one that crashes on it', async () => {
    const project = workspace({
      'b.spec.ts': `let tool = { use: () => 1 };
it('stubs', () => {
  const real = tool;
  tool = null;
  expect(globalThis.hasZone).toBe(true);
  tool = real;
});
it('uses', () => expect(tool.use()).toBe(1));\n`,
    });
    const { keepGreen } = JSON.parse((await start(project, 'jest -i', '--json')).stdout);
    expect(keepGreen).toMatchObject({ held: [{ name: 'stubs' }], offZone: 2 });
  });

  it('holds the test in which Karma stalls, and not the one before it', async () => {
    const project = workspace({
      'package.json': {},
      'angular.json': { projects: { app: { root: '', architect: { test: KARMA_TARGET } } } },
      'karma.conf.js': KARMA,
      'setup.ts': '',
      'node_modules/@angular/core/package.json': { version: '21.0.0' },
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
  });

  it('allows an error only if the first run printed it', async () => {
    const stray = (name, log) => `it('${name}', () => {
  expect(1).toBe(1);
  const message = 'No route for ' + '${name}';
  if (globalThis.hasZone) ${log};
  else if (globalThis.allowed !== message) throw new Error(message);
});\n`;
    const project = workspace({
      'b.spec.ts': stray('old', 'console.error(message)') + stray('new', 'void 0'),
    });
    const { stdout } = await start(project);
    expect(stdout).toMatch(
      /now allowed:\n {2}b\.spec\.ts:\d+ {2}No route for old\n\nHeld[^]*:\d+ {2}new\n/,
    );
    expect(project.read('b.spec.ts').match(/allowError\(.*/g)).toEqual([
      "allowError('No route for old');",
    ]);
  });

  it('allows an error that a test leaves behind on zone.js too, and does not hold it', async () => {
    const project = workspace({
      'node_modules/zoneless-testing/jest.js': `afterAll(() => {
  if (globalThis.leaks && !globalThis.allowed) throw new Error('Unhandled error after the test "cart leaks" had ended: no parent');
});`,
      'b.spec.ts': `describe('cart', () => {\n  it('leaks', () => {\n    globalThis.leaks = true;\n  });\n});\n`,
    });
    const { keepGreen } = JSON.parse((await start(project, 'jest -i', '--json')).stdout);
    expect(keepGreen).toMatchObject({
      mended: [{ allowedError: 'no parent' }],
      held: [],
      takenBack: [],
    });
  });

  it.each([
    ['./preset.js', /^1 of 1 test run without.*\nNo longer loads zone\.js/],
    ['shared', /^0 of 1 test run without.*\nNo setup file was found/],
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
    expect(stdout).toMatch(/^Taken back:\n.*: the removal of zone\.js, after:\n +no patch\n/);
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
      'node_modules/@angular/core/package.json': { version: '21.0.0' },
      'node_modules/@angular/core/testing.js': 'exports.fakeAsync = (test) => test;',
    });
    const before = project.snapshot();
    const { code, stdout } = await start(project);
    expect(stdout).toMatch(/the whole migration, after:\n +does not load\n\n0 of 1 test/);
    expect([code, project.snapshot()]).toEqual([1, before]);
  });

  it('leaves a suite that the command does not run, though it shares the set-up file', async () => {
    const config = `module.exports = { setupFilesAfterEnv: ['<rootDir>/../../setup.ts'], transform: { 'ts$': '../../transform.js' } };`;
    const ticking = `import { fakeAsync } from '@angular/core/testing';\nit('waits', fakeAsync(() => {}));\n`;
    const project = workspace({
      'package.json': {},
      'libs/new/jest.config.js': config,
      'libs/new/a.spec.ts': STEADY,
      'libs/old/jest.config.js': config,
      'libs/old/a.spec.ts': ticking,
    });
    const { stdout } = await start(project, 'jest -i -c libs/new/jest.config.js');
    expect(stdout).toMatch(/^1 of 1 test run without[^]*so left alone: old$/m);
    expect(project.read('setup.ts')).toContain(`zonelessByDefault({ except: ['libs/old'] });`);
    expect(project.read('libs/old/a.spec.ts')).toBe(ticking);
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
