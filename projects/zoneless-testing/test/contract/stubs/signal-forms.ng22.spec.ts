import { Component, input, model, signal } from '@angular/core';
import { form, FormField, required } from '@angular/forms/signals';
import { MatSelect } from '@angular/material/select';
import { mount } from 'zoneless-testing';

@Component({ selector: 'test-swatch', template: 'real' })
class Swatch {
  readonly value = model('');
  readonly required = input(false);
}

@Component({
  selector: 'test-order',
  imports: [FormField, MatSelect, Swatch],
  template: '<test-swatch [formField]="form.colour" /><mat-select [formField]="form.size" />',
})
class Order {
  readonly order = signal({ colour: 'red', size: 's' });
  readonly form = form(this.order, (order) => required(order.colour));
}

it('connects stubs to the fields of a signal form', async () => {
  const { instance, stubOf } = await mount(Order, { stubs: 'all' });
  expect(stubOf(Swatch).inputs()).toEqual({ value: 'red', required: true });
  expect(stubOf(MatSelect).control.value()).toBe('s');

  await stubOf(Swatch).emit('valueChange', 'blue');
  await stubOf(MatSelect).control.change('l');

  expect(instance.order()).toEqual({ colour: 'blue', size: 'l' });
});
