import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { differences, runVerdicts, TYPES, workspaceFor } from './support/verdicts';
import { compileErrors } from './support/workspace';

const shapes = fileURLToPath(new URL('shapes', import.meta.url));
const kept = fileURLToPath(new URL('kept', import.meta.url));
const left = fileURLToPath(new URL('left', import.meta.url));

const IMPORT = `import { fakeAsync, tick } from '@angular/core/testing';
const explode = () => setTimeout(() => { throw new TypeError('boom'); });`;
const TABLE = `${IMPORT}
describe('tables', () => {
  it.each([10, 20])('it.each of %d', fakeAsync((ms: number) => {
    explode();
    expect(() => tick(ms)).toThrow(/bo+m/);
  }));
});`;
// On Vitest all tests share one zone, and whether zone.js waits for these depends on their order.
const REAL_TIMERS = `import { waitForAsync } from '@angular/core/testing';
describe('waitForAsync', () => {
  it('with assertions in callbacks', waitForAsync(() => {
    setTimeout(() => expect(1).toBe(1), 5);
    new Promise((resolve) => setTimeout(resolve, 10, 1)).then((value) => expect(value).toBe(1));
  }));
  it('fails: in a timer', waitForAsync(() => {
    setTimeout(() => expect(1).toBe(2), 5);
  }));
});
`;
const FIXTURE_IN_HOOK = `import { ChangeDetectionStrategy, Component, provideZoneChangeDetection } from '@angular/core';
import { ComponentFixture, TestBed, waitForAsync } from '@angular/core/testing';
@Component({ changeDetection: ChangeDetectionStrategy.Eager, template: '{{ greeting }}' })
class Greeter {
  name = 'nobody';
  greeting = '';
  ngOnInit() {
    this.greeting = 'Hello ' + this.name;
  }
}
describe('a fixture that a waitForAsync hook makes', () => {
  let fixture: ComponentFixture<Greeter>;
  const providers = () => [provideZoneChangeDetection()];
  beforeEach(waitForAsync(() => {
    const all = providers();
    TestBed.configureTestingModule({ providers: all });
    fixture = TestBed.createComponent(Greeter);
  }));
  it('is first rendered after the write of its test', () => {
    fixture.componentInstance.name = 'Ada';
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toBe('Hello Ada');
  });
});
`;
// Only Karma's build turns the CDK's native `await` into promises that zone.js sees.
const HARNESS_IN_FAKE_ASYNC = `import { ComponentHarness } from '@angular/cdk/testing';
import { TestbedHarnessEnvironment } from '@angular/cdk/testing/testbed';
import { Component, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
@Component({ template: '<b (click)="ring()">{{ rings() }}</b>' })
class Bell {
  rings = signal(0);
  ring() { setTimeout(() => this.rings.set(1), 60_000); }
}
class BellHarness extends ComponentHarness { static hostSelector = 'b'; }
describe('a harness', () => {
  it('runs the timers inside fakeAsync', fakeAsync(async () => {
    const loader = TestbedHarnessEnvironment.loader(TestBed.createComponent(Bell));
    const bell = await (await loader.getHarness(BellHarness)).host();
    await bell.click();
    expect(await bell.text()).toBe('1');
  }));
  it('finishes a call that is not awaited', fakeAsync(async () => {
    const loader = TestbedHarnessEnvironment.loader(TestBed.createComponent(Bell));
    const bell = await loader.getHarness(BellHarness);
    (await bell.host())?.click();
    tick(60_000);
    expect(await (await bell.host()).text()).toBe('1');
  }));
  it('finishes a chain that is not awaited', fakeAsync(() => {
    const fixture = TestBed.createComponent(Bell);
    TestbedHarnessEnvironment.loader(fixture).getHarness(BellHarness).then((bell) => bell.host()).then((bell) => bell.click());
    tick(60_000);
    expect(fixture.componentInstance.rings()).toBe(1);
  }));
});
`;
/** Shapes that only some runners have. */
const OWN_SHAPES = {
  jest: REAL_TIMERS + TABLE,
  vitest: TABLE,
  karma: `${REAL_TIMERS}${IMPORT}
${HARNESS_IN_FAKE_ASYNC}
describe('Jasmine', () => {
  it('fails: in a then of waitForAsync', waitForAsync(() => {
    new Promise((resolve) => setTimeout(resolve, 5, 1)).then((value) => expect(value).toBe(2));
  }));
  beforeEach(function (this: { ms: number }) { this.ms = 5; });
  it('toThrowError, withContext and this', fakeAsync(function (this: { ms: number }) {
    explode();
    expect(() => tick(this.ms)).withContext('why').toThrowError(TypeError, /bo+m/);
    expect(() => tick()).not.toThrowError();
    explode();
    expect(() => tick()).toThrowMatching((error) => error.message === 'boom');
  }));
  it('fails: toThrowMatching', fakeAsync(() => {
    explode();
    expect(() => tick()).toThrowMatching((error) => error.message === 'other');
  }));
});`,
};

