import {
  Component,
  InjectionToken,
  input,
  model,
  provideZonelessChangeDetection,
  viewChild,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mount, settle } from 'zoneless-testing';
import { rejection, thrown } from '../../support/errors';
import { Divider, Greeting } from '../inputs/subjects';
import { check, checkRejection } from './check';

@Component({ selector: 'test-unread', template: '' })
class Unread {
  readonly first = input.required<string>();
  readonly second = input.required<string>({ alias: 'other' });
  readonly low = model.required<number>();
  readonly high = model.required<number>();
  readonly child = viewChild.required('none');
}

@Component({ selector: 'test-range', template: '{{ high() }}' })
class Range {
  readonly low = model.required<number>();
  readonly high = model.required<number>();
}

const failure = (assert: () => unknown) => thrown(assert).message;

function configure() {
  TestBed.configureTestingModule({ providers: [provideZonelessChangeDetection()] });
}

describe('toThrowRequiredInputError', () => {
  beforeEach(configure);

  it('accepts an input and a model, and checks the name that Angular leaves out', () => {
    const { componentInstance: unread } = TestBed.createComponent(Unread);
    expect(() => unread.first()).toThrowRequiredInputError();
    expect(() => unread.first()).toThrowRequiredInputError('first');
    expect(() => unread.first()).not.toThrowRequiredInputError('second');
    expect(() => unread.second()).toThrowRequiredInputError('second');
    expect(() => unread.second()).toThrowRequiredInputError('other');
    expect(() => unread.low()).toThrowRequiredInputError('low');
    expect(failure(() => check(() => unread.low()).toThrowRequiredInputError('high'))).toContain(
      'Expected the function to throw a required input error for "high", but it threw one for "low":\n  NG0952',
    );
  });

  it('leaves the inputs that it watched working', () => {
    const { componentInstance: unread, componentRef } = TestBed.createComponent(Unread);
    expect(() => (componentRef.setInput('first', 'a'), unread.low())).toThrowRequiredInputError();
    componentRef.setInput('low', 1);
    expect([unread.first(), unread.low()]).toEqual(['a', 1]);
  });

  it('accepts a missing host attribute by its name', () => {
    const create = () => TestBed.createComponent(Divider);
    expect(create).toThrowRequiredInputError('orientation');
    expect(create).not.toThrowRequiredInputError('orient');
  });

  it('accepts no other error', () => {
    const { componentInstance: unread } = TestBed.createComponent(Unread);
    const others = [
      () => unread.child(),
      () => TestBed.inject(new InjectionToken('missing')),
      () => {
        throw new Error('NG0950: Input is required but no value is available yet.');
      },
      () => {
        throw null;
      },
    ];
    for (const other of others) {
      expect(failure(() => check(other).toThrowRequiredInputError())).toContain(
        'Expected the function to throw a required input error, but it threw another error:',
      );
    }
  });

  it('has a message for each direction', () => {
    const { componentInstance: unread } = TestBed.createComponent(Unread);
    expect(failure(() => check(() => 1).toThrowRequiredInputError())).toContain(
      'Expected the function to throw a required input error, but it did not throw.',
    );
    expect(failure(() => check(() => unread.first()).not.toThrowRequiredInputError())).toContain(
      'Expected the function not to throw a required input error, but it threw:\n  NG0950',
    );
  });

  for (const direction of ['plain', 'not']) {
    const on = (subject) => (direction === 'not' ? check(subject).not : check(subject));

    it(`does not guess between two unset models (${direction})`, () => {
      const create = () => TestBed.createComponent(Unread).componentInstance.low();
      expect(failure(() => on(create).toThrowRequiredInputError('low'))).toContain(
        'Unset are "low", "high". Set all but one of them, or leave out the name.',
      );
    });

    it(`refuses a wrong subject or name (${direction})`, () => {
      expect(failure(() => on(1).toThrowRequiredInputError())).toContain(
        'toThrowRequiredInputError() needs a function to call, but got 1. For a promise, write await',
      );
      expect(failure(() => on(() => Promise.reject(1)).toThrowRequiredInputError())).toContain(
        'got a function that returns a promise',
      );
      expect(failure(() => on(() => 1).toThrowRequiredInputError(/a/))).toContain(
        'The name of a required input must be a string, but got an instance of RegExp.',
      );
    });
  }
});

describe('the promise form of toThrowRequiredInputError', () => {
  beforeEach(configure);

  const lacking = { allowMissingInputs: true };
  const failureOf = async (...args: Parameters<typeof checkRejection>) =>
    (await rejection(checkRejection(...args))).message;

  it('accepts what mount and settle reject with', async () => {
    await checkRejection(mount(Greeting, lacking), false, 'name');
    await checkRejection(mount(Range, lacking), false, 'high');
    await checkRejection(mount(Divider), false, 'orientation');
    TestBed.createComponent(Greeting);
    await checkRejection(settle(), false, 'name');
    expect(await failureOf(Promise.reject(new Error('other')), false)).toContain(
      'Expected the promise to reject with a required input error, but it rejected with another error:\n  other',
    );
  });

  it('has a message for each direction', async () => {
    await checkRejection(mount(Range, lacking), true, 'low');
    expect(await failureOf(mount(Range, lacking), false, 'low')).toContain(
      'a required input error for "low", but it rejected with one for "high"',
    );
    expect(await failureOf(mount(Greeting, lacking), true)).toContain(
      'Expected the promise not to reject with a required input error, but it rejected with:\n  NG0950',
    );
  });

  it("does not take mount's own refusal for Angular's error", async () => {
    expect(await failureOf(mount(Greeting), false)).toContain('another error:\n  mount() is');
  });

  it('fails for a promise that resolves, and for what is no promise', async () => {
    expect(await failureOf(Promise.resolve(), false)).toMatch(/resolved/);
    expect(await failureOf(1, true)).toMatch(/promise/i);
  });
});
