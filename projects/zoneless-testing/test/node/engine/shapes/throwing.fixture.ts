import { fakeAsync, tick } from '@angular/core/testing';

const explodeIn = (ms: number) =>
  setTimeout(() => {
    throw new Error('boom');
  }, ms);

function step() {
  tick(10);
}

describe('assertions on throwing', () => {
  it('toThrow', fakeAsync(() => {
    explodeIn(10);
    expect(() => {
      tick(10);
    }).toThrow();
  }));

  it('toThrow with an error, on a named function', fakeAsync(() => {
    explodeIn(10);
    expect(step).toThrow(new Error('boom'));
  }));

  it('not.toThrow', fakeAsync(() => {
    expect(() => tick(10)).not.toThrow();
  }));

  it('not.toThrow with another error', fakeAsync(() => {
    explodeIn(10);
    expect(() => tick(10)).not.toThrow(new Error('other'));
  }));

  it('toThrow on a whole fakeAsync', () => {
    expect(fakeAsync(() => void explodeIn(10))).toThrow();
  });

  it('fails: toThrow when nothing throws', fakeAsync(() => {
    expect(() => tick(10)).toThrow();
  }));

  it('fails: toThrow with the wrong error', fakeAsync(() => {
    explodeIn(10);
    expect(() => tick(10)).toThrow(new Error('other'));
  }));

  it('fails: not.toThrow when a timer throws', fakeAsync(() => {
    explodeIn(10);
    expect(() => {
      tick(10);
    }).not.toThrow();
  }));

  it('fails: not.toThrow with that very error', fakeAsync(() => {
    explodeIn(10);
    expect(step).not.toThrow(new Error('boom'));
  }));

  it('try and catch', fakeAsync(() => {
    explodeIn(10);
    let message = '';
    try {
      step();
    } catch (error) {
      message = (error as Error).message;
    }
    expect(message).toBe('boom');
  }));
});
