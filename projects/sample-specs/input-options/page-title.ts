import { booleanAttribute, Component, input, numberAttribute } from '@angular/core';

@Component({
  selector: 'app-page-title',
  host: { role: 'heading', '[attr.aria-level]': 'level()', '[class.muted]': 'muted()' },
  template: `{{ [text()].concat(trail()).join(' / ') }} ({{ unread() }})`,
})
export class PageTitle {
  readonly text = input('', { alias: 'heading' });
  readonly level = input(1, { transform: (level: number) => Math.min(6, Math.max(1, level)) });
  readonly unread = input(0, { transform: numberAttribute });
  readonly muted = input(false, { transform: booleanAttribute });
  /** Written as one name or several; always read as several. */
  readonly trail = input([], { transform: (trail: string | string[]) => [trail].flat() });
}
