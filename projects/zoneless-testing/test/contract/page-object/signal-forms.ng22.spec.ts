import { Component, signal } from '@angular/core';
import { form, FormField, required, type FieldState } from '@angular/forms/signals';
import { mount } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { withAndWithoutClock } from '../../support/time';

@Component({
  selector: 'test-profile',
  imports: [FormField],
  template: `<input [formField]="profile.name" /><input
      type="checkbox"
      [formField]="profile.news"
    />
    <button [disabled]="profile().invalid()">Save</button>`,
})
class Profile {
  readonly model = signal({ name: '', news: false });
  readonly profile = form(this.model, (path) => required(path.name));
}

describe('a page object on a signal form', () => {
  withAndWithoutClock(() => {
    it('edits the model and gives the state of a field', async () => {
      const { fixture, instance } = await mount(Profile);
      const page = new PageObject(fixture);
      expect(page.byRole('button').isDisabled()).toBe(true);
      await page.byRole('textbox').type('Ada');
      await page.byRole('checkbox').check();
      expect(instance.model()).toEqual({ name: 'Ada', news: true });
      expect(page.byRole('button').isDisabled()).toBe(false);
      expect(page.byRole('textbox').control<FieldState<string>>().touched()).toBe(true);
    });
  });
});
