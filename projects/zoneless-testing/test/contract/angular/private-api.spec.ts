import { NgClass, NgForOf, NgStyle } from '@angular/common';
import { HttpClient, HttpHandler, provideHttpClient } from '@angular/common/http';
import { provideHttpClientTesting } from '@angular/common/http/testing';
import * as core from '@angular/core';
import { ApplicationRef, Component, Directive, input, PendingTasks, VERSION } from '@angular/core';
import { getTestBed, TestBed } from '@angular/core/testing';
import { By } from '@angular/platform-browser';
import {
  _runner,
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
import { check } from '../matchers/check';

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

@Component({ selector: 'test-required', template: '' })
class Required {
  readonly id = input.required<string>();
}

const exported = (name) => Reflect.get(core, `\u0275${name}`);
const definitionOfMark = () => Reflect.get(Mark, '\u0275dir');

function createFixture() {
  TestBed.configureTestingModule({
    providers: [provideZonelessTesting(), provideHttpClient(), provideHttpClientTesting()],
  });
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
  ['_testModuleRef', getTestBed, () => settle()],
  [
    '_activeFixtures _instanceTeardownOptions _instanceErrorOnUnknownElementsOption ' +
      '_instanceErrorOnUnknownPropertiesOption _previousErrorOnUnknownElementsOption ' +
      '_previousErrorOnUnknownPropertiesOption',
    getTestBed,
    mountMark,
  ],
  [
    'imports declarations providers testModuleType deferBlockBehavior rethrowApplicationTickErrors ' +
      'resolvers hasProviderOverrides getOverriddenProviders',
    () => Reflect.get(getTestBed(), 'compiler'),
    mountMark,
  ],
  ...(Number(VERSION.major) > 20
    ? ([
        ['_instanceInferTagName', getTestBed, mountMark],
        ['animationsEnabled', () => Reflect.get(getTestBed(), 'compiler'), mountMark],
      ] as typeof NEEDS)
    : []),
  ['inputs outputs selectors standalone hostDirectives setInput', definitionOfMark, mountMark],
  ['autoDetect zonelessEnabled _isDestroyed', (fixture) => fixture, settle],
  ['appErrorHandler', (fixture) => fixture, click],
  ['previousInputValues _hasInputBindings', (fixture) => fixture.componentRef, setName],
  ['exhaustive', (fixture) => fixture.componentRef.hostView, () => settle()],
  ['checkGlobalCompilationFinished', getTestBed, async () => _runner.openScope('first')],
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

  it('compares bindings with Object.is, and another way is an error', async () => {
    await settle(createFixture());
    const descriptor = Object.getOwnPropertyDescriptor(Object, 'is')!;
    // As if Angular had kept a reference of its own, which no patch reaches.
    const is = (a, b) => descriptor.value(a, b);
    Object.defineProperty(Object, 'is', { get: () => is, set: () => {} });
    const error = await rejection(settle()).finally(() =>
      Object.defineProperty(Object, 'is', descriptor),
    );
    expectClearError(error);
    expect(error.message).toContain('bindings that are compared with Object.is');
  });

  it('has the records of an injector, and their absence is an error', async () => {
    const fixture = createFixture();
    await settle();
    const moduleRef = Reflect.get(getTestBed(), '_testModuleRef');
    const { injector } = moduleRef;
    // Angular cannot do without them, so only the library gets to see the gap.
    const lacking = { get: injector.get.bind(injector) };
    Object.defineProperty(moduleRef, 'injector', { value: lacking, configurable: true });
    const error = await rejection(click(fixture)).finally(() => delete moduleRef.injector);
    expectClearError(error);
    expect(error.message).toContain('the records of an injector');
  });

  it('has the node of an input signal, without which a missing input still shows', async () => {
    createFixture();
    const fixture = TestBed.createComponent(Required);
    const node = fixture.componentInstance.id[exported('SIGNAL')];
    await without(node, 'applyValueToInputSignal', async () => {
      const { message } = thrown(() => check(fixture).toHaveRequiredInputsSet());
      expect(message).toContain('nothing has set the required input "id"');
      const read = () => fixture.componentInstance.id();
      expectClearError(thrown(() => check(read).toThrowRequiredInputError('id')));
    });
  });

  describe('that names what blocks', () => {
    const lastLineOfReport = async () => {
      TestBed.inject(PendingTasks).add();
      const { message } = await rejection(whenStable(undefined, { timeout: 0 }));
      expect(message).toMatch(/^whenStable\(\) gave up/);
      // The very last is the link to the manual.
      return message.split('\n').at(-2);
    };
    const lacks = (what) =>
      `zoneless-testing needs ${what}, which Angular ${VERSION.full} does not have. Update`;

    it('has the pendingTasks of the HTTP handler, and a report tells of their absence', async () => {
      createFixture();
      const handler = TestBed.inject(HttpHandler);
      expect(await lastLineOfReport()).toMatch(/^Finish it/);
      const line = await without(handler, 'pendingTasks', () => {
        TestBed.inject(HttpClient).get('/api').subscribe();
        return lastLineOfReport();
      });
      expect(line).toMatch(/^Requests are not listed, because the HttpHandler of this test is/);
      expect(line).toContain(lacks('HttpHandler.pendingTasks'));
    });

    it("says that a spec's own HTTP handler is not followed", async () => {
      class OwnHandler {
        handle() {}
      }
      TestBed.configureTestingModule({
        providers: [provideZonelessTesting(), { provide: HttpHandler, useClass: OwnHandler }],
      });
      TestBed.inject(HttpHandler);
      expect(await lastLineOfReport()).toContain(
        'the HttpHandler of this test is OwnHandler. Unless the spec provides that one, ',
      );
    });

    it('has the loadEffect of a resource, and a report tells of its absence', async () => {
      createFixture();
      const line = await without(
        exported('ResourceImpl').prototype,
        'loadEffect',
        lastLineOfReport,
      );
      expect(line).toMatch(
        /^Resources are listed as pending tasks, because zoneless-testing needs/,
      );
      expect(line).toContain(lacks('ResourceImpl.loadEffect'));
    });
  });

  // Without it, the library only takes call stacks that it has no use for.
  it('has the taskService of the scheduler', () => {
    createFixture();
    const scheduler = TestBed.inject<{ taskService }>(exported('ChangeDetectionScheduler'));
    expect(scheduler.taskService instanceof exported('PendingTasksInternal')).toBe(true);
  });

  it("leaves the scheduler every member of its taskService, and that service's own shape", async () => {
    await settle(createFixture());
    const service = TestBed.inject<{ has }>(exported('PendingTasksInternal'));
    const { taskService } = TestBed.inject<{ taskService }>(exported('ChangeDetectionScheduler'));
    const task = taskService.add();
    expect([service.has(task), taskService.has(task)]).toEqual([true, true]);
    taskService.remove(task);
    expect([service.has(task), taskService.has(task)]).toEqual([false, false]);
    expect(Object.getPrototypeOf(taskService) === service).toBe(false);
    expect(Object.getPrototypeOf(taskService).has).toBeUndefined();
  });
});
