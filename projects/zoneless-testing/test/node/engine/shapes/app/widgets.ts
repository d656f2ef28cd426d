import {
  ChangeDetectionStrategy,
  Component,
  inject,
  Injectable,
  Input,
  input,
} from '@angular/core';
import { Subject } from 'rxjs';

@Injectable({ providedIn: 'root' })
export class Session {
  user = 'nobody';
  readonly roles: string[] = [];
  readonly messages = new Subject<string>();

  signIn(user: string) {
    this.user = user;
  }

  grant(...roles: string[]) {
    const granted = this.roles;
    roles.forEach((role) => granted.push(role));
  }

  announce(message: string) {
    this.messages.next(message);
  }
}

/** Correct without zone.js as long as its state is changed from outside. */
@Component({
  selector: 'app-badge',
  changeDetection: ChangeDetectionStrategy.Eager,
  template: `<button (click)="add()">
    {{ label }}:{{ count }}:{{ tags.join() }}:{{ session.user + session.roles.join() }}:{{ size() }}
  </button>`,
})
export class Badge {
  @Input() label = 'new';
  @Input() count = 0;
  readonly size = input('m');
  readonly session = inject(Session);
  tags: string[] = [];

  add() {
    this.count++;
  }
}

/** Changes its own plain field without telling Angular, which only zone.js makes up for. */
@Component({
  selector: 'app-silent',
  changeDetection: ChangeDetectionStrategy.Eager,
  template: `{{ title }}:{{ status }}`,
})
export class Silent {
  @Input() title = '';
  status = 'idle';

  constructor() {
    inject(Session).messages.subscribe((message) => (this.status = message));
    setTimeout(() => (this.status = 'late'), 5000);
  }

  load() {
    this.status = 'loading';
    setTimeout(() => (this.status = 'loaded'), 100);
  }

  isLoaded() {
    return this.status === 'loaded';
  }
}
