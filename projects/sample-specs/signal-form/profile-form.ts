import { Component, inject, resource, signal } from '@angular/core';
import { debounce, form, FormField, required, validateAsync } from '@angular/forms/signals';

export abstract class Handles {
  abstract isTaken(handle: string): Promise<boolean>;
}

@Component({
  selector: 'app-profile-form',
  imports: [FormField],
  template: `
    <label>Handle <input [formField]="profile.handle" /></label>
    <p role="status">
      {{ profile.handle().pending() ? 'Checking' : profile.handle().errors().at(0)?.message }}
    </p>
    <button [disabled]="!profile().valid()">Save</button>
  `,
})
export class ProfileForm {
  private readonly handles = inject(Handles);

  protected readonly profile = form(signal({ handle: '' }), ({ handle }) => {
    required(handle, { message: 'Choose a handle' });
    debounce(handle, 400);
    validateAsync(handle, {
      params: ({ value }) => value(),
      factory: (params) =>
        resource({ params, loader: ({ params }) => this.handles.isTaken(params) }),
      onSuccess: (taken) => (taken ? { kind: 'taken', message: 'That one is taken' } : undefined),
      onError: () => ({ kind: 'unchecked', message: 'Try again later' }),
    });
  });
}
