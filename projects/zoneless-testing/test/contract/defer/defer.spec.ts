import { Component } from '@angular/core';
import { DeferBlockBehavior, TestBed } from '@angular/core/testing';
import { mockClock, mount, provideZonelessTesting, showDeferred } from 'zoneless-testing';
import { tickAsync, whenStable } from 'zoneless-testing';
import { rejection } from '../../support/errors';
import { CityMap, Pin } from './map';
import { Tour, Trip } from './trip';

@Component({ selector: 'test-idle', template: '@defer { idle }' })
class Idle {}

const words = (element: HTMLElement) => element.textContent!.replace(/\s+/g, ' ').trim();
const providers = [provideZonelessTesting()];
const loaded = () => whenStable(undefined, { timeout: 10_000 });

describe("defer: 'manual'", () => {
  const mountTrip = () => mount(Trip, { defer: 'manual', providers });

  it('plays no trigger, and shows each state in turn with no time passing', async () => {
    mockClock();
    const { element, fixture, setInputs } = await mountTrip();
    await setInputs({ open: true });
    await tickAsync(5000);
    const shown = [words(element)];
    for (const state of ['placeholder', 'loading', 'complete', 'error'] as const) {
      await showDeferred(fixture, state);
      shown.push(words(element));
    }
    expect(shown).toEqual(['soon', 'soon', 'loading', 'map of Oslo no hotel', 'failed']);
  });

  it('reaches a later block by its index, and a nested one by its path', async () => {
    const { element, fixture } = await mountTrip();
    await showDeferred(fixture, 'complete');
    await showDeferred(fixture, 'complete', [0, 0]);
    await showDeferred(fixture, 'complete', 1);
    expect(words(element)).toBe('map of Oslo pinned hotel , notes');
  });

  it("reaches the block of a child, also on TestBed's own fixture", async () => {
    const deferBlockBehavior = DeferBlockBehavior.Manual;
    TestBed.configureTestingModule({ imports: [Tour], providers, deferBlockBehavior });
    await TestBed.compileComponents();
    const fixture = TestBed.createComponent(Tour);
    await showDeferred(fixture, 'complete', 1);
    expect(words(fixture.nativeElement)).toBe('map of Bern');
  });

  it('says what is wrong with a block or a state', async () => {
    const { fixture } = await mountTrip();
    const failure = async (state, which?) =>
      (await rejection(showDeferred(fixture, state, which))).message;

    expect(await failure('complete', [0, 0])).toContain('found no @defer block [0, 0]');
    expect(await failure('loading', 1)).toBe('The @defer block 1 has no @loading.');
    expect(await failure('done')).toContain('needs one of "placeholder", "loading"');
    expect(await failure('error', -1)).toContain('needs the index of a block');
    await showDeferred(fixture, 'complete');
    expect(await failure('loading')).toContain('cannot go from "complete" back to "loading"');
    expect(await failure('error', 2)).toContain('  0: complete\n  [0, 0]: placeholder\n  1: empty');
  });

  it('is refused where TestBed is instantiated with the other behaviour', async () => {
    await mount(Idle, { defer: 'manual' });
    await mount(Idle, { defer: 'manual' });
    expect((await rejection(mount(Idle, { defer: 'play' }))).message).toContain(
      "mount() cannot add defer: 'play': TestBed is already instantiated",
    );
    expect((await rejection(mount(Idle, { defer: 'auto' as never }))).message).toContain(
      "must be 'play' or 'manual'",
    );
  });
});

describe('the triggers of @defer, by default', () => {
  it('follow the clock and the inputs', async () => {
    mockClock();
    const { element, setInputs } = await mount(Trip, { providers });
    await tickAsync(499);
    await setInputs({ open: true });
    expect(words(element)).toBe('soon , notes');

    await tickAsync(1);
    await loaded();
    await tickAsync(250);
    expect(words(element)).toBe('map of Oslo no hotel , notes');
  });

  it('take idle time from the clock', async () => {
    mockClock();
    const { element } = await mount(Idle, { providers });
    expect(words(element)).toBe('');
    await tickAsync(50);
    expect(words(element)).toBe('idle');
  });
});

describe('a stub inside @defer', () => {
  for (const stubs of ['all', [CityMap, Pin]] as const) {
    it(`replaces what a block loads, with ${stubs === 'all' ? 'all' : 'a list'}`, async () => {
      const { element, fixture, stubsOf } = await mount(Trip, { defer: 'manual', stubs });
      expect(stubsOf(CityMap)).toEqual([]);
      await showDeferred(fixture, 'complete');
      await showDeferred(fixture, 'complete', [0, 0]);
      expect(words(element)).toBe('hotel');
      expect(stubsOf(CityMap).map((stub) => stub.inputs())).toEqual([{ city: 'Oslo' }]);
    });
  }

  it('replaces what a child loads in its first pass, for that mount alone', async () => {
    const stubbed = await mount(Tour, { stubs: [CityMap] });
    const real = await mount(Tour);
    await loaded();
    expect(stubbed.stubsOf(CityMap).map((stub) => stub.inputs().city)).toEqual(['Rome', 'Bern']);
    expect([words(stubbed.element), words(real.element)]).toEqual(['', 'map of Romemap of Bern']);
  });
});
