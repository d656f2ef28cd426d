import {
  afterEveryRender,
  afterNextRender,
  afterRenderEffect,
  Component,
  ElementRef,
  inject,
  input,
  signal,
  viewChild,
} from '@angular/core';

@Component({
  selector: 'app-reader',
  template: `
    <input #notes aria-label="Notes" />
    <progress #bar max="1"></progress>
    <article (scroll)="scrolled.set($any($event.target).scrollTop)">{{ text() }}</article>
    @defer (on timer(2s)) {
      <aside>Related articles</aside>
    }
  `,
})
export class Reader {
  readonly text = input.required<string>();
  /** How far the article can scroll, in pixels. */
  readonly length = input(1000);
  readonly takeNotes = input(false);

  protected readonly scrolled = signal(0);
  private readonly notes = viewChild.required<ElementRef<HTMLElement>>('notes');
  private readonly bar = viewChild.required<ElementRef<HTMLProgressElement>>('bar');

  constructor() {
    const host: HTMLElement = inject(ElementRef).nativeElement;

    afterNextRender(() => {
      if (this.takeNotes()) this.notes().nativeElement.focus();
    });
    afterRenderEffect(() => {
      this.bar().nativeElement.value = this.scrolled() / this.length();
    });
    afterEveryRender(() => {
      host.dataset['words'] = String(host.querySelector('article')!.textContent!.split(' ').length);
    });
  }
}
