import { fakeAsync, flush, tick } from '@angular/core/testing';
import { advance, advanceTwice, after } from './testing';

describe('loops', () => {
  let start: number;
  const elapsed = () => Date.now() - start;
  const timed = (body: () => void) =>
    fakeAsync(() => {
      tick();
      start = Date.now();
      body();
    });
  const near = (ms: number) => expect(Math.floor(elapsed() / 1000)).toBe(ms / 1000);

  it(
    'forEach with an index and an early return',
    timed(() => {
      const seen: number[] = [];
      [1000, 2000, 3000].forEach((ms, index) => {
        if (index === 1) return;
        tick(ms);
        seen.push(index);
      });
      expect(seen).toEqual([0, 2]);
      near(4000);
    }),
  );

  it(
    'forEach with an expression body, a reference and no parameter',
    timed(() => {
      [1000, 2000].forEach((ms) => tick(ms));
      [1000, 2000].forEach(advance);
      [1, 2].forEach(() => tick(1000));
      near(8000);
    }),
  );

  it(
    'forEach over a set, a map, nodes and an untyped value',
    timed(() => {
      new Set([1000, 2000]).forEach((ms) => tick(ms));
      new Map([[1000, 2]]).forEach((times, ms) => tick(ms * times));
      const list = document.createElement('ul');
      list.innerHTML = '<li></li><li></li>';
      list
        .querySelectorAll('li')
        .forEach((item, index) => tick(item.tagName.length * index * 1000));
      JSON.parse('[1000, 1000]').forEach((ms: number, index: number) => tick(ms * index));
      near(8000);
    }),
  );

  it(
    'forEach that a loop cannot replace in place',
    timed(() => {
      const rows = { rows: [[1000, 9000], [2000]] };
      rows.rows.forEach((rows) => {
        for (const ms of rows) {
          tick(ms);
          if (ms < 5000) return;
        }
      });
      const none = undefined as number[] | undefined;
      none?.forEach((ms) => tick(ms));
      near(3000);
    }),
  );

  it(
    'map and its kin',
    timed(() => {
      const all = [1000, 2000, 3000];
      expect(all.map((ms) => advanceTwice(ms)).join()).toBe('2000,4000,6000');
      expect(all.filter((ms) => advanceTwice(ms) > 2000)).toEqual([2000, 3000]);
      expect(all.some((ms) => advanceTwice(ms) === 4000)).toBe(true);
      expect(all.every((ms) => advanceTwice(ms) > 2000)).toBe(false);
      expect(all.find((ms) => advanceTwice(ms) === 4000)).toBe(2000);
      expect(all.findIndex((ms) => advanceTwice(ms) === 1)).toBe(-1);
      expect(all.flatMap((ms) => [ms, advanceTwice(ms)]).length).toBe(6);
      expect(all.reduce((sum, ms) => sum + advanceTwice(ms), 0)).toBe(12000);
      near(74000);
    }),
  );

  it('fails: in the second round of a forEach', fakeAsync(() => {
    [10, 20].forEach((ms) => {
      after(10);
      expect(flush()).toBe(ms);
    });
  }));

  it('fails: every is false although a promise is truthy', fakeAsync(() => {
    expect([1].every(() => flush() > 0)).toBe(true);
  }));
});
