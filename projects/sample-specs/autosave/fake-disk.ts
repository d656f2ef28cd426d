import type { Disk } from './editor';

export class FakeDisk implements Disk {
  readonly writes: string[] = [];
  changed = false;

  write(text: string): Promise<void> {
    this.writes.push(text);
    return Promise.resolve();
  }

  changedElsewhere(): Promise<boolean> {
    return Promise.resolve(this.changed);
  }
}
