import { Component, Input, provideZonelessChangeDetection } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mount, setInputs } from 'zoneless-testing';
import { thrown } from '../../support/errors';
import { Demanding, EveryKind, Greeting, Tracked } from '../inputs/subjects';
import { check } from './check';

const failure = (assert: () => unknown) => thrown(assert).message;

describe('toRequireInputs', () => {
  it('passes for required inputs, by public name or property', () => {
    expect(Demanding).toRequireInputs('title', 'label', 'caption', 'tracking', 'kind');
    expect(Demanding).not.toRequireInputs('optional', 'unlisted');
  });

  it('names the inputs that are not required', () => {
    expect(failure(() => check(EveryKind).toRequireInputs('plain', 'value'))).toContain(
      'Expected EveryKind to require "plain", "value". It requires no input.',
    );
    expect(failure(() => check(Demanding).toRequireInputs('title', 'optional'))).toContain(
      'Expected Demanding to require "optional". It requires ',
    );
  });

  it('fails under .not if any one is required', () => {
    expect(failure(() => check(Demanding).not.toRequireInputs('optional', 'title'))).toContain(
      'Expected Demanding not to require "title". It requires ',
    );
  });

  for (const direction of ['plain', 'not']) {
    const on = (subject) => (direction === 'not' ? check(subject).not : check(subject));

    it(`refuses a wrong subject, a misspelt name and no name (${direction})`, () => {
      expect(failure(() => on({}).toRequireInputs('a'))).toContain(
        'toRequireInputs() needs a class decorated with @Component or @Directive, but got an object.',
      );
      expect(failure(() => on(Tracked).toRequireInputs('trakId'))).toContain(
        'Tracked has no input "trakId". Did you mean "trackId"?',
      );
      expect(failure(() => on(Tracked).toRequireInputs())).toContain('but got none');
      expect(failure(() => on(Tracked).toRequireInputs(['trackId']))).toContain('got an array');
    });
  }
});

@Component({ selector: 'test-legacy', template: '' })
class Legacy {
  @Input({ required: true }) id = 0;
}

describe('toHaveRequiredInputsSet', () => {
  beforeEach(() => {
    TestBed.configureTestingModule({ providers: [provideZonelessChangeDetection()] });
  });

  it('follows a signal input from unset to set', async () => {
    const fixture = TestBed.createComponent(Greeting);
    expect(fixture).not.toHaveRequiredInputsSet();
    expect(failure(() => check(fixture).toHaveRequiredInputsSet())).toContain(
      'Expected every required input to be set, but nothing has set the required input "name" of Greeting.',
    );
    await setInputs(fixture, { name: '' });
    expect(fixture).toHaveRequiredInputsSet();
    expect(failure(() => check(fixture).not.toHaveRequiredInputsSet())).toContain(
      'Expected Greeting to lack a required input, but none is missing.',
    );
  });

  it("does not take an @Input's initial value for a given one", async () => {
    const fixture = TestBed.createComponent(Legacy);
    expect(fixture).not.toHaveRequiredInputsSet();
    fixture.componentRef.setInput('id', 0);
    expect(fixture).toHaveRequiredInputsSet();

    const mounted = await mount(Legacy, { allowMissingInputs: true });
    expect(mounted.fixture).not.toHaveRequiredInputsSet();
    await mounted.setInputs({ id: 0 });
    expect(mounted.fixture).toHaveRequiredInputsSet();
  });

  it('checks the directives in a template, inside control flow too', async () => {
    const options = { imports: [Legacy], allowMissingInputs: true };
    const lacking = await mount('@if (true) { <test-legacy /> }', options);
    expect(failure(() => check(lacking.fixture).toHaveRequiredInputsSet())).toContain(
      'required input "id" of Legacy',
    );
    expect((await mount('<test-legacy [id]="0" />', options)).fixture).toHaveRequiredInputsSet();
  });

  it('refuses what is no fixture, also under .not', () => {
    const message = 'toHaveRequiredInputsSet() needs a fixture, but got the class Legacy.';
    expect(failure(() => check(Legacy).toHaveRequiredInputsSet())).toContain(message);
    expect(failure(() => check(Legacy).not.toHaveRequiredInputsSet())).toContain(message);
  });
});
