import { Component, computed, effect, input, output } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { FormControl, FormGroup, ReactiveFormsModule, Validators } from '@angular/forms';

export interface Credentials {
  email: string;
  code: string;
}

@Component({
  selector: 'app-sign-in',
  imports: [ReactiveFormsModule],
  template: `
    <form [formGroup]="form" (ngSubmit)="submitted.emit(form.getRawValue())">
      <label>Email <input formControlName="email" /></label>
      @if (needsCode()) {
        <label>Code <input formControlName="code" /></label>
      }
      <button [disabled]="!form.valid">Sign in</button>
    </form>
  `,
})
export class SignIn {
  readonly busy = input(false);
  readonly submitted = output<Credentials>();

  protected readonly form = new FormGroup({
    email: new FormControl('', { nonNullable: true, validators: Validators.required }),
    code: new FormControl('', { nonNullable: true }),
  });
  private readonly email = toSignal(this.form.controls.email.valueChanges, { initialValue: '' });
  protected readonly needsCode = computed(() => this.email().endsWith('@staff.example'));

  constructor() {
    effect(() => (this.busy() ? this.form.disable() : this.form.enable()));
  }
}
