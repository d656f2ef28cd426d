// Each kind of advice is given for a test that really runs. The test is then edited as the advice says.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { build, SCRATCH } from '../cli/build';
import { JEST, workspace } from '../verify/angular-workspace';
import { makeProject } from '../workspace/project';

const COMPONENTS = `import { ChangeDetectionStrategy, ChangeDetectorRef, Component, inject, input, NgZone, signal } from '@angular/core';
import { throwError } from 'rxjs';

const changeDetection = ChangeDetectionStrategy.Default;

export interface Paged {
  wait(): number;
}

@Component({ template: '{{ heat }}', changeDetection })
export class Lamp {
  heat = 'cold';
  constructor() {
    setTimeout(() => (this.heat = 'warm'), 5000);
  }
}

@Component({ template: '{{ heat }}', changeDetection })
export class Stove {
  heat = 'cold';
  constructor() {
    setTimeout(() => (this.heat = 'hot'), 5000);
  }
}

@Component({ template: '{{ text }}', changeDetection })
export class Label {
  text = 'old';
}

@Component({ template: '{{ name() }}', changeDetection })
export class Badge {
  name = input.required<string>();
}

@Component({ template: '<input (input)="isValid.set(true)"><button [disabled]="!isValid()" (click)="isSent = true"></button>' })
export class SignIn {
  isValid = signal(true);
  isSent = false;
  ngOnInit() {
    Promise.resolve().then(() => this.isValid.set(false));
  }
}

@Component({ template: '{{ count() }}' })
export class Counter {
  count = signal(0);
}

@Component({ template: '' })
export class Feed {
  zone = inject(NgZone);
  ngOnInit() {
    if (this.zone.constructor !== NgZone) throwError(() => new Error('offline')).subscribe();
  }
}
`;

const IMPORTS = `import { ChangeDetectorRef, inject, NgZone } from '@angular/core';
import { fakeAsync, TestBed, tick, waitForAsync } from '@angular/core/testing';
import { Badge, Counter, Feed, Label, Lamp, type Paged, SignIn, Stove } from './components';
`;

const warmsUp = (component, text) => `fakeAsync(() => {
  const fixture = TestBed.createComponent(${component});
  fixture.detectChanges();
  tick(5000);
  fixture.detectChanges();
  expect(fixture.nativeElement.textContent).toBe('${text}');
})`;

