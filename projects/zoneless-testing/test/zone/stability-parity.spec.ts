import {
  Component,
  NgZone,
  provideZoneChangeDetection,
  provideZonelessChangeDetection,
} from '@angular/core';
import * as zone from '@angular/core/testing';
import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import * as ours from 'zoneless-testing';

/* Random programs of timers and promises, inside and outside NgZone. Only intervals are left out: one that
   never ends keeps zone.js from resolving at all. */

@Component({ selector: 'test-blank', template: '' })
class Blank {}

const op = (name, fields = {}) => fc.record({ op: fc.constant(name), ...fields });
const delay = fc.constantFrom(0, 1, 5, 10, 20);

function steps(depth) {
  if (depth === 0) return fc.constant([]);
  const body = steps(depth - 1);
  const timeout = op('timeout', { delay, body });
  const others = ['frame', 'inside', 'outside'].map((name) => op(name, { body }));
  const promise = op('promise', { hops: fc.nat(3), body });
  const clear = op('clear', { index: fc.nat(10) });
  return fc.array(fc.oneof(timeout, timeout, promise, clear, ...others), { maxLength: 3 });
}

/** Each round starts work inside NgZone and in the spec, asks for stability, and ticks. */
const programs = fc.array(fc.record({ inside: steps(3), spec: steps(2), ms: delay }), {
  minLength: 1,
  maxLength: 3,
});

function* play(program, fixture, tick, events) {
  const ngZone = TestBed.inject(NgZone);
  const start = Date.now();
  const clears: (() => void)[] = [];
  let fired = 0;

  function perform(body) {
    for (const step of body) {
      const go = () => perform(step.body);
      const timer = (set, clear) => {
        const handle = set(() => (fired++, go()), step.delay);
        clears.push(() => clear(handle));
      };
      if (step.op === 'timeout') timer(setTimeout, clearTimeout);
      if (step.op === 'frame') timer(requestAnimationFrame, cancelAnimationFrame);
      // zone.js does not notice that it has become stable if its last timer is cleared from outside.
      if (step.op === 'clear') ngZone.run(() => clears[step.index % clears.length]?.());
      if (step.op === 'inside') ngZone.run(go);
      if (step.op === 'outside') ngZone.runOutsideAngular(go);
      if (step.op !== 'promise') continue;
      let promise = Promise.resolve();
      for (let hop = 0; hop < step.hops; hop++) promise = promise.then(() => {});
      promise.then(go);
    }
  }

  yield tick(0);
  for (const [round, { inside, spec, ms }] of program.entries()) {
    ngZone.run(() => perform(inside));
    perform(spec);
    fixture.whenStable().then(() => (events[round] = `at ${Date.now() - start}, after ${fired}`));
    yield tick(ms);
  }
  yield tick(1000);
}

function createFixture(provider) {
  TestBed.resetTestingModule().configureTestingModule({ providers: [provider] });
  const fixture = TestBed.createComponent(Blank);
  fixture.detectChanges();
  return fixture;
}

it('fixture.whenStable() resolves when it does under zone.js, in 200 random programs', async () => {
  // The native awaits of fast-check leave the test's zone.
  const testZone = (globalThis as { Zone? }).Zone.current;
  const [withZone, zoneless] = [provideZoneChangeDetection(), provideZonelessChangeDetection()];
  let waited = 0;
  const agree = fc.asyncProperty(programs, async (program) => {
    const [expected, got]: string[][] = [[], []];
    testZone.run(
      zone.fakeAsync(() => [...play(program, createFixture(withZone), zone.tick, expected)]),
    );
    await testZone.run(
      ours.fakeAsync(async () => {
        for (const tick of play(program, createFixture(zoneless), ours.tick, got)) await tick;
      }),
    );
    if (!expected[0].startsWith('at 0,')) waited++;
    if (String(got) !== String(expected)) throw new Error(`zone.js: ${expected}\nours: ${got}`);
  });
  await fc.assert(agree, { numRuns: 200, seed: 7, includeErrorInReport: true });
  expect(waited).toBeGreaterThan(50);
}, 300_000);
