import '@angular/compiler';
import { Component } from '@angular/core';
import { expect, it } from 'vitest';
import { nameOf } from '../../../src/angular/directive-def';

const named = (name) => Object.defineProperty(class {}, 'name', { value: name });

it.each([
  ['_Card', 'app-card', 'Card'],
  ['Card2', 'app-card', 'Card'],
  ['Step2', 'app-step2', 'Step2'],
  ['_a', 'app-card', 'app-card'],
  ['_b2', undefined, 'ng-component'],
])('names a component that was compiled as %s, with the selector %s', (name, selector, shown) => {
  expect(nameOf(Component({ selector, template: '' })(named(name)))).toBe(shown);
});

it('does not take the name of a temporary variable for that of another class', () => {
  expect(nameOf(named('_a'))).toBe('an anonymous class');
});