const MODES = [{}, { whenStable: true }, { whenStable: true, verified: true }];

// A title says what to expect: `fails:` before and after, `stale:` only after, any other never.
describe.each(['karma', 'jest', 'vitest'])('every shape on %s', (runner) => {
  const fresh = () => {
    const workspace = workspaceFor(runner, {
      'own.spec.ts': OWN_SHAPES[runner],
      ...(runner !== 'vitest' && { 'hook.spec.ts': FIXTURE_IN_HOOK }),
    }).copy(shapes);
    // On Vitest zone.js does not render this one at once, and the migration must not make it pass.
    const hosts = workspace
      .read('hosts.spec.ts')
      .replace(/(?=with ComponentFixtureAutoDetect)/, 'fails: ');
    if (runner === 'vitest') workspace.write({ 'hosts.spec.ts': hosts });
    return workspace;
  };
  const isStale = ([title]) => title.startsWith('stale:');
  const others = (verdicts) => new Map([...verdicts].filter((entry) => !isStale(entry)));
  const againstTitle = (verdicts) =>
    [...verdicts].filter(([title, { passed }]) => passed === title.startsWith('fails:'));
  let before, inPart, inPartPlan, migrated, plans, secondPlans, errors, after, dropped;

  beforeAll(() => {
    const partial = workspaceFor(runner).copy(kept);
    inPartPlan = partial.migrate();
    [before, inPart] = runVerdicts(runner, [fresh(), partial], { zone: true });
    migrated = MODES.map(fresh);
    plans = MODES.map((mode, index) => migrated[index].migrate(mode));
    secondPlans = MODES.map((mode, index) => migrated[index].plan(mode));
    const forced = workspaceFor(runner).copy(left);
    forced.migrate({ dropZone: true });
    expect(forced.plan({ dropZone: true }).changes).toEqual([]);
    errors = compileErrors([...migrated, partial, forced], TYPES[runner]);
    [dropped, ...after] = runVerdicts(runner, [forced, ...migrated], { zone: false });
  }, 600_000);

  it('behaves on zone.js as its title says', () => {
    expect(before.size).toBeGreaterThan(60);
    expect(againstTitle(before)).toEqual([]);
  });

  it('compiles', () => {
    expect(errors).toEqual([]);
  });

  it('goes on working where it has to stay on zone.js', () => {
    expect(inPartPlan.counts.fakeAsync).toBe(1);
    expect(inPartPlan.findings.map(({ kind }) => kind)).toEqual([
      'unawaited-callback',
      'shares-code',
      'about-zones',
    ]);
    expect(inPart.size).toBe(4);
    expect(againstTitle(inPart)).toEqual([]);
  });

  it('fails alone where zone.js is dropped from under it', () => {
    expect(dropped.size).toBe(4);
    expect(againstTitle(dropped)).toEqual([]);
  });

  describe.each(MODES)('with %j', (mode) => {
    const index = MODES.indexOf(mode);

    it('is converted, in test code alone, and once', () => {
      const { findings, remainingTies, changes } = plans[index];
      expect(findings.filter(({ severity }) => severity === 'manual')).toEqual([]);
      expect(remainingTies).toEqual([]);
      expect(changes.map(({ path }) => migrated[index].name(path))).not.toContain('app/widgets.ts');
      expect(secondPlans[index].changes.map(({ after }) => after.text)).toEqual([]);
    });

    it('means the same without zone.js', () => {
      expect(differences(others(before), others(after[index]))).toEqual([]);
    });

    it("fails on a component's own missing notification", () => {
      const passed = [...after[index]].filter(isStale).map(([, verdict]) => verdict.passed);
      expect(passed).toEqual([false, false, false, false]);
    });
  });
});
