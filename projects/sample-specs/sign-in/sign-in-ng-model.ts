import { Component, computed, input, output, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import type { Credentials } from './sign-in';

@Component({
  selector: 'app-sign-in-ng-model',
  imports: [FormsModule],
  template: `
    <form #form="ngForm" (ngSubmit)="submitted.emit({ email: email(), code: code() })">
      <label>Email <input name="email" required [(ngModel)]="email" [disabled]="busy()" /></label>
      @if (needsCode()) {
        <label>Code <input name="code" [(ngModel)]="code" [disabled]="busy()" /></label>
      }
      <button [disabled]="!form.valid">Sign in</button>
    </form>
  `,
})
export class SignInNgModel {
  readonly busy = input(false);
  readonly submitted = output<Credentials>();

  protected readonly email = signal('');
  protected readonly code = signal('');
  protected readonly needsCode = computed(() => this.email().endsWith('@staff.example'));
}
