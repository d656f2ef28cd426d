import { Component, computed, Input, input } from '@angular/core';

export interface AvatarConfig {
  border: number;
  shadow: boolean;
}

@Component({
  selector: 'app-avatar',
  host: { '[class]': 'shape()', '[style.border-width.px]': 'settings().border' },
  template: `<img [alt]="name() ?? ''" [width]="size" [src]="source()" />`,
})
export class Avatar {
  /** A plain default: it holds only while nothing is bound. */
  readonly name = input<string | null | undefined>('Anonymous');

  /** Kept by a transform. */
  readonly shape = input('round', {
    transform: (shape: string | null | undefined) => shape ?? 'round',
  });

  /** Kept by a computed. */
  readonly url = input<string | null>();
  readonly source = computed(() => this.url() ?? 'data:,');

  /** Kept by a setter. */
  @Input()
  set pixels(pixels: number | null | undefined) {
    this.size = pixels ?? 32;
  }
  size = 32;

  readonly config = input<Partial<AvatarConfig> | null>();
  readonly settings = computed<AvatarConfig>(() => ({
    border: this.config()?.border ?? 1,
    shadow: this.config()?.shadow ?? false,
  }));
}