/** `edits` turn the migrated spec into what the advice asks for. `component` does so for the components. */
const WITH_KEEP_GREEN = {
  constructor: {
    test: `fakeAsync(() => {
  class Page { constructor() { tick(1); } }
  new Page();
  expect(1).toBe(1);
})`,
    advice: 'Move the wait into a method or function that the test calls',
    edits: [
      ['constructor()', 'open()'],
      ['new Page();', 'new Page().open();'],
    ],
  },
  callback: {
    test: `fakeAsync(() => {
  setTimeout(() => tick(1));
  tick();
  expect(1).toBe(1);
})`,
    advice: "Move the wait out of the callback, into the test's body",
    edits: [['setTimeout(() => tick(1));', 'tick(1);']],
  },
  injection: {
    test: `fakeAsync(() => {
  TestBed.runInInjectionContext(() => { tick(1); expect(inject(NgZone)).toBeDefined(); });
})`,
    advice: 'Move the wait out of the callback, or this call ahead of it',
    edits: [
      [
        'tick(1); expect(inject(NgZone)).toBeDefined();',
        'expect(inject(NgZone)).toBeDefined(); tick(1);',
      ],
    ],
  },
  done: {
    test: `(done) => {
  fakeAsync(() => tick(1))();
  setTimeout(() => { expect(1).toBe(1); done(); });
}`,
    advice: 'Await a promise in place of calling done',
    edits: [
      ['(done) =>', 'async () =>'],
      [
        'setTimeout(() => { expect(1).toBe(1); done(); });',
        'await new Promise((resolve) => setTimeout(resolve)); expect(1).toBe(1);',
      ],
    ],
  },
  untraceable: {
    test: `fakeAsync(() => {
  const steps = new Map([['wait', () => tick(1)]]);
  steps.get('wait')!();
  expect(1).toBe(1);
})`,
    advice: 'Make it a named function that tests call directly',
    edits: [
      [`const steps = new Map([['wait', () => tick(1)]]);`, 'function wait() { tick(1); }'],
      [`steps.get('wait')!();`, 'wait();'],
    ],
  },
  signature: {
    test: `fakeAsync(() => {
  class List implements Paged { wait() { tick(1); return 1; } }
  expect(new List().wait()).toBe(1);
})`,
    advice: 'Let that type return a promise, or move the wait out',
    edits: [
      ['wait() { tick(1); return', 'wait() { return'],
      ['expect(new List()', 'tick(1); expect(new List()'],
    ],
  },
  promise: {
    test: `fakeAsync(() => {
  const waited = Promise.resolve().then(() => tick(1));
  tick();
  expect(waited).toBeDefined();
})`,
    advice: "Move the wait out of the promise's callback, into the test's body",
    edits: [['.then(() => tick(1));', ';\n  tick(1);']],
  },
  clock: {
    test: `fakeAsync(() => {
  jest.useFakeTimers();
  jest.advanceTimersByTime(1);
  jest.useRealTimers();
  expect(1).toBe(1);
})`,
    advice: 'Use one clock: tick() in its place',
    edits: [
      [/jest\.useFakeTimers\(\);[^]*RealTimers\(\);/, 'tick(1);'],
      ['fakeAsync, TestBed', '$&, tick'],
    ],
  },
  zones: {
    test: `() => {
  expect(TestBed.inject(NgZone).run(() => NgZone.isInAngularZone())).toBe(true);
}`,
    advice: 'Delete the test once the application is zoneless',
    edits: [[/[^]*/, `it('stands in', () => expect(1).toBe(1));\n`]],
  },
  'silent write, with a signal': {
    test: warmsUp('Lamp', 'warm'),
    advice: 'Keep it in a signal',
    component: [
      [
        `'{{ heat }}', changeDetection })\nexport class Lamp {\n  heat = 'cold'`,
        `'{{ heat() }}', changeDetection })\nexport class Lamp {\n  heat = signal('cold')`,
      ],
      [`(this.heat = 'warm')`, `this.heat.set('warm')`],
    ],
  },
  'silent write, with markForCheck': {
    test: warmsUp('Stove', 'hot'),
    advice: 'or call markForCheck() after changing it',
    component: [
      ['class Stove {', 'class Stove {\n  view = inject(ChangeDetectorRef);'],
      [`(this.heat = 'hot')`, `{ this.heat = 'hot'; this.view.markForCheck(); }`],
    ],
  },
  'unrendered view': {
    test: `fakeAsync(() => {
  const fixture = TestBed.createComponent(Counter);
  fixture.detectChanges();
  fixture.componentInstance.count.set(1);
  tick();
  expect(fixture.nativeElement.textContent).toBe('0');
})`,
    advice: 'Remove the marker, await settle() after each event or write that the next step',
    edits: [
      [/\/\/ Renders as.*\nlegacyRendering.*\n/, ''],
      ['legacyRendering', 'settle'],
      [
        /expect\(fixture.*/,
        `await settle();\n  expect(fixture.nativeElement.textContent).toBe('1');`,
      ],
    ],
  },
  'event in a helper': {
    test: `async () => {
  const fixture = TestBed.createComponent(SignIn);
  const signIn = () => {
    fixture.nativeElement.querySelector('input').dispatchEvent(new Event('input'));
    fixture.nativeElement.querySelector('button').click();
  };
  fixture.detectChanges();
  await new Promise((resolve) => setTimeout(resolve, 20));
  signIn();
  expect(fixture.componentInstance.isSent).toBe(true);
}`,
    advice: 'after each event or write that the next step depends on, also in helpers',
    edits: [
      [/\/\/ Renders as.*\nlegacyRendering.*\n/, ''],
      ['legacyRendering', 'settle'],
      ['signIn = () =>', 'signIn = async () =>'],
      [`new Event('input'));`, `new Event('input'));\n    await settle();`],
      ['  signIn();', '  await signIn();'],
    ],
  },
  'new error': {
    test: `async () => {
  TestBed.createComponent(Feed).detectChanges();
  await new Promise((resolve) => setTimeout(resolve, 5));
  expect(1).toBe(1);
}`,
    advice: 'If the test means to cause it, call allowError()',
    edits: [
      [/^/, `import { allowError } from 'zoneless-testing';\n`],
      ['TestBed.createComponent(Feed)', `allowError('offline');\n  $&`],
    ],
  },
};

/** Without `--keep-green` nothing is mended, so each difference has advice of its own. */
const WITH_VERIFY = {
  "the test's write": {
    test: `() => {
  const fixture = TestBed.createComponent(Label);
  fixture.detectChanges();
  eval('fixture.componentInstance.text = "new"');
  fixture.detectChanges();
  expect(fixture.nativeElement.textContent).toBe('new');
}`,
    advice: 'call fixture.componentRef.injector.get(ChangeDetectorRef).markForCheck()',
    edits: [
      [/eval.*/, '$&\n  fixture.componentRef.injector.get(ChangeDetectorRef).markForCheck();'],
    ],
  },
  'required input': {
    test: `fakeAsync(() => {
  const fixture = TestBed.createComponent(Badge);
  tick();
  fixture.componentRef.setInput('name', 'Ada');
  fixture.detectChanges();
  expect(fixture.nativeElement.textContent).toBe('Ada');
})`,
    advice: 'set inputs before the first await',
    edits: [[/( *await tick\(\);\n)(.*setInput.*\n)/, '$2$1']],
  },
  'nested render': {
    test: `() => {
  const [fixture, other] = [TestBed.createComponent(Label), TestBed.createComponent(Label)];
  Object.defineProperty(fixture.componentInstance, 'text', { get: () => (other.detectChanges(), 'new') });
  fixture.detectChanges();
  expect(other.nativeElement.textContent).toBe('old');
}`,
    advice: 'Call fixture.changeDetectorRef.detectChanges() there',
    edits: [['other.detectChanges()', 'other.changeDetectorRef.detectChanges()']],
  },
  'text of a TypeError': {
    test: `() => {
  class Cart { size = 1; }
  const write = () => { 'use strict'; Object.assign(Object.freeze(new Cart()), { size: 2 }); };
  expect(write).toThrow("Cannot assign to read only property 'size' of object '[object Object]'");
}`,
    advice: 'Match less of the text',
    edits: [[` of object '[object Object]'`, '']],
  },
};

const fileOf = (title) => `src/${title.replace(/\W+/g, '-')}.spec.ts`;

function projectWith(cases) {
  const specs = Object.entries(cases).map(([title, { test }]) => [
    fileOf(title),
    `${IMPORTS}\nit(${JSON.stringify(title)}, ${test});\n`,
  ]);
  const project = makeProject(
    {
      ...workspace('jest', undefined, JEST),
      'node_modules/zoneless-testing/README.md': '',
      'src/components.ts': COMPONENTS,
      'src/steady.spec.ts': `it('passes', () => expect(1).toBe(1));\n`,
      ...Object.fromEntries(specs),
    },
    SCRATCH,
  );
  const migrate = (...flags) => {
    const args = [build.bin, 'migrate', '--verify', 'jest -i', '--json', ...flags];
    const { stdout } = spawnSync(process.execPath, args, { cwd: project.root, encoding: 'utf8' });
    const result = JSON.parse(stdout);
    if (result.verification.logs) rmSync(result.verification.logs, { recursive: true });
    return result;
  };
  const edit = (file, edits = []) => {
    for (const [from, to] of edits) {
      expect(project.read(file)).toMatch(from);
      project.write({ [file]: project.read(file).replace(from, to) });
    }
  };
  const followAdvice = () => {
    for (const [title, { edits, component }] of Object.entries(cases)) {
      edit(fileOf(title), edits);
      edit('src/components.ts', component);
    }
  };
  const expectedAdvice = Object.fromEntries(
    Object.entries(cases).map(([title, { advice }]) => [title, expect.stringContaining(advice)]),
  );
  return { project, migrate, followAdvice, expectedAdvice };
}

describe('following the advice', () => {
  it('of --keep-green frees each marked test, and takes zone.js out', () => {
    const { project, migrate, followAdvice, expectedAdvice } = projectWith(WITH_KEEP_GREEN);
    const { legacy, held } = migrate('--keep-green').keepGreen;
    const given = [...legacy, ...held].map(({ name, advice }) => [name, advice]);
    expect(Object.fromEntries(given)).toEqual(expectedAdvice);

    followAdvice();
    const tests = given.length + 1;
    expect(migrate('--keep-green')).toMatchObject({
      exitCode: 0,
      verification: { after: { passed: tests, failed: 0 } },
      keepGreen: { migrated: tests, zoneLoaded: { tests: 0 }, legacy: [], held: [] },
    });
    expect(Object.values(project.snapshot()).join()).not.toMatch(/keepOnZone|legacyRendering/);
  }, 900_000);

  it('of --verify makes each changed test pass again', () => {
    const { migrate, followAdvice, expectedAdvice } = projectWith(WITH_VERIFY);
    const { differences } = migrate().verification;
    const given = differences.map(({ name, cause }) => [name, cause]);
    expect(Object.fromEntries(given)).toEqual(expectedAdvice);

    followAdvice();
    expect(migrate().verification).toMatchObject({
      status: 'same',
      after: { passed: given.length + 1, failed: 0 },
    });
  }, 900_000);
});
