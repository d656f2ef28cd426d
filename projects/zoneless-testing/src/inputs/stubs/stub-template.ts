import { ElementRef, inject, TemplateRef, ViewContainerRef } from '@angular/core';
import type { EmbeddedViewRef } from '@angular/core';

const NEEDS_CONTEXT = new Error('This template reads a variable of its context.');

/** Several directives can share an `<ng-template>`, which is to be shown once. */
const templates = new WeakMap<object, StubTemplate>();

/**
 * The template of a stubbed structural directive. It is shown once, unless it reads a variable such as
 * `let row`: only the real directive knows those, and the template would fail on undefined.
 */
export class StubTemplate {
  private readonly container = inject(ViewContainerRef);
  private trial: EmbeddedViewRef<object> | undefined;
  private isOnTrial = false;
  private isStarted = false;

  private constructor(private readonly template: TemplateRef<object>) {}

  /** The template on the node that is being created, if that is one. */
  static inject(): StubTemplate | undefined {
    const template = inject<TemplateRef<object>>(TemplateRef, { self: true, optional: true });
    if (!template) return undefined;
    const node = inject<ElementRef<object>>(ElementRef).nativeElement;
    if (!templates.has(node)) templates.set(node, new StubTemplate(template));
    return templates.get(node);
  }

  /** Creates the view, in time for content queries, and keeps its bindings from running. */
  create(): void {
    if (this.isStarted) return;
    this.isStarted = true;
    const get = (): undefined => {
      if (this.isOnTrial) throw NEEDS_CONTEXT;
      return undefined;
    };
    this.trial = this.container.createEmbeddedView(this.template, new Proxy({}, { get }));
    this.trial.detach();
  }

  /** Runs the view's bindings for the first time, and removes it if they need a context. */
  tryOut(): void {
    const view = this.trial;
    if (!view) return;
    this.trial = undefined;
    this.isOnTrial = true;
    try {
      view.detectChanges();
      view.reattach();
    } catch (error) {
      if (error !== NEEDS_CONTEXT) throw error;
      view.destroy();
    } finally {
      this.isOnTrial = false;
    }
  }

  /** Shows the template with this context, in place of what was shown. */
  show(context: object): void {
    this.container.clear();
    this.container.createEmbeddedView(this.template, context);
  }
}
