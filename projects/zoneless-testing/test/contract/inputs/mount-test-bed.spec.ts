import { CommonModule } from '@angular/common';
import { Component, inject, InjectionToken, Input, input, NgModule, NgZone } from '@angular/core';
import { DeferBlockBehavior, DeferBlockState, getTestBed, TestBed } from '@angular/core/testing';
import { provideZonelessChangeDetection, reflectComponentType } from '@angular/core';
import { _runner, configureZonelessTesting, mount, requiredInputs, settle } from 'zoneless-testing';
import { rejection } from '../../support/errors';
import { Lazy } from './lazy';
import { Greeting } from './subjects';

const WORD = new InjectionToken<string>('WORD');
const word = (useValue: string) => ({ provide: WORD, useValue });

@NgModule({ providers: [word('module')] })
class WordModule {}

@Component({ selector: 'test-word', template: '{{ word }}', imports: [WordModule] })
class Word {
  readonly word = inject(WORD);
}

@Component({ selector: 'test-own-word', template: '{{ word }}', providers: [word('own')] })
class OwnWord {
  readonly word = inject(WORD);
}

@Component({ selector: 'test-inner', template: 'inner', standalone: false })
class Inner {}

@Component({
  selector: 'test-declared',
  template: '{{ text | uppercase }} <test-inner />',
  standalone: false,
})
class Declared {
  @Input() text = '';
}

@NgModule({ declarations: [Declared, Inner], imports: [CommonModule] })
class DeclaringModule {}

// JIT gives a component its module's scope when it compiles it. Analog's TestBed can forget to.
reflectComponentType(Declared);

@Component({
  selector: 'test-deferring',
  template: '@defer (when true) { <test-lazy /> }',
  imports: [Lazy],
})
class Deferring {
  @Input({ required: true }) id = 0;
  readonly optional = input(0);
}

describe('mount and TestBed', () => {
  const zoneless = provideZonelessChangeDetection();
  const text = async (mounting: Promise<{ element: HTMLElement }>) =>
    (await mounting).element.textContent!.trim();

  it('is zoneless by default', async () => {
    await mount('');
    expect(TestBed.inject(NgZone).constructor.name).toContain('NoopNgZone');
  });

  it("uses the spec's providers, and its own over those", async () => {
    TestBed.configureTestingModule({ providers: [word('spec')] });
    expect(await text(mount(Word))).toBe('spec');
    TestBed.resetTestingModule().configureTestingModule({ providers: [word('spec')] });
    expect(await text(mount(Word, { providers: [word('mount')] }))).toBe('mount');
  });

  it('mounts after TestBed.inject, with the providers of the modules it imports', async () => {
    TestBed.configureTestingModule({ providers: [zoneless] }).inject(NgZone);
    expect(await text(mount(Word))).toBe('module');
    expect(await text(mount('<test-greeting name="A" />', { imports: [Greeting] }))).toBe(
      'Hello A',
    );
  });

  it('refuses providers that come too late', async () => {
    await mount(Word);
    expect((await rejection(mount(Word, { providers: [word('late')] }))).message).toContain(
      'mount() cannot add providers: TestBed is already instantiated',
    );
  });

  it('sees the overrides of this test and not those of an earlier one', async () => {
    expect(await text(mount(OwnWord))).toBe('own');
    TestBed.resetTestingModule().overrideProvider(WORD, { useValue: 'overridden' });
    expect(await text(mount(OwnWord))).toBe('overridden');
    TestBed.resetTestingModule().overrideComponent(OwnWord, { set: { template: 'stub' } });
    expect(await text(mount(OwnWord))).toBe('stub');
    TestBed.resetTestingModule();
    expect(await text(mount(OwnWord))).toBe('own');
  });

  const ways = {
    'given as an import': () => ({ imports: [DeclaringModule] }),
    'imported by TestBed': () =>
      void TestBed.configureTestingModule({ imports: [DeclaringModule] }),
    'not mentioned': () => ({}),
    'replaced by declarations in an instantiated TestBed': () =>
      void TestBed.configureTestingModule({
        declarations: [Declared, Inner],
        imports: [CommonModule],
        providers: [zoneless],
      }).inject(NgZone),
  };
  for (const [way, prepare] of Object.entries(ways)) {
    it(`mounts a declared component whose NgModule is ${way}`, async () => {
      expect(await text(mount(Declared, { ...prepare(), inputs: { text: 'a' } }))).toBe('A inner');
    });
  }

  it("finds a JIT NgModule that is not mentioned, after a first test that only had the team's providers", async () => {
    TestBed.resetTestingModule();
    const Child = Component({ selector: 'test-child', template: 'child', standalone: false })(
      class {},
    );
    const Parent = Component({
      selector: 'test-parent',
      template: '<test-child />',
      standalone: false,
    })(class {});
    NgModule({ declarations: [Parent, Child] })(class {});

    // What the first test of a run goes through.
    const undo = configureZonelessTesting({ providers: [zoneless] });
    Reflect.set(getTestBed(), 'globalCompilationChecked', false);
    await _runner.closeScope(_runner.openScope('first'));
    TestBed.inject(NgZone);
    undo();
    TestBed.resetTestingModule();

    expect(await text(mount(Parent))).toBe('child');
  });

  it('declares a component that no NgModule does', async () => {
    const Loose = Component({ template: '{{ "a" | uppercase }}', standalone: false })(class {});
    expect(await text(mount(Loose, { imports: [CommonModule] }))).toBe('A');
  });

  it("lets a template use TestBed's declarations", async () => {
    TestBed.configureTestingModule({ declarations: [Inner] });
    expect(await text(mount('<test-inner />'))).toBe('inner');
  });

  it("keeps the spec's options, and loads the metadata of a component with @defer", async () => {
    TestBed.configureTestingModule({
      deferBlockBehavior: DeferBlockBehavior.Manual,
      errorOnUnknownElements: true,
    });
    const { element, fixture } = await mount(Deferring, { inputs: { id: 1 } });
    expect(element.textContent).not.toContain('lazy');
    await (await fixture.getDeferBlocks())[0].render(DeferBlockState.Complete);
    await settle();
    expect(element.textContent).toContain('lazy');
    expect(requiredInputs(Deferring)).toEqual(['id']);
    expect((await rejection(mount('<test-unknown />'))).message).toContain('NG0304');
  });
});
