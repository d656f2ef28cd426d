import { Component, model, output } from '@angular/core';

export type View = 'grid' | 'list';

@Component({
  selector: 'app-view-toggle',
  template: `
    @for (option of views; track option) {
      <button [attr.aria-pressed]="option === view()" (click)="choose(option)">{{ option }}</button>
    }
    <section [class]="view()"><ng-content /></section>
  `,
})
export class ViewToggle {
  readonly view = model<View>('grid');
  /** The user pressed the view that was already chosen. */
  readonly reselected = output<View>();
  protected readonly views: View[] = ['grid', 'list'];

  protected choose(view: View): void {
    if (view === this.view()) this.reselected.emit(view);
    else this.view.set(view);
  }
}
