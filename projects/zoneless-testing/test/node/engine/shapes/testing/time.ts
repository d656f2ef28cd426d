import { flush, tick } from '@angular/core/testing';

export function after(ms: number) {
  const timer = { fired: false };
  setTimeout(() => (timer.fired = true), ms);
  return timer;
}

export function advance(ms: number): void {
  tick(ms);
}

export const advanceTwice = (ms: number): number => {
  advance(ms);
  advance(ms);
  return ms * 2;
};

export default function drain(): { elapsed: number } {
  return { elapsed: flush() };
}

export class Stopwatch {
  total = 0;

  static wait(ms: number) {
    advanceTwice(ms / 2);
  }

  lap(ms: number): this {
    Stopwatch.wait(ms);
    this.total += ms;
    return this;
  }
}

export function prepare(withTime: boolean): string {
  if (withTime) tick(10);
  return 'ready';
}
