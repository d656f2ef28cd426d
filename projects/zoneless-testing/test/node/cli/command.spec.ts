import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { main } from '../../../migrate/cli/main';
import { withProgress } from '../../../migrate/cli/terminal';
import { cliWorkspace, karma, makeProject, PLAIN_SPEC, ZONE_SPEC } from '../workspace/project';

const TICKING = `import { fakeAsync, tick } from '@angular/core/testing';

it('ticks', fakeAsync(() => {
  tick(5);
}));
`;
const workspace = (more = {}, options = {}) =>
  makeProject({ ...cliWorkspace(karma(), options), 'src/cart/cart.spec.ts': TICKING, ...more });

describe('the command line', () => {
  it.each([
    [[], 'Give a command: migrate or check.'],
    [['migrat'], "Unknown command 'migrat'."],
    [['migrate', '--dryrun'], 'Unknown option --dryrun.'],
    [['migrate', '--dry-run=false'], '--dry-run takes no value.'],
    [['migrate', '--verify'], '--verify needs a test command'],
    [['migrate', '--verify', '--when-stable'], '--verify needs a test command'],
    [
      ['migrate', '--verify', 'ng', 'test', '--watch=false'],
      'If it belongs to the test command, put that in quotes.',
    ],
    [['migrate', '--verify', 'npm test', '--dry-run'], 'cannot go with --dry-run'],
    [['migrate', '--keep-green'], 'has a `test` script. Add --verify'],
    [['migrate', '--fix-components=some'], "takes no value but 'needed'"],
    [['migrate', '--fix-components=needed', '--dry-run'], 'cannot go with --dry-run'],
    [['migrate', '--verify', 'jest', '--keep-green', '--drop-zone'], 'cannot go with --keep-green'],
    [
      ['migrate', 'src/empty', '--verify', 'jest', '--keep-green'],
      'No spec was found in src/empty',
    ],
    [['check', '--when-stable'], '--when-stable is an option of migrate'],
    [['migrate', 'missing'], 'missing'],
    [['migrate', 'src/empty'], 'src/empty'],
    [['check', 'src/empty'], 'src/empty'],
  ])('refuses %j and changes nothing', async (args, message) => {
    const project = workspace({ 'src/empty/readme.md': '' });
    const before = project.snapshot();
    const { code, stdout, stderr } = await project.run(...args);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(project.snapshot()).toEqual(before);
  });

  it('names the place of a mistake in angular.json, also as JSON', async () => {
    const { code, stdout } = await workspace({ 'angular.json': '{\n  "projects" {}\n}' }).run(
      'migrate',
      '--json',
    );
    expect(code).toBe(2);
    expect(JSON.parse(stdout).error).toMatch(/angular\.json:2:14 is not valid JSON/);
  });

  it('gives the stack of an unexpected error, and exits with 5', async () => {
    let text = '';
    const stdout = { write: () => JSON.parse('{') };
    const code = await main(['--help'], '.', {
      stdout,
      stderr: { write: (more) => (text += more) },
    });
    expect(text).toMatch(/^Unexpected error: SyntaxError[^]*^\s+at /m);
    expect(code).toBe(5);
  });

  it('prints its help and its version', async () => {
    expect(await workspace().run('migrate', '--help')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Usage:[^]*Exit codes/),
    });
    expect((await workspace().run('-v')).stdout).toMatch(/^\d+\.\d+\.\d+/);
  });
});

