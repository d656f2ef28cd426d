import { fakeAsync, tick } from '@angular/core/testing';
import { after } from './testing';

const valueIn = (ms: number, value: number) =>
  new Promise<number>((resolve) => setTimeout(() => resolve(value), ms));

describe('promises', () => {
  it('a last then that ticks', fakeAsync(() => {
    const timer = after(10);
    Promise.resolve().then(() => {
      tick(10);
      expect(timer.fired).toBe(true);
    });
  }));

  it('fails: in a then that ticks', fakeAsync(() => {
    const timer = after(10);
    Promise.resolve().then(() => {
      tick(9);
      expect(timer.fired).toBe(true);
    });
  }));

  it('a then that a later tick resolves', fakeAsync(() => {
    valueIn(10, 1).then((value) => expect(value).toBe(1));
    valueIn(20, 2).then((value) => expect(value).toBe(2));
    tick(20);
  }));

  it('fails: in a then that a later tick resolves', fakeAsync(() => {
    valueIn(10, 1).then((value) => expect(value).toBe(2));
    tick(10);
  }));

  it('thens in a loop', fakeAsync(() => {
    [1, 2].forEach((n) => {
      valueIn(n, n).then((value) => expect(value).toBe(n));
    });
    tick(2);
  }));

  it('a then inside a then', fakeAsync(() => {
    Promise.resolve(1).then((first) => {
      Promise.resolve(2).then((second) => expect(first + second).toBe(3));
    });
  }));
});
