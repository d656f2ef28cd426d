import { Component, inject, Injectable, resource } from '@angular/core';

@Injectable({ providedIn: 'root' })
export class Account {
  async name(): Promise<string> {
    return localStorage.getItem('name') ?? 'guest';
  }
}

@Component({
  selector: 'app-greeting',
  template: `{{ name.hasValue() ? 'Hello, ' + name.value() : 'Loading' }}`,
})
export class Greeting {
  private readonly account = inject(Account);
  protected readonly name = resource({ loader: () => this.account.name() });
}
