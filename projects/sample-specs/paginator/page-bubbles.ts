import { afterRenderEffect, Directive, ElementRef, inject, input } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { MatPaginator } from '@angular/material/paginator';

/** Draws a numbered button for each page, before the paginator's own Next button. */
@Directive({ selector: 'mat-paginator[appPageBubbles]' })
export class PageBubbles {
  /** The number of rows. */
  readonly appPageBubbles = input.required<number>();

  private readonly paginator = inject(MatPaginator);
  private readonly host: HTMLElement = inject(ElementRef).nativeElement;
  private readonly lastChange = toSignal(this.paginator.page);

  constructor() {
    afterRenderEffect((onCleanup) => {
      const length = Math.ceil(this.appPageBubbles() / this.paginator.pageSize);
      const current = this.lastChange()?.pageIndex ?? 0;
      const bubbles = Array.from({ length }, (_, index) => this.bubble(index, index === current));
      this.host.querySelector('.mat-mdc-paginator-navigation-next')!.before(...bubbles);
      onCleanup(() => bubbles.forEach((bubble) => bubble.remove()));
    });
  }

  private bubble(pageIndex: number, isCurrent: boolean): HTMLElement {
    const button = this.host.ownerDocument.createElement('button');
    button.className = 'bubble';
    button.textContent = String(pageIndex + 1);
    if (isCurrent) button.setAttribute('aria-current', 'page');
    button.addEventListener('click', () => {
      const { pageSize, length, pageIndex: previousPageIndex } = this.paginator;
      this.paginator.pageIndex = pageIndex;
      this.paginator.page.emit({ pageIndex, previousPageIndex, pageSize, length });
    });
    return button;
  }
}
