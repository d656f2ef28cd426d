import type { GlobalPatches } from './global-patches';
import type { TimeSource } from './time-source';

/** Makes `Date` follow `source`. */
export function fakeDate(patches: GlobalPatches, source: TimeSource): void {
  patches.replace<DateConstructor>(globalThis, 'Date', (RealDate) => {
    const now = (): number => (patches.active ? Math.floor(source.systemTime()) : RealDate.now());
    function FakeDate(...args: unknown[]): unknown {
      if (!new.target) return new RealDate(now()).toString();
      return Reflect.construct(RealDate, args.length ? args : [now()], new.target);
    }
    // One prototype, so that `instanceof` holds for dates made before, under and after the clock.
    FakeDate.prototype = RealDate.prototype;
    Object.defineProperties(FakeDate, { name: { value: 'Date' }, length: { value: 7 } });
    Object.setPrototypeOf(FakeDate, RealDate);
    return Object.assign(FakeDate, { now }) as unknown as DateConstructor;
  });
  patches.replace(Date.prototype, 'constructor', () => Date);
}
