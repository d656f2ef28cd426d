import { Component, EnvironmentInjector, input } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mount, probeRequiredInputs } from 'zoneless-testing';
import { collectGarbage } from '../../support/heap';

const TESTS = 12;

let injectors: WeakRef<object>[] = [];
const noteInjector = () => injectors.push(new WeakRef(TestBed.inject(EnvironmentInjector)));

@Component({ selector: 'test-standalone', template: '{{ name() }}' })
class Standalone {
  readonly name = input('');
  readonly noted = noteInjector();
}

@Component({ selector: 'test-declared', template: '', standalone: false })
class Declared {
  readonly name = input('');
  readonly noted = noteInjector();
}

const USES = {
  'mount() of a class': () => mount(Standalone),
  'mount() of a class that it declares': () => mount(Declared),
  'mount() of a template': () => mount('<test-standalone />', { imports: [Standalone] }),
  'mount() with a stub': () =>
    mount('<test-standalone /><test-declared />', { imports: [Standalone], stubs: [Declared] }),
  'a second mount()': () => mount('').then(() => mount(Standalone)),
  'probeRequiredInputs()': () => probeRequiredInputs(Standalone, { name: 'a' }),
  'probeRequiredInputs() of a class that it declares': () =>
    probeRequiredInputs(Declared, { name: 'a' }),
};

describe('once TestBed is reset, the injector of a test is released', () => {
  for (const [name, use] of Object.entries(USES)) {
    it(`after ${name}`, async () => {
      injectors = [];
      for (let test = 0; test < TESTS; test++) {
        await use();
        TestBed.resetTestingModule();
      }
      await collectGarbage();

      expect(injectors.length).toBeGreaterThanOrEqual(TESTS);
      // The engine and Angular may each still point at a recent one.
      expect(injectors.filter((each) => each.deref()).length).toBeLessThan(TESTS / 3);
    });
  }
});
