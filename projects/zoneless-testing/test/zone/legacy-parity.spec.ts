import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import { fakeAsync, keepOnZone, legacyRendering, settle, tick } from 'zoneless-testing';
import { textOf } from '../support/testbed';
import { Note } from '../support/zone-rendering';

const WRAPPERS = ['run', 'outside', 'timer', 'promise', 'microtask', 'listener'] as const;

const { step } = fc.letrec((tie) => ({
  step: fc.oneof({ maxDepth: 3 }, fc.constantFrom('write', 'write', 'signal'), {
    weight: 2,
    arbitrary: fc.tuple(fc.constantFrom(...WRAPPERS), fc.array(tie('step'), { maxLength: 2 })),
  }),
}));
const inZone = fc.tuple(fc.constant('run'), fc.array(step, { minLength: 1, maxLength: 3 }));
const programs = fc.sample(
  fc.record({
    isAuto: fc.constantFrom(true, true, false),
    steps: fc.array(fc.oneof(step, inZone, inZone, fc.constantFrom('tick', 'detect', 'click')), {
      maxLength: 6,
    }),
  }),
  { seed: 7, numRuns: 100 },
);

/** What the view shows after each step of a program, once its promise callbacks have run. */
async function trace({ isAuto, steps }) {
  const fixture = TestBed.resetTestingModule().createComponent(Note);
  const note = fixture.componentInstance;
  await settle();
  if (isAuto) fixture.autoDetectChanges();
  else fixture.detectChanges();
  await settle();
  const button = document.createElement('button');
  let count = 0;
  const wrappers = {
    run: (work) => note.zone.run(work),
    outside: (work) => note.zone.runOutsideAngular(work),
    timer: (work) => setTimeout(work, 5),
    promise: (work) => Promise.resolve().then(work),
    microtask: (work) => queueMicrotask(work),
    listener: (work) => button.addEventListener('click', work, { once: true }),
  };
  const perform = (each) => {
    if (each === 'write') note.text = `${++count}`;
    else if (each === 'signal') note.count.set(`/${++count}`);
    else wrappers[each[0]](() => each[1].forEach(perform));
  };
  const shown: string[] = [];
  for (const each of [...steps, 'tick', 'click', 'tick', 'tick']) {
    if (each === 'detect') fixture.detectChanges();
    else if (each === 'click') button.click();
    else if (each !== 'tick') perform(each);
    await tick(each === 'tick' ? 5 : 0);
    shown.push(textOf(fixture));
  }
  return shown.join(' ');
}

describe('in random programs', () => {
  const traces: string[][] = [];
  const traceAll = fakeAsync(async () => {
    const own: string[] = [];
    for (const program of programs) own.push(await trace(program));
    traces.push(own);
    // The tests run in any order, and the later one compares.
    const differing = programs.flatMap((program, i) =>
      own[i] === traces[0][i] ? [] : `${JSON.stringify(program)}: ${traces[0][i]} | ${own[i]}`,
    );
    expect(differing.slice(0, 3)).toEqual([]);
  });

  keepOnZone('zone.js shows what legacyRendering() shows');
  it('zone.js shows what legacyRendering() shows', traceAll);

  legacyRendering('legacyRendering() shows what zone.js shows');
  it('legacyRendering() shows what zone.js shows', traceAll);
});
