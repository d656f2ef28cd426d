import fc from 'fast-check';

/**
 * A generated test is a list of steps over one log and one component. Each step may be wrapped in
 * shapes. Assertions are drawn at random too, so that some tests fail.
 */
const ms = fc.constantFrom(0, 5, 10, 20);

const timeStep = fc.oneof(
  ms.map((n) => `setTimeout(() => log.push('t${n}'), ${n});`),
  ms.map((n) => `setTimeout(() => Promise.resolve().then(() => log.push('p${n}')), ${n});`),
  // Any added await would run a queued callback early, as the guide says, so a tick follows at once.
  ms.map((n) => `Promise.resolve().then(() => log.push('p')); log.push('now'); advance(${n});`),
  ms.map((n) => `tick(${n});`),
  ms.map((n) => `testing.tick(${n});`),
  ms.map((n) => `advance(${n});`),
  ms.map((n) => `Clock.wait(${n});`),
  ms.map((n) => `log.push(new Clock().lap(${n}).total.toFixed());`),
  fc.boolean().map((flag) => `maybeTick(${flag});`),
  fc.constant('log.push(`f${flush(1000)}`);'),
  fc.constant('flushMicrotasks();'),
  ms.map(
    (n) =>
      `setTimeout(() => { throw new Error('boom'); }, ${n}); expect(() => tick(20)).toThrow();`,
  ),
  ms.map((n) => `expect(() => { advance(${n}); }).not.toThrow();`),
);

const assertion = fc.oneof(
  { weight: 6, arbitrary: fc.constant('check(log);') },
  { weight: 2, arbitrary: fc.nat(3).map((n) => `expect(log.length % 4).not.toBe(${n});`) },
  { weight: 1, arbitrary: ms.map((n) => `expect(log).not.toContain('t${n}');`) },
  { weight: 1, arbitrary: fc.constant('expect(() => tick(5)).toThrow();') },
);

// `--when-stable` drains microtasks at each render, on purpose, so these flush them first.
const render = fc
  .tuple(
    fc.constantFrom(
      'card.title += "x";',
      'card.items.push(1);',
      'card.grow();',
      'retitle(card);',
      '',
    ),
    fc.constantFrom('', 'tick(5);'),
    fc.constantFrom('fixture.detectChanges();', 'render(fixture);'),
  )
  .map(
    ([change, wait, show]) =>
      `flushMicrotasks(); ${change} ${wait} ${show} expect(fixture.nativeElement.textContent).toBe(card.title + card.items.length);`,
  );

const SHAPES: ((code: string) => string)[] = [
  (code) => `[1, 2].forEach(() => { ${code} });`,
  (code) => `[1, 2, 3].forEach((n, i) => { if (i === 1) return; ${code} log.push('n' + n); });`,
  (code) => `log.push([1, 2].map((n) => { ${code} return n + log.length; }).join());`,
  (code) => `log.push('s' + [1, 2].some(() => { ${code} return log.length % 2 === 0; }));`,
  (code) => `if (log.length % 2) { ${code} }`,
  (code) => `for (let i = 0; i < 2; i++) { ${code} }`,
  (code) =>
    `{ const local = (): number => { ${code} return log.length; }; log.push(local().toFixed()); }`,
  (code) => `{ function local() { ${code} } local(); }`,
  (code) => `{ const tools = { run() { ${code} } }; tools.run(); }`,
  (code) => `(() => { ${code} })();`,
  (code) => `twice(() => { ${code} });`,
  (code) => `try { ${code} } finally { log.push('finally'); }`,
];

const { steps } = fc.letrec<{ steps: string; step: string }>((tie) => ({
  steps: fc.array(tie('step'), { minLength: 1, maxLength: 4 }).map((list) => list.join('\n')),
  step: fc.oneof(
    { maxDepth: 3 },
    { weight: 5, arbitrary: timeStep },
    { weight: 2, arbitrary: assertion },
    { weight: 2, arbitrary: render },
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.constantFrom(...SHAPES), tie('steps'))
        .map(([shape, code]) => shape(code)),
    },
  ),
}));

const ENDINGS = [
  'check(log);',
  'setTimeout(() => check(log), 50);',
  'Promise.resolve().then(() => { tick(10); check(log); });',
];

const WRAPPERS: ((body: string) => string)[] = [
  (body) => `fakeAsync(() => {${body}})`,
  (body) => `fakeAsync(function () {${body}})`,
  (body) => `fakeAsync(inject([], () => {${body}}))`,
  (body) => `() => { fakeAsync(() => {${body}})(); }`,
];

const FRAMES = [
  ...WRAPPERS.flatMap((wrap) => ENDINGS.map((ending) => (body: string) => wrap(body + ending))),
  // A `then` that ticks inside a suite's own wrapper is left on zone.js, so this has one ending.
  (body: string) => `fakeAsync(labelled(() => {${body}check(log);}))`,
];

/** The function of one test, as code. */
export const testFunction = fc
  .tuple(fc.constantFrom(...FRAMES), steps, steps)
  .map(([frame, first, second]) => frame(`\n${first}\n${second}\n`));

/** What the generated specs import. */
export const SUPPORT = {
  'card.ts': `import { ChangeDetectionStrategy, Component, Input } from '@angular/core';
@Component({ template: '{{ title }}{{ items.length }}', changeDetection: ChangeDetectionStrategy.Eager })
export class Card {
  @Input() title = 'a';
  items: number[] = [];
  grow() { this.items = [...this.items, 0]; }
}`,
  'testing/index.ts': `export * from './helpers';`,
  'testing/helpers.ts': `import { ComponentFixture, tick } from '@angular/core/testing';
import { Card } from '../card';
export const advance = (ms: number): void => tick(ms);
export class Clock {
  total = 0;
  static wait(ms: number) { advance(ms); }
  lap(ms: number): Clock { Clock.wait(ms); this.total += ms; return this; }
}
export function maybeTick(flag: boolean) { if (flag) tick(5); }
export function twice(fn: () => void) { fn(); fn(); }
export const labelled = (fn: () => void) => () => { fn(); };
export function render(fixture: ComponentFixture<unknown>) { fixture.detectChanges(); }
export function retitle(card: Card) { card.title = 'b' + card.title.length; }
/** Asserts as often as a hash of the log says, so that any change of order changes the count. */
export function check(log: string[]) {
  const hash = [...log.join()].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1009, 0);
  for (let i = 0; i <= hash % 23; i++) expect(log).toBeDefined();
}`,
};

/** A spec file that holds the tests, each under its title. */
export function specFile(tests: [title: string, code: string][]) {
  return `import { provideZoneChangeDetection } from '@angular/core';
import * as testing from '@angular/core/testing';
import { ComponentFixture, fakeAsync, flush, flushMicrotasks, inject, TestBed, tick } from '@angular/core/testing';
import { Card } from './card';
import { advance, check, Clock, labelled, maybeTick, render, retitle, twice } from './testing';

describe('generated', () => {
  let log: string[];
  let fixture: ComponentFixture<Card>;
  let card: Card;
  beforeEach(() => {
    TestBed.configureTestingModule({ providers: [provideZoneChangeDetection()] });
    log = [];
    fixture = TestBed.createComponent(Card);
    card = fixture.componentInstance;
    fixture.detectChanges();
  });
${tests.map(([title, code]) => `it('${title}', ${code});`).join('\n')}
});
`;
}
