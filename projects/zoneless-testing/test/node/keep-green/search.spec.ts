import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatKeptGreen } from '../../../migrate/cli/keep-green-report';
import { SCRATCH } from '../cli/build';
import { karma } from '../workspace/project';
import { scripted, specOf } from './scripted-runner';

const titles = (tests) => tests.map(({ name }) => name.replace(/.* > | #.*/g, ''));
const formsOf = ({ mended, legacy, held }) => ({
  mended: titles(mended),
  legacy: titles(legacy),
  held: titles(held),
});
const NONE = { mended: [], legacy: [], held: [] };

async function migrated(tests, options = {}) {
  const suite = scripted(
    { 'a.spec.ts': specOf('a', tests), 'b.spec.ts': specOf('b', ['sound']) },
    options,
  );
  const result = await suite.migrate();
  expect(result.error).toBeUndefined();
  return { ...suite, ...result, report: formatKeptGreen(suite.project.root, result) };
}

describe.each([
  ['Jest', true],
  ['Karma', false],
])('with results as %s gives them', (_, namesFiles) => {
  it.each([
    ['sound', undefined],
    ['red', undefined],
    ['needs a wait', 'mended'],
    ['swallows an error', 'mended'],
    ['needs rendering', 'legacy'],
    ['loses an assertion', 'legacy'],
    ['passes on a retry', 'legacy'],
    ['red on zone', 'legacy'],
    ['needs the one before and rendering', 'legacy'],
    ['needs zone', 'held'],
    ['has a new error', 'held'],
  ])('a test that %s takes the first form that keeps its result: %s', async (behaviour, form) => {
    const { verification, outcome } = await migrated(['sound', behaviour, ['sound']], {
      namesFiles,
    });
    expect(formsOf(outcome)).toEqual({ ...NONE, ...(form && { [form]: [behaviour] }) });
    expect([verification.status, outcome.migrated]).toEqual(['same', form === 'held' ? 3 : 4]);
  });

  it('takes two runs where nothing changes', async () => {
    expect((await migrated(['sound'], { namesFiles })).runs).toMatchObject({ full: 2, partial: 0 });
  });

  it('tries every remedy and legacyRendering in one partial run', async () => {
    const { runs } = await migrated(['needs a wait', 'needs rendering'], { namesFiles });
    expect(runs).toMatchObject({ full: 3, partial: 1 });
  });

  it('allows an error only in the test that has it on zone.js too', async () => {
    const { project } = await migrated(['has a new error', 'swallows an error'], { namesFiles });
    expect(project.read('a.spec.ts').match(/#\d.*\n *allowError\(.*/g)).toEqual([
      `#1', () => {\n    allowError('offline');`,
    ]);
  });

  it('marks a test that leaves a stub behind, and not the one that trips on it', async () => {
    const { outcome } = await migrated(['leaves a stub', 'trips on a stub'], { namesFiles });
    expect(formsOf(outcome)).toEqual({ ...NONE, legacy: ['leaves a stub'] });
  });

  it('keeps a suite red that is red for its afterAll', async () => {
    const { verification, report } = await migrated(['sound', 'fails afterAll on zone'], {
      namesFiles,
    });
    expect(verification).toMatchObject({ status: 'same', before: { exit: 1 }, after: { exit: 1 } });
    expect(report).toContain('A failure outside any test is gone');
  });

  it('does not count a test that only passed while zone.js was loaded for another', async () => {
    const { outcome } = await migrated(['needs zone', 'needs zone loaded', 'sound'], {
      namesFiles,
    });
    expect([titles(outcome.held), outcome.migrated]).toEqual([
      ['needs zone', 'needs zone loaded'],
      2,
    ]);
  });

  it('reports a flaky test, and writes nothing into it', async () => {
    let turn = 0;
    const { outcome, project } = await migrated(['flaky'], {
      namesFiles,
      luck: () => turn++ % 3 > 0,
    });
    expect([titles(outcome.flaky), project.read('a.spec.ts')]).toEqual([
      ['flaky'],
      specOf('a', ['flaky']),
    ]);
  });

  it('leaves the setup alone if the command runs part of a suite, and says how many tests did not run', async () => {
    const { project, migrate } = scripted(
      { 'a.spec.ts': specOf('a', ['sound']), 'b.spec.ts': specOf('b', ['needs zone', 'sound']) },
      { namesFiles },
    );
    const before = project.snapshot();
    const result = await migrate({ chosen: ['a.spec.ts'] });
    expect(project.snapshot()).toEqual(before);
    expect(formatKeptGreen(project.root, result)).toContain(
      '2 tests did not run, so their files and their setup were left alone: b.spec.ts',
    );
  });
});

it('takes the removal of zone.js back if the runner dies without it, and names no test', async () => {
  const { outcome, report } = await migrated(['sound', 'crashes'], { namesFiles: false });
  expect(outcome).toMatchObject({ migrated: 0, takenBack: [{ step: 'zone-loaded' }] });
  expect(report).toMatch(/^zone\.js is still loaded for all 3 tests\./);
  expect(report).toMatch(/Next: .*Mend the error under "Taken back", and run this again\./);
});

it('holds the one test in which the runner is seen to crash', async () => {
  const { outcome } = await migrated(['needs a wait', 'crashes', 'sound']);
  expect(formsOf(outcome)).toEqual({ ...NONE, mended: ['needs a wait'], held: ['crashes'] });
});

it('changes nothing when run again, and frees a test once it can go', async () => {
  const { project, migrate } = await migrated(['needs rendering', 'needs zone']);
  const marked = project.snapshot();
  expect([(await migrate()).changed, project.snapshot()]).toEqual([[], marked]);

  project.write({
    'a.spec.ts': marked['a.spec.ts'].replaceAll(/needs (rendering|zone) #/g, 'sound #'),
  });
  expect((await migrate()).outcome).toMatchObject({
    freed: 2,
    migrated: 3,
    zoneLoaded: { tests: 0 },
  });
  expect(project.read('a.spec.ts')).toBe(specOf('a', ['sound', 'sound']));
  expect(project.read('setup.ts')).toBe(`import 'zoneless-testing/jest';\n`);
});

it('loads zone.js for the file of a held test alone, and says so first', async () => {
  const { project, report } = await migrated(['needs zone', 'sound']);
  expect(project.read('setup.ts')).toBe(
    `import 'zoneless-testing/zone';\nimport 'zoneless-testing/jest';\n`,
  );
  expect(report).toMatch(
    /^zone\.js is still loaded for 2 of 3 tests, in a\.spec\.ts\.\n2 of 3 tests kept their result with zone\.js not loaded/,
  );
});

it('leaves no keepOnZone, and nothing that served it, after --drop-zone', async () => {
  const { project } = await migrated(['needs zone', 'sound']);
  await project.run('migrate', '--drop-zone');
  expect(project.read('setup.ts')).toBe(`import 'zoneless-testing/jest';\n`);
  expect(project.read('a.spec.ts')).not.toMatch(/keepOnZone|Stays on/);
  expect(project.read('a.spec.ts')).toContain(`legacyRendering('needs zone #0');`);
});

it.each([true, false])(
  'marks one of two tests that Karma reports under the same name; with a stack: %s',
  async (hasStacks) => {
    const spec = (behaviour) =>
      `describe('a', () => {\n  it('works', () => {\n    act('${behaviour}');\n  });\n});\n`;
    const { project, migrate } = scripted(
      { 'a.spec.ts': spec('sound'), 'b.spec.ts': spec('needs rendering') },
      { namesFiles: false, hasStacks },
    );
    expect((await migrate()).outcome.legacy).toMatchObject([
      { path: expect.stringContaining('b.spec.ts') },
    ]);
    expect(project.read('a.spec.ts')).toBe(spec('sound'));
  },
);

it('keeps a remedy that a record called for when the test steps further back', async () => {
  const test = (title) => `it('${title}', async () => {\n  await whenStable(fixture);\n});\n`;
  const { migrate } = scripted({
    'a.spec.ts': `import { whenStable } from 'zoneless-testing';\n${test('sound #0')}${test('needs time and rendering #1')}`,
  });
  const { outcome, error } = await migrate();
  expect(error ?? outcome).toMatchObject({
    mended: [{ remedies: ['longer-wait'] }],
    legacy: [{}],
    held: [],
  });
});

it('keeps zone.js loaded on Karma for a held test, and ends each fixture with its test', async () => {
  const test = karma({ main: 'setup.ts', polyfills: [], include: ['*.spec.ts'] });
  const files = {
    'package.json': {},
    'angular.json': { projects: { app: { root: '', architect: { test } } } },
    'setup.ts': `import 'zone.js';\ngetTestBed().initTestEnvironment(a, b, { teardown: { destroyAfterEach: false } });\n`,
  };
  const { project, migrate, report } = await migrated(['needs zone', 'sound'], {
    files,
    namesFiles: false,
  });
  expect(report).toMatch(
    /^zone\.js is still loaded for all 3 tests\.\n {2}app:test: the held tests below are all that stands in the way\n2 of 3 tests kept/,
  );
  expect(project.read('setup.ts')).toMatch(
    /\nafterEach\(\(\) => void getTestBed\(\)\.resetTestingModule\(\)\);\n[^]*\nzonelessByDefault\(\);\n$/,
  );
  const held = project.snapshot();
  await migrate();
  expect(project.snapshot()).toEqual(held);
});

it('agrees with `check` on how many tests a marker in a loop holds', async () => {
  const spec = `describe('a', () => {
  it('sound #0', () => {});
  for (const n of [1, 2, 3]) {
    it(\`needs zone #\${n}\`, () => {});
  }
  it('needs rendering #4', () => {});
});\n`;
  const { project, migrate } = scripted({ 'a.spec.ts': spec });
  const { outcome } = await migrate();
  expect([outcome.held.length, outcome.legacy.length]).toEqual([3, 1]);
  expect((await project.run('check')).stdout).toContain(
    '3 tests held on zone.js.\n1 test with legacyRendering.',
  );
});

it('says what is being run, and about how long that takes', async () => {
  expect(
    (await migrated(['needs a wait'])).statuses.map((line) => line.replace(/\d+ s/, 'N s')),
  ).toEqual([
    'Run 1: all tests, before the migration: scripted',
    'Run 2: all tests, migrated (about N s)',
    'Run 3: 1 test that changed, in other forms (under N s)',
    'Run 4: all tests, as the proof (about N s)',
  ]);
});

it('leaves one test in its old form under --when-stable, where zone.js has gone already', async () => {
  const test = (title) => `  it('${title}', () => {
    const fixture = TestBed.createComponent(Lamp);
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toBe('');
  });\n`;
  const spec = `import { TestBed } from '@angular/core/testing';
class Lamp {}
describe('a', () => {\n${test('needs detectChanges #0')}${test('sound #1')}});\n`;
  const files = { 'setup.ts': `import 'zoneless-testing/jest';\n`, 'tsconfig.json': {} };
  const { project, migrate } = scripted({ 'a.spec.ts': spec }, { files, parent: SCRATCH });
  const { outcome, runs } = await migrate({ whenStable: true });
  expect({ ...formsOf(outcome), minimal: titles(outcome.minimal) }).toEqual({
    ...NONE,
    minimal: ['needs detectChanges'],
  });
  expect([outcome.migrated, runs.full + runs.partial]).toEqual([2, 4]);
  expect(project.read('a.spec.ts')).toContain(test('needs detectChanges #0'));
  expect(project.read('a.spec.ts')).not.toContain(test('sound #1'));
});

it('keeps the modern form for a test that only needs its old error allowed', async () => {
  const spec = `import { TestBed } from '@angular/core/testing';
class Lamp {}
describe('a', () => {
  it('swallows an error #0', () => {
    const fixture = TestBed.createComponent(Lamp);
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toBe('');
  });
  it('sound #1', () => {});
});\n`;
  const files = { 'tsconfig.json': {} };
  const { project, migrate } = scripted({ 'a.spec.ts': spec }, { files, parent: SCRATCH });
  const { outcome } = await migrate({ whenStable: true });
  expect(outcome).toMatchObject({ mended: [{ remedies: ['allow-error'] }], minimal: [] });
  expect(project.read('a.spec.ts')).toContain(`async () => {
    allowError('offline');
    const fixture = TestBed.createComponent(Lamp);
    await settle();`);
});

it.each([
  ['that a remedy brings to light', 'needs a wait, and then meets a silent write', 'toBe(1)'],
  // A snapshot goes by its test's title, so a copy would only write a new one.
  ['of a test that cannot be copied', 'has a silent write', 'toMatchSnapshot()'],
])('names the silent write %s, and leaves the neighbours modern', async (_, title, matcher) => {
  const spec = `import { TestBed } from '@angular/core/testing';
class Lamp {}
describe('a', () => {
  beforeEach(async () => {
    await TestBed.createComponent(Lamp).whenStable();
  });
  it('${title} #0', () => {
    button.click();
    expect(1).${matcher};
  });
  it('sound #1', () => {
    const fixture = TestBed.createComponent(Lamp);
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toBe('');
  });
});\n`;
  const files = { 'tsconfig.json': {} };
  const { migrate } = scripted({ 'a.spec.ts': spec }, { files, parent: SCRATCH });
  const { outcome, log } = await migrate({ whenStable: true });
  expect(outcome.legacy).toMatchObject([{ summary: 'State changed and nothing told Angular' }]);
  const texts = log.slice(1).map(({ files }) => files['a.spec.ts']);
  expect(texts.filter((text) => text.includes('fixture.detectChanges()'))).toEqual([]);
});

it('names a changed spec whose tests are all skipped, and not one that has no tests', async () => {
  const head = `import 'zone.js/testing';\n`;
  const { migrate } = scripted(
    {
      'a.spec.ts': specOf('a', ['sound']),
      'skipped.spec.ts': specOf('b', ['sound'], head).replace('it(', 'xit('),
      'test-setup.spec.ts': `${head}beforeEach(() => {});\n`,
    },
    { namesFiles: false },
  );
  const { outcome, changed } = await migrate();
  expect(changed.map((path) => basename(path))).toContain('test-setup.spec.ts');
  expect(outcome.unverified.map(({ path }) => basename(path))).toEqual(['skipped.spec.ts']);
});

it.each([
  ['has no spec yet', {}, 0],
  ['has a spec that did not run', { 'lib/b.spec.ts': specOf('b', ['sound']) }, 1],
])(
  'keeps zone.js for a project that shares the setup only if it needs to: one that %s',
  async (_, more, tests) => {
    const config = { 'lib/jest.config.json': { setupFilesAfterEnv: ['<rootDir>/../setup.ts'] } };
    const { migrate } = scripted(
      { 'a.spec.ts': specOf('a', ['sound']) },
      { files: { ...config, ...more } },
    );
    expect((await migrate()).outcome.zoneLoaded.tests).toBe(tests);
  },
);
