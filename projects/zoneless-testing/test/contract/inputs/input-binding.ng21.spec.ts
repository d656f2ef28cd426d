import { inputBinding } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { setInputs, settle } from 'zoneless-testing';
import { rejection } from '../../support/errors';
import { Greeting } from './subjects';

describe('setInputs on a bound component', () => {
  it('explains a component that was created with inputBinding', async () => {
    const bindings = [inputBinding('name', () => 'Ada')];
    const fixture = TestBed.createComponent(Greeting, { bindings });
    const error = await rejection(setInputs(fixture, { name: 'Bo' }));
    expect(error.message).toContain('it was created with inputBinding()');
    await settle();
  });
});
