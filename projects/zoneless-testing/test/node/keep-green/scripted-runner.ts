// A test runner without a process. It reads the files on disk, and each test acts as its title says.
import { appendFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { keepGreen } from '../../../migrate/keep-green/keep-green';
import { makeProject } from '../workspace/project';

const fails = (error = 'Expected 1 to be 2.') => ({ verdict: 'failed', error });
const failsForSilentWrite = () => ({
  ...fails('NG0100'),
  records: [
    { code: 'stale-view', component: 'Lamp', field: 'heat', during: 'component', writes: [] },
  ],
});
const throws = (message, { text }) =>
  text.includes(`allowError('${message}')`)
    ? {}
    : {
        ...fails(`Unhandled error in this test: ${message}`),
        records: [{ code: 'unhandled-error', message, isLate: false }],
      };

/** `rendersAsZone`: on zone change detection, or with legacyRendering. `isOnZone`: only the first. */
export const BEHAVIOURS = {
  sound: () => ({}),
  red: () => fails(),
  'red on zone': (test) => (test.rendersAsZone ? fails() : {}),
  'needs a wait': (test) => (test.rendersAsZone || test.text.includes('settle()') ? {} : fails()),
  'needs rendering': (test) => (test.rendersAsZone ? {} : fails('NG0100: Previous value')),
  'needs zone': (test) => (test.isOnZone ? {} : fails()),
  'needs zone loaded': (test) => (test.hasZone ? {} : fails()),
  'loses an assertion': (test) => (test.rendersAsZone ? {} : { assertions: 1 }),
  'passes on a retry': (test) => ({ wasRetried: !test.rendersAsZone }),
  flaky: (test) => (test.luck() ? fails() : {}),
  'needs the one before': (test) => (test.previous ? {} : fails()),
  'needs the one before and rendering': (test) =>
    test.previous && test.rendersAsZone ? {} : fails(),
  'leaves a stub': (test) => (test.rendersAsZone ? {} : { ...fails(), leavesStub: true }),
  'trips on a stub': (test) => (test.isStubbed ? fails('TypeError: tool is null') : {}),
  vanishes: (test) => (test.isOnZone ? {} : { isGone: true }),
  crashes: (test) => (test.hasZone ? {} : { crashes: true }),
  'swallows an error': (test) => (test.hasZone && !test.isWatched ? {} : throws('offline', test)),
  'has a new error': (test) => (test.isOnZone ? {} : throws('offline', test)),
  'fails afterAll on zone': (test) => ({ failsAfterAll: test.rendersAsZone }),
  'needs time and rendering': (test) =>
    test.isOnZone || test.text.includes('timeout')
      ? BEHAVIOURS['needs rendering'](test)
      : { ...fails(), records: [{ code: 'limit-reached', wait: 'whenStable' }] },
  'needs a wait, and then meets a silent write': (test) => {
    if (test.rendersAsZone) return {};
    if (!test.text.includes('settle()')) return fails();
    // The copy wins a race that the test itself loses.
    return test.isCopy ? {} : failsForSilentWrite();
  },
  'has a silent write': (test) => (test.rendersAsZone ? {} : failsForSilentWrite()),
  'needs detectChanges': (test) => (test.text.includes('detectChanges()') ? {} : fails()),
};

/** A spec whose tests have these behaviours. A list in the list is a nested block. */
export function specOf(name, tests, head = '') {
  let number = 0;
  const body = (items, indent) =>
    items
      .map((item) =>
        Array.isArray(item)
          ? `${indent}describe('inner ${number}', () => {\n${body(item, `${indent}  `)}${indent}});\n`
          : `${indent}it('${item} #${number++}', () => {\n${indent}  button.click();\n${indent}  expect(1).toBe(1);\n${indent}});\n`,
      )
      .join('');
  return `${head}describe('${name}', () => {\n${body(tests, '  ')}});\n`;
}

/** The tests that a spec declares, each with its marker. */
function declaredIn(source) {
  const tests = [];
  const blocks = [{ titles: [], marker: undefined }];
  let next;
  const mark = (form) => (title) => {
    if (typeof title === 'string') next = { form, title };
    else blocks.at(-1).marker = form;
  };
  const declare = (isSkipped) => (title, fn) => {
    const forms = [next?.title === title && next.form, ...blocks.map(({ marker }) => marker)];
    const form = forms.includes('zone') ? 'zone' : forms.find(Boolean);
    tests.push({
      title,
      name: [...blocks.at(-1).titles, title].join(' > '),
      text: `${fn}`,
      form,
      isSkipped,
    });
    next = undefined;
  };
  const globals = {
    describe(title, fn) {
      blocks.push({ titles: [...blocks.at(-1).titles, title], marker: undefined });
      fn();
      blocks.pop();
    },
    it: Object.assign(declare(false), { skip: declare(true) }),
    xit: declare(true),
    beforeEach() {},
    afterEach() {},
    keepOnZone: mark('zone'),
    legacyRendering: mark('legacy'),
  };
  new Function(...Object.keys(globals), source.replace(/^import .*|<void>/gm, ''))(
    ...Object.values(globals),
  );
  return tests;
}

/** A workspace with these specs, and a runner for it. `namesFiles: false` reports as Karma does. */
export function scripted(
  specs,
  { namesFiles = true, hasStacks = true, luck = () => false, files = {}, parent = undefined } = {},
) {
  const project = makeProject(
    {
      'package.json': { jest: { setupFilesAfterEnv: ['<rootDir>/setup.ts'] } },
      'angular.json': {},
      'setup.ts': `import 'zone.js';\n`,
      'node_modules/zoneless-testing/package.json': {},
      // Inside this repository, the real Angular is found.
      ...(!parent && { 'node_modules/@angular/core/package.json': { version: '21.0.0' } }),
      ...specs,
      ...files,
    },
    parent,
  );

  function run({
    only = undefined,
    watchesAllErrors = false,
    chosen = Object.keys(specs),
    isLucky = false,
  } = {}) {
    const setup = project.read('setup.ts');
    const [tests, errors] = [[], []];
    const result = (
      exit = Number(errors.length > 0 || tests.some(({ verdict }) => verdict === 'failed')),
    ) => ({ tests, errors, exit, output: '' });
    for (const name of chosen) {
      const file = namesFiles ? join(project.root, name) : undefined;
      if (only && namesFiles && !only.some((each) => each.file === file)) continue;
      const source = project.read(name);
      const hasZone =
        /'zone\.js'/.test(setup) ||
        (setup.includes('zoneless-testing/zone') && source.includes('keepOnZone'));
      const isZoneDefault = /'zone\.js'/.test(setup) && !setup.includes('zonelessByDefault(');
      const state = { previous: false, isStubbed: false };
      for (const [index, test] of declaredIn(source).entries()) {
        const known = { file, name: test.name, turn: tests.length, form: test.form };
        if (
          test.isSkipped ||
          (only && !namesFiles && !only.some((each) => each.name === test.name))
        ) {
          tests.push({ ...known, verdict: 'skipped' });
          continue;
        }
        const isOnZone = hasZone && (isZoneDefault || test.form === 'zone');
        const acted = BEHAVIOURS[
          /act\('(.*)'\)/.exec(test.text)?.[1] ?? test.title.replace(/ #.*/, '')
        ]({
          ...state,
          previous: state.previous || !index,
          text: test.text,
          isCopy: test.title.includes('(trial'),
          hasZone,
          isOnZone,
          rendersAsZone: isOnZone || test.form === 'legacy',
          isWatched: watchesAllErrors,
          luck: isLucky ? () => false : luck,
        });
        if (acted.error && hasStacks)
          acted.error += `\n    at ${name}:${source.split(test.title)[0].split('\n').length}:5`;
        // On Karma nothing says that, or where, the browser has crashed.
        if (acted.crashes && namesFiles)
          errors.push({ file, error: 'Crashed.', after: test.name, endedRun: true });
        if (acted.crashes && namesFiles)
          tests.splice(0, Infinity, ...tests.filter((each) => each.file !== file));
        if (acted.crashes) return result(139);
        state.previous = true;
        state.isStubbed ||= !!acted.leavesStub;
        if (acted.failsAfterAll)
          errors.push({
            file,
            error: 'afterAll failed',
            after: namesFiles ? undefined : test.name,
          });
        if (!acted.isGone)
          tests.push({ ...known, verdict: 'passed', assertions: 2, hasZone, ...acted });
      }
    }
    return result();
  }

  /** Runs `--keep-green`. `during` is called with the number of each run, while that run is under way. */
  async function migrate({ chosen = undefined, during = undefined, ...options } = {}) {
    const controller = new AbortController();
    const [runs, statuses] = [[], []];
    const acts = {
      interrupt: () => controller.abort(),
      edit: (name, text) => appendFileSync(join(project.root, name), text),
    };
    const outcome = await keepGreen({
      cwd: project.root,
      paths: [],
      command: 'scripted',
      signal: controller.signal,
      onStatus: (status) => statuses.push(status),
      withProgress: (job) => job(() => {}),
      async runSuite({ steering, folder }) {
        if (basename(folder) === 'run-1')
          onTestFinished(() => rmSync(join(folder, '..'), { recursive: true }));
        runs.push({
          ...run({ ...steering, chosen }),
          isFull: !steering.only,
          files: project.snapshot(),
        });
        during?.(runs.length, acts);
        return runs.at(-1);
      },
      ...options,
    }).catch((error) => ({ error }));
    return { ...outcome, log: runs, statuses };
  }

  return { project, run, migrate };
}
