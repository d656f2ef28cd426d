import { ErrorHandler, type Type } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mount, probeRequiredInputs, requiredInputs } from 'zoneless-testing';
import { FieldBadge, ModelBadge, SelectorBadge, SignalBadge } from './declared-badges';
import {
  ChangesBadge,
  DecoratorBadge,
  DismissBadge,
  GetterBadge,
  InitBadge,
  ValidatorBadge,
} from './guarded-badges';

describe('a badge that declares a required input', () => {
  it('is known without rendering it', () => {
    expect(SignalBadge).toRequireInputs('count');
    expect(ModelBadge).toRequireInputs('seen');
    expect(FieldBadge).toRequireInputs('label');
    expect(requiredInputs(SelectorBadge)).toEqual(['kind']);
  });

  it("throws Angular's error when the input is read too early", () => {
    const badge = TestBed.createComponent(SignalBadge);

    expect(() => badge.componentInstance.count()).toThrowRequiredInputError('count');
    badge.destroy(); // Or its first render would throw the same.
  });

  it('is not mounted without it', async () => {
    const error = await mount(FieldBadge).catch(String);

    expect(error).toContain('missing the required input "label" of FieldBadge');
  });

  it("counts 0, '' and false as given", async () => {
    const { fixture } = await mount(
      `<app-signal-badge [count]="0" /> <app-field-badge label="" /> <app-model-badge [seen]="false" />`,
      { imports: [SignalBadge, FieldBadge, ModelBadge] },
    );

    expect(fixture).toHaveRequiredInputsSet();
  });
});

describe('a badge that guards an input by hand', () => {
  const badges: Record<string, Type<GetterBadge | DecoratorBadge | InitBadge | ChangesBadge>> = {
    'a getter': GetterBadge,
    'a decorator': DecoratorBadge,
    ngOnInit: InitBadge,
    ngOnChanges: ChangesBadge,
    'form validators': ValidatorBadge,
  };

  for (const [guard, badge] of Object.entries(badges)) {
    it(`is found by the probe when it uses ${guard}`, async () => {
      expect(badge).not.toRequireInputs('count');
      // The probe leaves out each input in turn, and sees a throw or a console.error.
      expect(await probeRequiredInputs(badge, { count: 0, label: '' })).toEqual(['count']);
    });
  }
});

describe('a badge with a required output', () => {
  // mount(DismissBadge) would listen to every output itself, so these tests mount a template.
  const imports = [DismissBadge];

  it('refuses a host that does not listen', async () => {
    // Angular's own handler would also log the error.
    const providers = [{ provide: ErrorHandler, useValue: { handleError() {} } }];

    expect(await mount('<app-dismiss-badge />', { imports, providers }).catch(String)).toContain(
      '(dismissed) is required',
    );
  });

  it('tells a host that does', async () => {
    const { element, emitted } = await mount('<app-dismiss-badge (dismissed)="close()" />', {
      imports,
      on: { close() {} },
    });

    element.querySelector('button')!.click();

    expect(emitted('close').length).toBe(1);
  });
});