describe('migrate', () => {
  it('ends with a summary and the next step', async () => {
    expect(await workspace().run('migrate')).toEqual({
      code: 0,
      stderr: expect.any(String),
      stdout: `Changed 1 of 2 test files.
      1  fakeAsync converted
      1  await added
      1  async added
Edited the setup: angular.json
app:test no longer loads zone.js. The application still does, so keep the package.

Next: run your tests and commit. \`zoneless-testing check\` in CI keeps zone.js out.
`,
    });
  });

  it('asks to install the library where the specs would not find it', async () => {
    const { stdout } = await makeProject({ 'a.spec.ts': TICKING }).run('migrate');
    expect(stdout).toContain('Next: run `npm install --save-dev zoneless-testing`');
  });

  it('lists what it left, with the place, and exits with 1', async () => {
    const { code, stdout } = await workspace({
      'src/z.spec.ts': ZONE_SPEC,
      'src/bad.spec.ts': `${TICKING}const = ;`,
    }).run('migrate');
    expect(stdout).toMatch(/Left on zone\.js:\n {2}src\/z\.spec\.ts:\d+:\d+ {2}\S/);
    expect(stdout).toMatch(/Skipped:\n {2}src\/bad\.spec\.ts: \S/);
    expect(code).toBe(1);
  });

  it('with --dry-run, writes nothing and prints a diff of just what a real run does', async () => {
    const [dry, real] = [workspace({}, { version: 20 }), workspace({}, { version: 20 })];
    const before = dry.snapshot();
    const { stdout } = await dry.run('migrate', '--dry-run');
    expect(dry.snapshot()).toEqual(before);
    expect(stdout).toContain('Would change 1 of 2 test files.');
    execFileSync('git', ['apply'], { cwd: dry.root, input: stdout });
    await real.run('migrate');
    expect(dry.snapshot()).toEqual(real.snapshot());
  });

  it('with --json, prints nothing but the result, with relative paths', async () => {
    const { stdout } = await workspace({ 'src/z.spec.ts': ZONE_SPEC }).run('migrate', '--json');
    expect(JSON.parse(stdout)).toMatchObject({
      exitCode: 1,
      written: true,
      changed: ['src/cart/cart.spec.ts'],
      counts: { awaitsAdded: 1 },
      remainingTies: expect.arrayContaining([expect.objectContaining({ path: 'src/z.spec.ts' })]),
      suites: [{ name: 'app:test', zone: 'kept', keptBecause: 'specs-need-it' }],
    });
  });

  it.each([
    ['echo all 12 tests passed', 'passed\nIf the tests did run, something replaced NODE_OPTIONS'],
    ['no-such-command', 'A program that the command starts was not found. Install that'],
  ])('with --verify "%s", says that it has no results', async (command, hint) => {
    const project = workspace();
    const before = project.snapshot();
    const { code, stdout } = await project.run('migrate', '--verify', command);
    rmSync(/The full output is in (.*)/.exec(stdout)[1], { recursive: true });
    expect(stdout).toContain(
      'Not verified. The test command gave no results from Karma, Jest or Vitest. It exited with',
    );
    expect(stdout).toContain(hint);
    expect(stdout).toContain('Nothing was changed.');
    expect(code).toBe(4);
    expect(project.snapshot()).toEqual(before);
  });
});

describe('check', () => {
  it('lists the ties of each folder and changes nothing', async () => {
    const project = workspace();
    const before = project.snapshot();
    const { code, stdout } = await project.run('check');
    expect(stdout).toMatch(
      /^\.: 2 ties\n {2}angular\.json:\d+:\d+ {2}zone\.js, zone\.js\/testing$/m,
    );
    expect(stdout).toMatch(
      /^src\/cart: 2 ties\n {2}src\/cart\/cart\.spec\.ts:\d+:\d+ {2}fakeAsync, tick$/m,
    );
    expect(code).toBe(1);
    expect(project.snapshot()).toEqual(before);
    const { folders } = JSON.parse((await project.run('check', '--json')).stdout);
    expect(folders.map(({ folder }) => folder)).toEqual(['.', 'src/cart']);
  });

  it('passes a migrated folder while the rest still needs zone.js', async () => {
    expect(
      await workspace({ 'src/done/a.spec.ts': PLAIN_SPEC }).run('check', 'src/done'),
    ).toMatchObject({
      code: 0,
      stdout: 'Nothing needs zone.js (1 file checked).\n',
    });
  });

  it('does not pass a file that it could not read', async () => {
    const { code, stdout } = await makeProject({ 'a.spec.ts': `${TICKING}const = ;` }).run('check');
    expect(stdout).toContain('Skipped:');
    expect(code).toBe(1);
  });
});

describe('progress', () => {
  function shown(isTTY, times) {
    let [text, time] = ['', 0];
    const terminal = { stdout: null, stderr: { isTTY, write: (more) => (text += more) } };
    const job = (report) =>
      times.forEach((at, done) => {
        time = at;
        report({ phase: 'analyse', done, total: 9 });
      });
    withProgress(terminal, job, () => time);
    return text;
  }

  it('stays silent on a short run', () => expect(shown(true, [10, 900])).toBe(''));

  it('prints a line now and then to a log', () => {
    expect(shown(false, [1000, 2000, 6000])).toBe(
      'Analysing files: 0 of 9\nAnalysing files: 2 of 9\n',
    );
  });

  it('reuses one line of a terminal, and clears it', () => {
    expect(shown(true, [1000])).toBe('\r\x1b[KAnalysing files: 0 of 9\r\x1b[K');
  });
});
