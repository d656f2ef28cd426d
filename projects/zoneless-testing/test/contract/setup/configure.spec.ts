import { InjectionToken, PendingTasks } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  configureZonelessTesting,
  mockClock,
  provideZonelessTesting,
  whenStable,
} from 'zoneless-testing';
import { rejection, thrown } from '../../support/errors';

const LOCALE = new InjectionToken<string>('locale');
const PLUGINS = new InjectionToken<string[]>('plugins');

const team = {
  providers: [
    provideZonelessTesting(),
    { provide: LOCALE, useValue: 'de' },
    { provide: PLUGINS, useValue: 'audit', multi: true },
  ],
  timeout: 15,
  clock: { now: 5000 },
};

describe('configureZonelessTesting', () => {
  let undo;
  beforeAll(() => void (undo = configureZonelessTesting(team)));
  afterAll(() => undo());

  it('gives its providers to a spec that configures nothing, also after a reset', () => {
    expect(TestBed.inject(LOCALE)).toBe('de');
    TestBed.resetTestingModule();
    expect(TestBed.inject(LOCALE)).toBe('de');
  });

  it("lets a spec's providers win", () => {
    TestBed.configureTestingModule({ providers: [{ provide: LOCALE, useValue: 'fr' }] });
    expect(TestBed.inject(LOCALE)).toBe('fr');
  });

  it('adds its providers once, though a setup file may run for each spec file', () => {
    configureZonelessTesting(team);
    TestBed.configureTestingModule({}).configureTestingModule({});
    expect(TestBed.inject(PLUGINS)).toEqual(['audit']);
  });

  it('sets the timeout, which a call can override', async () => {
    TestBed.inject(PendingTasks).add();
    expect((await rejection(whenStable())).message).toContain('after 15 ms');
    expect((await rejection(whenStable(undefined, { timeout: 5 }))).message).toContain(
      'after 5 ms',
    );
  });

  it("sets the clock's defaults, which a call can override", () => {
    const clock = mockClock();
    expect(clock.now()).toBe(5000);
    clock.restore();
    expect(mockClock({ now: 7 }).now()).toBe(7);
  });

  it('keeps what a later call does not name', () => {
    const undoInner = configureZonelessTesting({ clock: { now: 9 } });
    expect([mockClock().now(), TestBed.inject(LOCALE)]).toEqual([9, 'de']);
    undoInner();
  });

  it('refuses a bad configuration, and applies none of it', () => {
    const messageFor = (config) =>
      thrown(() => configureZonelessTesting({ clock: { now: 1 }, ...config })).message;
    expect(messageFor({ provider: [] })).toContain('has no option "provider". It has: providers,');
    expect(messageFor({ providers: provideZonelessTesting() })).toContain('must be an array');
    expect(messageFor({ timeout: '5s' })).toContain('but got "5s"');
    expect(messageFor({ testIdAttribute: 'a]' })).toContain('must be a name such as "data-qa"');
    expect(messageFor({ clock: { driver: 'x' } })).toContain('must be "builtin" or "runner"');
    expect(mockClock().now()).toBe(5000);
  });
});
