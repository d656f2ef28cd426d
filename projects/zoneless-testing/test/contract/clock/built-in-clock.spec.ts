import {
  Subject,
  animationFrameScheduler,
  asapScheduler,
  debounceTime,
  interval,
  observeOn,
  of,
  take,
  timestamp,
} from 'rxjs';
import { mockClock, tickAsync } from 'zoneless-testing';
import { here, thrown } from '../../support/errors';
import { realDelay } from '../../support/time';

const platform = globalThis as { setImmediate?; clearImmediate?; requestIdleCallback? };

describe('the built-in clock', () => {
  it('fires by due time, ties in order of creation, with arguments', async () => {
    mockClock();
    const log: string[] = [];
    const note = (text) => log.push(text);
    setTimeout(note, 2, 'third');
    setTimeout(note, 1, 'first');
    setTimeout(note, 1, 'second');
    setTimeout(() => setTimeout(note, 0, 'nested'), 2);
    await tickAsync(0.75);
    expect(log).toEqual([]);
    await tickAsync(1.25);
    expect(log).toEqual(['first', 'second', 'third', 'nested']);
  });

  it('reads a delay that is no positive number as 0, like the platform', async () => {
    mockClock();
    let count = 0;
    for (const delay of [undefined, -5, NaN, 'soon']) setTimeout(() => count++, delay as number);
    await tickAsync();
    expect(count).toBe(4);
  });

  it('fires a frame 16 ms after its request, with the time of performance.now()', async () => {
    mockClock();
    await tickAsync(5);
    const start = performance.now();
    const stamps: number[] = [];
    requestAnimationFrame((time) => stamps.push(time - start));
    cancelAnimationFrame(requestAnimationFrame(() => stamps.push(-1)));
    await tickAsync(15);
    expect(stamps).toEqual([]);
    await tickAsync(1);
    expect(stamps).toEqual([16]);
  });

  it('flushes an endless animation by one frame', async () => {
    const clock = mockClock();
    const draw = () => requestAnimationFrame(draw);
    draw();
    expect(await clock.flush()).toBe(16);
  });

  it('fakes idle callbacks and setImmediate where they exist, and adds neither', async () => {
    const names = ['requestIdleCallback', 'setImmediate'];
    const present = names.filter((name) => platform[name]);
    mockClock();
    expect(names.filter((name) => platform[name])).toEqual(present);
    const log: string[] = [];
    for (const name of present) platform[name](() => log.push(name));
    platform.clearImmediate?.(platform.setImmediate(() => log.push('cleared')));
    await realDelay(10);
    expect(log).toEqual([]);
    await tickAsync();
    expect(log).toEqual(present);
  });

  it('fakes AbortSignal.timeout where it exists', async () => {
    // The jsdom of Jest 29 has none.
    const exists = 'timeout' in AbortSignal;
    mockClock();
    expect('timeout' in AbortSignal).toBe(exists);
    if (!exists) return;
    const signal = AbortSignal.timeout(5000);
    await tickAsync(4999);
    expect(signal.aborted).toBe(false);
    await tickAsync(1);
    expect(signal.reason.name).toBe('TimeoutError');
  });

  it('keeps Date a Date', () => {
    const before = new Date();
    mockClock({ now: 86_400_000 });
    class Day extends Date {}
    expect([before, new Date(), new Day()].every((date) => date instanceof Date)).toBe(true);
    expect(new Day() instanceof Day).toBe(true);
    expect(new Day().getTime()).toBe(86_400_000);
    expect(new Date(2020, 1, 2).getDate()).toBe(2);
    expect(Date.parse('1970-01-01T00:00:01Z')).toBe(1000);
    expect(Date()).toBe(new Date().toString());
  });

  it('is followed by the RxJS schedulers', async () => {
    mockClock({ now: 0 });
    const log: unknown[] = [];
    const typed = new Subject();
    typed.pipe(debounceTime(300), timestamp()).subscribe((event) => log.push(event.timestamp));
    interval(1000)
      .pipe(take(2))
      .subscribe((count) => log.push(`tick ${count}`));
    of('frame')
      .pipe(observeOn(animationFrameScheduler))
      .subscribe((text) => log.push(text));
    of('asap')
      .pipe(observeOn(asapScheduler))
      .subscribe((text) => log.push(text));
    typed.next('a');
    await tickAsync(200);
    typed.next('ab');
    await tickAsync(5000);
    expect(log).toEqual(['asap', 'frame', 500, 'tick 0', 'tick 1']);
  });

  it('still clears real timers', async () => {
    let fired = 0;
    const timeout = setTimeout(() => fired++, 1);
    const repeating = setInterval(() => fired++, 1);
    const frame = requestAnimationFrame(() => fired++);
    const clock = mockClock();
    clearTimeout(timeout);
    clearInterval(repeating);
    cancelAnimationFrame(frame);
    await realDelay(40);
    expect([fired, clock.pending()]).toEqual([0, []]);
  });

  it('gives handles of the same type as the platform', () => {
    const real = setTimeout(() => {});
    mockClock();
    expect(typeof setTimeout(() => {})).toBe(typeof real);
  });

  it('gives real time to code that kept its functions', async () => {
    const clock = mockClock({ now: 0 });
    const kept = { setTimeout, Date };
    clock.restore();
    await new Promise((resolve) => kept.setTimeout.call(globalThis, resolve));
    expect(kept.Date.now()).toBeGreaterThan(0);
  });

  it("takes a spec's callback for its own, even one that reads like Angular's", () => {
    const clock = mockClock();
    const [callback, cleanup] = [() => {}, () => {}];
    setTimeout(() => {
      callback();
      cleanup();
    });
    expect(clock.pending().length).toBe(1);
  });

  it('knows the line that set a timer, through RxJS too', () => {
    const clock = mockClock();
    const line = (interval(10).subscribe(), here());
    expect(clock.pending()[0].createdAt).toContain(line);
  });

  it('knows the line that set each kind of timer', () => {
    const clock = mockClock();
    const lines = [
      (setTimeout(() => {}, 1), here()),
      (setInterval(() => {}, 2), here()),
      ...('timeout' in AbortSignal ? [(AbortSignal.timeout(3), here())] : []),
      (requestAnimationFrame(() => {}), here()),
    ];
    expect(clock.pending().length).toBe(lines.length);
    clock.pending().forEach(({ createdAt }, index) => expect(createdAt).toContain(lines[index]));
  });

  it('refuses code as text', () => {
    mockClock();
    expect(thrown(() => setTimeout('1 + 1')).message).toContain('setTimeout() needs a function');
  });
});
