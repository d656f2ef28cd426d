// @vitest-environment jsdom
// Only here can an export be taken away: the other suites bundle Angular.
import '@angular/compiler';
import * as core from '@angular/core';
import * as signals from '@angular/core/primitives/signals';
import { TestBed } from '@angular/core/testing';
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
import { globSync, readFileSync } from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';

const CORE = '@angular/core';
const SIGNALS = '@angular/core/primitives/signals';
const MODULES = { [CORE]: core, [SIGNALS]: signals };

const SOURCES = globSync('projects/zoneless-testing/**/*.ts')
  .filter((file) => !/[\\/](test|migrate|schematics|eslint)[\\/]/.test(file))
  .map((file) => readFileSync(file, 'utf8'));

TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting());

class Badge {
  readonly count = core.input(0);
  label = '';
}
core.Input({ isSignal: true } as core.Input)(Badge.prototype, 'count');
core.Component({ selector: 'test-badge', template: '{{ count() }}{{ label }}' })(Badge);

const messageOf = (promise) => promise.then(String, ({ message }) => message);

/** Each uses one feature, and throws unless that works. */
const FEATURES = {
  async clock({ mockClock, tickAsync }) {
    using clock = mockClock({ now: 0 });
    await tickAsync(5);
    expect(clock.now()).toBe(5);
  },
  async mount({ mount }) {
    const { element } = await mount(Badge, { inputs: { count: 2 } });
    expect(element.textContent).toBe('2');
  },
  async probe({ probeRequiredInputs }) {
    expect(await probeRequiredInputs(Badge, { count: 1 })).toEqual([]);
  },
  async stubs({ mount }) {
    const { element } = await mount('<test-badge />', { imports: [Badge], stubs: [Badge] });
    expect(element.textContent).toBe('');
  },
  async defer({ mount, showDeferred }) {
    await mount('', { defer: 'manual' });
    const { fixture, element } = await mount('@defer {shown}', { defer: 'manual' });
    await showDeferred(fixture, 'complete');
    expect(element.textContent).toBe('shown');
  },
  async staleViews({ provideZonelessTesting, settle }) {
    TestBed.configureTestingModule({ providers: [provideZonelessTesting()] });
    const { componentInstance } = TestBed.createComponent(Badge);
    await settle();
    componentInstance.label = 'new';
    expect(await messageOf(settle())).toContain('found a stale view');
  },
  async whenStable({ whenStable }) {
    const finish = TestBed.inject(core.PendingTasks).add();
    const blocked = await messageOf(whenStable(undefined, { timeout: 0 }));
    finish();
    await whenStable();
    expect(blocked).toContain('a pending task');
  },
  async trackTimers({ trackTimers }) {
    trackTimers();
    const application = TestBed.inject(core.ApplicationRef);
    let hasFired = false;
    setTimeout(() => (hasFired = true), 5);
    await application.whenStable();
    expect(hasFired).toBe(true);
  },
};

/** Loads the library anew on an Angular with these changes. Gives each feature's error, and the warnings. */
async function tryFeatures(module, changes) {
  vi.resetModules();
  vi.doMock(module, () => ({ ...MODULES[module], ...changes }));
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const library = await import('../../../src/public-api');
  // Each load warns of the one before.
  warn.mockClear();
  library._runner.followDeferredChunks();
  const errors: Record<string, string> = {};
  for (const [feature, use] of Object.entries(FEATURES)) {
    await use(library).catch(({ message }) => (errors[feature] = message));
    TestBed.resetTestingModule();
  }
  return { errors, warnings: warn.mock.calls.flat() };
}

const lacks = (what) =>
  `zoneless-testing needs ${what}, which Angular ${core.VERSION.full} does not have. Update ` +
  'zoneless-testing, or use a version of Angular that is known to work: 20.0 to 22.3.';

afterEach(() => Object.keys(MODULES).forEach((module) => vi.doUnmock(module)));

it('imports no private name, which a bundler would refuse once it is gone', () => {
  const imports = SOURCES.flatMap((text) => text.match(/^import (?!type )[^;]*;/gm) ?? []);
  expect(imports.length).toBeGreaterThan(100);
  const isPrivate = (text) => /(?<!type )(?<!ɵ)ɵ|\}.*primitives/.test(text);
  expect(imports.filter(isPrivate)).toEqual([]);
});

it('has every feature while Angular has every export', async () => {
  expect(await tryFeatures(CORE, {})).toEqual({ errors: {}, warnings: [] });
});

/** The features that go with each name. `warning` stands for one that a passing test can do without. */
const LOST = {
  ɵChangeDetectionScheduler: 'mount probe stubs defer staleViews whenStable',
  ɵDEFER_BLOCK_CONFIG: 'defer',
  ɵDEFER_BLOCK_DEPENDENCY_INTERCEPTOR: 'warning',
  ɵINTERNAL_APPLICATION_ERROR_HANDLER: '',
  ɵNO_CHANGE: '',
  ɵNoopNgZone: '',
  ɵPendingTasksInternal: 'trackTimers',
  ɵResourceImpl: '',
  ɵViewRef: '',
  ɵZONELESS_ENABLED: '',
  ɵdepsTracker: '',
  ɵgetAsyncClassMetadataFn: '',
  ɵgetDeferBlocks: 'defer',
  ɵrenderDeferBlockState: 'defer',
  ɵtriggerResourceLoading: 'defer',
  ɵɵProvidersFeature: 'stubs',
  ɵɵgetCurrentView: 'staleViews',
  getActiveConsumer: '',
  setPostSignalSetFn: 'warning',
};

it('has a row here for each name that the library looks up', () => {
  const quoted = SOURCES.flatMap((text) => Array.from(text.matchAll(/'([ɵ\w]+)'/g), ([, n]) => n));
  const isPrivate = (name) =>
    name.startsWith('ɵ') ? name in core : name in signals && !(name in core);
  expect([...new Set(quoted.filter(isPrivate))].sort()).toEqual(Object.keys(LOST).sort());
});

it.each(Object.entries(LOST))('without %s, loses only: %s', async (name, lost) => {
  const module = name.startsWith('ɵ') ? CORE : SIGNALS;
  const { errors, warnings } = await tryFeatures(module, { [name]: undefined });
  expect([...Object.keys(errors), ...warnings.map(() => 'warning')].join(' ')).toBe(lost);
  for (const message of [...Object.values(errors), ...warnings]) {
    expect(message).toContain(`${lacks(name)} Only `);
  }
});

it('says that the layout of a view has changed', async () => {
  const shifted = () => {
    const view = core.ɵɵgetCurrentView() as unknown as unknown[] | null;
    return view && [null, ...view];
  };
  const { errors } = await tryFeatures(CORE, { ɵɵgetCurrentView: shifted });
  expect(errors['staleViews']).toContain(lacks('the layout of a view'));
});
