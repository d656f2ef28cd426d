// @vitest-environment jsdom
// A bundler refuses a missing export, so the contract suite cannot take one away. Jest reads it as undefined.
import '@angular/compiler';
import * as core from '@angular/core';
import * as signals from '@angular/core/primitives/signals';
import { TestBed } from '@angular/core/testing';
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';

const CORE = '@angular/core';
const SIGNALS = '@angular/core/primitives/signals';
const MODULES = { [CORE]: core, [SIGNALS]: signals };

TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting());

class Badge {
  readonly count = core.input(0);
}
core.Input({ isSignal: true } as core.Input)(Badge.prototype, 'count');
core.Component({ selector: 'test-badge', template: '{{ count() }}' })(Badge);

/** Loads the library anew on an Angular with these changes, and gives the text that it renders. */
async function useLibrary(module, changes) {
  vi.resetModules();
  vi.doMock(module, () => ({ ...MODULES[module], ...changes }));
  const { mount, probeRequiredInputs, provideZonelessTesting, showDeferred } =
    await import('../../../src/public-api');
  await probeRequiredInputs(Badge, { count: 1 });
  const providers = [provideZonelessTesting()];
  const { element } = await mount(Badge, { inputs: { count: 2 }, providers, defer: 'manual' });
  const { fixture } = await mount('@defer {<test-badge />}', { stubs: [Badge], defer: 'manual' });
  await showDeferred(fixture, 'complete');
  return element.textContent;
}

const lacks = (what) =>
  `zoneless-testing needs ${what}, which Angular ${core.VERSION.full} does not have. Update`;

// Each load warns of the one before.
beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}));

afterEach(() => {
  TestBed.resetTestingModule();
  Object.keys(MODULES).forEach((module) => vi.doUnmock(module));
});

it('renders while Angular has every export', async () => {
  expect(await useLibrary(CORE, {})).toBe('2');
});

it.each([
  ['ɵChangeDetectionScheduler', CORE],
  ['ɵDEFER_BLOCK_CONFIG', CORE],
  ['ɵPendingTasksInternal', CORE],
  ['ɵResourceImpl', CORE],
  ['ɵSIGNAL', CORE],
  ['ɵdepsTracker', CORE],
  ['ɵgetAsyncClassMetadataFn', CORE],
  ['ɵgetDeferBlocks', CORE],
  ['ɵrenderDeferBlockState', CORE],
  ['ɵtriggerResourceLoading', CORE],
  ['ɵɵProvidersFeature', CORE],
  ['ɵtransitiveScopesFor', CORE],
  ['ɵɵgetCurrentView', CORE],
  ['setPostSignalSetFn', SIGNALS],
])('names the missing export %s', async (name, module) => {
  await expect(useLibrary(module, { [name]: undefined })).rejects.toThrow(lacks(name));
});

it('says that the layout of a view has changed', async () => {
  const shifted = () => {
    const view = core.ɵɵgetCurrentView() as unknown as unknown[] | null;
    return view && [null, ...view];
  };
  await expect(useLibrary(CORE, { ɵɵgetCurrentView: shifted })).rejects.toThrow(
    lacks('the layout of a view'),
  );
});
