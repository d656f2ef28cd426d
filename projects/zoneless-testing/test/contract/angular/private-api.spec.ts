import { NgClass, NgForOf, NgStyle } from '@angular/common';
import * as core from '@angular/core';
import { ApplicationRef, Component, Directive, input, VERSION } from '@angular/core';
import { getTestBed, TestBed } from '@angular/core/testing';
import { By } from '@angular/platform-browser';
import {
  _beginTest,
  configureZonelessTesting,
  mockClock,
  mount,
  provideZonelessTesting,
  setInputs,
  settle,
  whenStable,
} from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { rejection, thrown } from '../../support/errors';

@Component({
  selector: 'test-name',
  template: `
    <button [ngClass]="none" [ngStyle]="{}">{{ name() }}</button>
    <hr *ngFor="let each of none" />
  `,
  imports: [NgClass, NgForOf, NgStyle],
})
class Name {
  readonly name = input('');
  readonly none = [];
}

@Directive({ selector: '[testMark]' })
class Mark {
  readonly testMark = input('');
}

const exported = (name) => Reflect.get(core, `\u0275${name}`);
const definitionOfMark = () => Reflect.get(Mark, '\u0275dir');

function createFixture() {
  TestBed.configureTestingModule({ providers: [provideZonelessTesting()] });
  return TestBed.createComponent(Name);
}

/** Runs `use` on an Angular that lacks `member`, which this one must have. */
async function without(object, member, use) {
  let owner = object;
  while (owner && !Object.hasOwn(owner, member)) owner = Object.getPrototypeOf(owner);
  if (!owner) throw new Error(`Angular ${VERSION.full} has no ${member}.`);
  const descriptor = Object.getOwnPropertyDescriptor(owner, member)!;
  delete owner[member];
  try {
    return await use();
  } finally {
    Object.defineProperty(owner, member, descriptor);
  }
}

const directive = (type) => (fixture) =>
  fixture.debugElement.queryAllNodes(By.directive(type))[0].injector.get(type);
const mountMark = () => mount(Mark, { inputs: { testMark: 'a' } });
const click = (fixture) => new PageObject(fixture).byCss('button').click();
const setName = (fixture) => setInputs<Name>(fixture, { name: 'a' });

/** Where each private member lives, and a call that needs it. Other specs check what it does. */
const NEEDS: [members: string, owner: (fixture) => object, use: (fixture) => Promise<unknown>][] = [
  [
    'pendingRenderTaskId useMicrotaskScheduler notify tick cleanup',
    () => TestBed.inject(exported('ChangeDetectionScheduler')),
    () => settle(),
  ],
  ['pendingTasks', () => TestBed.inject(exported('PendingTasksInternal')), () => whenStable()],
  ['_testModuleRef', getTestBed, () => settle()],
  [
    '_activeFixtures _instanceTeardownOptions _instanceErrorOnUnknownElementsOption ' +
      '_instanceErrorOnUnknownPropertiesOption _previousErrorOnUnknownElementsOption ' +
      '_previousErrorOnUnknownPropertiesOption',
    getTestBed,
    mountMark,
  ],
  [
    'imports declarations providers testModuleType deferBlockBehavior rethrowApplicationTickErrors',
    () => Reflect.get(getTestBed(), 'compiler'),
    mountMark,
  ],
  ['inputs outputs selectors hostDirectives setInput', definitionOfMark, mountMark],
  ['autoDetect zonelessEnabled _isDestroyed', (fixture) => fixture, settle],
  ['appErrorHandler', (fixture) => fixture, click],
  ['previousInputValues _hasInputBindings', (fixture) => fixture.componentRef, setName],
  ['exhaustive', (fixture) => fixture.componentRef.hostView, () => settle()],
  ['checkGlobalCompilationFinished', getTestBed, async () => _beginTest()],
  ['_ngForOf _viewContainer', directive(NgForOf), () => settle()],
  ['initialClasses rawClass stateMap', directive(NgClass), () => settle()],
  ['_ngStyle _differ', directive(NgStyle), () => settle()],
];

describe("Angular's private API", () => {
  const expectClearError = (error) => {
    expect(error.message).toMatch(/^zoneless-testing needs \S/);
    expect(error.message).toContain(`which Angular ${VERSION.full} does not have. Update`);
  };

  for (const [members, ownerIn, use] of NEEDS) {
    for (const member of members.split(' ')) {
      it(`has ${member}, and its absence is an error`, async () => {
        const fixture = createFixture();
        // Angular itself must not meet the gap.
        await fixture.whenStable();
        const attempt = () => rejection((async () => use(fixture))());
        expectClearError(await without(ownerIn(fixture), member, attempt));
      });
    }
  }

  it('has allViews, and its absence is an error', async () => {
    await settle(createFixture());
    const attempt = () => rejection(settle());
    expectClearError(await without(TestBed.inject(ApplicationRef), 'allViews', attempt));
  });

  it('has the compiler of TestBed, and its absence is an error', async () => {
    const testBed = getTestBed();
    configureZonelessTesting({ providers: [] })();
    const attempt = () => rejection((async () => configureZonelessTesting({ providers: [] }))());
    expectClearError(
      await without(testBed, 'compiler', () => without(testBed, 'compiler', attempt)),
    );
  });

  it('races a timer that the library knows, and another is an error', async () => {
    TestBed.configureTestingModule({ providers: [provideZonelessTesting()] });
    const scheduler = TestBed.inject<{ notify }>(exported('ChangeDetectionScheduler'));
    scheduler.notify = () => setTimeout(() => {});
    mockClock();
    await settle();
    const error = thrown(() => scheduler.notify(0));
    expectClearError(error);
    expect(error.message).toContain('scheduleCallbackWithRafRace in its known form');
  });

  it('has the exports that the library imports', () => {
    const names =
      'ChangeDetectionScheduler PendingTasksInternal ResourceImpl SIGNAL depsTracker ' +
      'getAsyncClassMetadataFn transitiveScopesFor';
    expect(names.split(' ').filter((name) => !exported(name))).toEqual([]);
  });
});
