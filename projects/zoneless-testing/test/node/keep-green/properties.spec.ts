import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BEHAVIOURS, scripted, specOf } from './scripted-runner';

const seed = Number(process.env['ZT_SEED'] ?? 1);
const numRuns = Number(process.env['ZT_SEARCHES'] ?? 40);

const behaviour = fc.oneof(
  fc.constant('sound'),
  fc.constantFrom(...Object.keys(BEHAVIOURS).filter((name) => name !== 'needs detectChanges')),
);
const block = fc.array(behaviour, { minLength: 1, maxLength: 3 });
const suite = fc.record({
  files: fc.array(fc.array(fc.oneof(behaviour, behaviour, block), { minLength: 1, maxLength: 4 }), {
    minLength: 1,
    maxLength: 3,
  }),
  namesFiles: fc.boolean(),
  isPartial: fc.nat(4).map((draw) => !draw),
  luck: fc.infiniteStream(fc.boolean()),
});

function build({ files, namesFiles, isPartial, luck }) {
  const specs = Object.fromEntries(
    files.map((tests, index) => [
      `s${index}.spec.ts`,
      specOf(`file ${index}`, ['sound', ...tests]),
    ]),
  );
  const chosen = Object.keys(specs).slice(0, isPartial ? 1 : undefined);
  return { ...scripted(specs, { namesFiles, luck: () => luck.next().value }), specs, chosen };
}

const resultsOf = ({ tests, errors }) => ({
  tests: tests
    .filter(({ name }) => !name.includes('flaky'))
    .map(({ name, verdict, assertions, wasRetried }) => [
      name,
      verdict,
      verdict === 'passed' && [assertions, !!wasRetried],
    ]),
  errors: errors.map(({ error }) => error),
});

it(
  'ends with the results that it began with, or changes nothing, and counts what is on disk',
  () =>
    fc.assert(
      fc.asyncProperty(suite, async (drawn) => {
        const { project, run, migrate, chosen, specs } = build(drawn);
        const [before, first] = [project.snapshot(), run({ isLucky: true })];
        const { error, verification, outcome, changed, log } = await migrate({ chosen });
        expect(error).toBeUndefined();
        if (!verification.applied) return void expect(project.snapshot()).toEqual(before);

        // Also the tests that the command did not run.
        const last = run({ isLucky: true });
        expect(resultsOf(last)).toEqual(resultsOf(first));
        const onDisk = project.snapshot();
        const withoutJournal = (files) =>
          Object.entries(files).filter(([name]) => !name.startsWith('.zoneless'));
        expect(
          log.filter(({ isFull }) => isFull).map(({ files }) => withoutJournal(files)),
        ).toContainEqual(withoutJournal(onDisk));

        const ran = run({ chosen, isLucky: true }).tests;
        const namesOf = (tests) => tests.map(({ name }) => name).sort();
        const withForm = (form) => namesOf(ran.filter((test) => test.form === form));
        expect([namesOf(outcome.held), namesOf(outcome.legacy)]).toEqual([
          withForm('zone'),
          withForm('legacy'),
        ]);
        expect(outcome.zoneLoaded.tests).toBe(ran.filter(({ hasZone }) => hasZone).length);
        expect(outcome.specsNotRun.reduce((sum, { tests }) => sum + tests, outcome.tests)).toBe(
          first.tests.length,
        );
        expect(changed.length).toBe(
          Object.keys(onDisk).filter((name) => onDisk[name] !== before[name]).length,
        );
        const seenWithoutZone = new Set(
          log.flatMap(({ tests }) => namesOf(tests.filter(({ hasZone }) => hasZone === false))),
        );
        expect(outcome.migrated).toBeLessThanOrEqual(
          ran.filter(({ name, form }) => form !== 'zone' && seenWithoutZone.has(name)).length,
        );
        for (const name of Object.keys(specs).filter((each) => !chosen.includes(each)))
          expect(onDisk[name]).toBe(before[name]);
        for (const test of [...outcome.held, ...outcome.legacy]) expect(test.advice).toBeTruthy();
      }),
      { seed, numRuns },
    ),
  600_000,
);

it(
  'loses no edit and leaves nothing behind, in whichever run someone saves a file or presses Ctrl-C',
  () =>
    fc.assert(
      fc.asyncProperty(suite, fc.nat(5), fc.option(fc.nat()), async (drawn, when, edited) => {
        const { project, migrate, chosen, specs } = build(drawn);
        const before = project.snapshot();
        const names = [...Object.keys(specs), 'setup.ts'];
        const name = edited === null ? undefined : names[edited % names.length];
        const { error, log } = await migrate({
          chosen,
          during(number, { interrupt, edit }) {
            if (number !== when + 1) return;
            if (name) edit(name, '// saved meanwhile\n');
            else interrupt();
          },
        });
        if (log.length <= when) return;
        const after = project.snapshot();
        if (!name) return void expect([error.name, after]).toEqual(['AbortError', before]);
        expect(after[name]).toContain('// saved meanwhile\n');
        // It was saved before the migration read it, or the migration never wrote it.
        if (!error) return;
        expect(error.message).toContain(`Something else changed ${name}`);
        const { [`.zoneless-testing/originals/${name}.txt`]: copy, ...rest } = after;
        expect({
          ...rest,
          [name]: copy ?? after[name].replace('// saved meanwhile\n', ''),
        }).toEqual(before);
      }),
      { seed, numRuns },
    ),
  600_000,
);
