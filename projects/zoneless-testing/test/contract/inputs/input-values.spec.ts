import {
  Component,
  computed,
  EventEmitter,
  Input,
  Output,
  signal,
  type Signal,
} from '@angular/core';
import { of, Subject, type Observable } from 'rxjs';
import { mount } from 'zoneless-testing';
import { rejection } from '../../support/errors';

@Component({ selector: 'test-members', template: '{{ format(user()) }}' })
class Members {
  @Input() names!: Observable<string[]>;
  @Input() refresh = new Subject<void>();
  @Input() format = (name: string) => name;
  @Input() user: Signal<string> = signal('');
  @Output() left = new EventEmitter<void>();
  reset() {}
}

describe('the value of an input', () => {
  it('can be an observable, a subject, a function or a signal, and arrives as it is', async () => {
    const inputs = {
      names: of(['Ada']),
      refresh: new Subject<void>(),
      format: (name: string) => name.toUpperCase(),
      user: signal('Ada'),
    };
    const { instance, element, setInputs } = await mount(Members, { inputs });
    for (const [name, value] of Object.entries(inputs)) expect(instance[name]).toBe(value);
    expect(element.textContent).toBe('ADA');

    await setInputs({ user: computed(() => 'Grace') });
    expect(element.textContent).toBe('GRACE');
  });

  it('is refused for an output or a method, which types cannot tell from an input', async () => {
    const { setInputs } = await mount(Members);
    const { message } = await rejection(setInputs({ left: new EventEmitter(), reset: () => {} }));
    expect(message).toContain('"left"');
    expect(message).toContain('"reset"');
  });
});
