import { DestroyRef, effect, inject, Injectable, signal } from '@angular/core';

export abstract class Disk {
  abstract write(text: string): Promise<void>;
  abstract changedElsewhere(): Promise<boolean>;
}

/** Saves a second after the last edit, and looks for a conflict every five. */
@Injectable()
export class Editor {
  private readonly disk = inject(Disk);
  readonly text = signal('');
  readonly savedAt = signal<number | undefined>(undefined);
  readonly conflict = signal(false);

  constructor() {
    effect((onCleanup) => {
      const text = this.text();
      if (!text) return;
      const timer = setTimeout(() => this.save(text), 1000);
      onCleanup(() => clearTimeout(timer));
    });
    const poll = setInterval(() => this.disk.changedElsewhere().then(this.conflict.set), 5000);
    inject(DestroyRef).onDestroy(() => clearInterval(poll));
  }

  /** Saves once the current event has been handled. */
  saveSoon(): void {
    setTimeout(() => this.save(this.text()));
  }

  private save(text: string): void {
    this.disk.write(text).then(() => this.savedAt.set(Date.now()));
  }
}
