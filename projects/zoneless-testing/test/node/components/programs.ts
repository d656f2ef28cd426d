import fc from 'fast-check';

/** Each runs `code` at a later time. */
const CAUSES = [
  (code) => `this.source.subscribe(() => { ${code} });`,
  (code) => `this.source.pipe(tap(() => { ${code} }), delay(2)).subscribe();`,
  (code) => `this.source.pipe(delay(1)).subscribe({ next: () => { ${code} } });`,
  (code) => `setTimeout(() => { ${code} }, 1);`,
  (code) => `requestAnimationFrame(() => { ${code} });`,
  (code) => `Promise.resolve().then(() => { ${code} });`,
  (code) => `this.target.addEventListener('ping', () => { ${code} });`,
  (code) => `new MutationObserver(() => { ${code} }).observe(this.target, { attributes: true });`,
  (code) => `await new Promise((resolve) => setTimeout(resolve, 1)); ${code}`,
  (code) => `const run = () => { ${code} }; setTimeout(run);`,
];

/** Some state, how it is changed, and an expression that shows it. */
const STATES = [
  { write: `this.text = 'new';`, read: 'text' },
  { write: 'this.count++;', read: 'count' },
  { write: `this.items.push('new');`, read: 'items.length' },
  { write: `const { items } = this; items.push('new');`, read: 'items.join()' },
  { write: `this.user.name = 'new';`, read: 'user.name' },
  { write: `this.user.role = 'new';`, read: 'user.name' },
  { write: `this.label = 'new';`, read: 'text' },
  { write: `this.text = 'new';`, read: 'label' },
  { write: `this.store.title = 'new';`, read: 'store.title' },
  { write: `this.store.rename();`, read: 'store.title' },
  { write: `this.hidden = 'new';`, read: 'text' },
  { write: `this.live.set('new');`, read: 'live()' },
];

/** Each shows an expression: the metadata, and members that it needs. */
const VIEWS = [
  (read) => [`template: '{{ ${read} }}{{ revision() }}'`, ''],
  (read) => [`template: '@if (true) { <i [title]="${read}"></i> }{{ revision() }}'`, ''],
  (read) => [`template: '{{ shown }}{{ revision() }}'`, `get shown() { return this.${read}; }`],
  (read) => [`template: '{{ show() }}{{ revision() }}'`, `show() { return this.${read}; }`],
  (read) => [`template: '<i (click)="${read}"></i>{{ revision() }}'`, ''],
  (read) => [`template: '', host: { '[attr.title]': '${read}' }`, ''],
];

/** Each puts a notification, or something that only looks like one, beside a write. */
const NOTICES = [
  (write) => write,
  (write) => write,
  (write) => `${write} this.view.markForCheck();`,
  (write) => `this.view.markForCheck(); ${write}`,
  (write) => `${write} this.notify();`,
  (write) => `${write} this.revision.update((value) => value + 1);`,
  (write) => `${write} this.unseen.set(1);`,
  (write) => `this.view.detectChanges(); ${write}`,
  (write) => `this.zone.run(() => { ${write} });`,
  (write) => `if (this.count >= 0) { ${write} return; } this.view.markForCheck();`,
];

export const component = fc
  .record({
    cause: fc.constantFrom(...CAUSES),
    state: fc.constantFrom(...STATES),
    view: fc.constantFrom(...VIEWS),
    notice: fc.constantFrom(...NOTICES),
    isInMethod: fc.boolean(),
    isInherited: fc.boolean(),
    strategy: fc.constantFrom('OnPush', 'Eager'),
  })
  .map(({ cause, state, view, notice, isInMethod, isInherited, strategy }) => (name: string) => {
    const [metadata, reader] = view(state.read);
    const change = notice(state.write);
    const members = `
  readonly view = inject(ChangeDetectorRef);
  readonly zone = inject(NgZone);
  readonly store = inject(Store);
  readonly source = new Subject<void>();
  readonly target = document.createElement('i');
  readonly live = signal('old');
  readonly revision = signal(0);
  readonly unseen = signal(0);
  text = 'old';
  hidden = 'old';
  count = 0;
  items = ['old'];
  user = { name: 'old', role: 'old' };
  get label() { return this.text; }
  set label(text: string) { this.text = text; }
  ${reader}
  notify() { this.view.markForCheck(); }
  ${isInMethod ? `change() { ${change} }` : ''}
  async start() { ${cause(isInMethod ? 'this.change();' : change)} }
`;
    const head = `@Component({ ${metadata}, changeDetection: ChangeDetectionStrategy.${strategy} })`;
    return isInherited
      ? `@Directive() abstract class Base${name} {${members}}\n${head}\nexport class ${name} extends Base${name} {}`
      : `${head}\nexport class ${name} {${members}}`;
  });

export const HEAD = `import { ChangeDetectionStrategy, ChangeDetectorRef, Component, Directive, inject, Injectable, NgZone, signal } from '@angular/core';
import { delay, Subject, tap } from 'rxjs';

@Injectable({ providedIn: 'root' })
export class Store {
  title = 'old';
  rename() { this.title = 'new'; }
}
`;

/** Sets off every cause of each component, and asks the run-time check. */
export const SPEC = `import { Type } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mockClock, provideZonelessTesting, settle, tickAsync } from 'zoneless-testing';
import * as all from './generated';

describe('generated', () => {
  for (const [name, type] of Object.entries(all).filter(([key]) => key !== 'Store')) {
    it(name, async () => {
      mockClock();
      TestBed.configureTestingModule({ providers: [provideZonelessTesting({ staleViews: 'off' })] });
      const fixture = TestBed.createComponent(type as Type<any>);
      await settle();
      const instance = fixture.componentInstance;
      void instance.start();
      instance.source.next();
      instance.target.dispatchEvent(new Event('ping'));
      instance.target.title = 'changed';
      await tickAsync(50);
      expect(fixture).toHaveNoStaleViews();
    });
  }
});
`;
