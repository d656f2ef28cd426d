import { fakeAsync, mockClock, tick, tickAsync } from 'zoneless-testing';

const NOW = new Date('2031-06-15T12:00:00Z');
const { Temporal } = globalThis as { Temporal? };
const years = () => new Intl.DateTimeFormat('en', { year: 'numeric' });

for (const driver of ['builtin', 'runner'] as const) {
  describe(`under the ${driver} driver, the fake time is that of`, () => {
    it('a date format that is given no date', () => {
      const earlier = years();
      mockClock({ driver, now: NOW });
      expect([earlier.format(), years().format()]).toEqual(['2031', '2031']);
      expect(earlier.formatToParts()[0].value).toBe('2031');
      expect(earlier.format(86_400_000)).toBe('1970');
    });

    it('performance', async () => {
      mockClock({ driver, now: NOW });
      await tickAsync(5000);
      expect(performance.timeOrigin + performance.now()).toBe(NOW.getTime() + 5000);
    });

    it('an event, whoever makes it and whenever it is read', async () => {
      mockClock({ driver });
      const button = document.body.appendChild(document.createElement('button'));
      const events: Event[] = [];
      button.addEventListener('click', (event) => events.push(event));
      const start = performance.now();
      events.push(new Event('first'), new KeyboardEvent('keydown'));
      button.click();
      await tickAsync(5000);
      button.click();
      events.push(new CustomEvent('last'));
      button.remove();
      expect(events.map(({ timeStamp }) => timeStamp - start)).toEqual([0, 0, 0, 5000, 5000]);
    });

    if (!Temporal) return;
    it('Temporal.Now', async () => {
      mockClock({ driver, now: NOW });
      await tickAsync(1000);
      const { Now } = (globalThis as { Temporal? }).Temporal;
      expect(Now.instant().epochMilliseconds).toBe(NOW.getTime() + 1000);
      expect(String(Now.zonedDateTimeISO('UTC'))).toBe('2031-06-15T12:00:01+00:00[UTC]');
      expect(String(Now.plainDateTimeISO('Asia/Tokyo'))).toBe('2031-06-15T21:00:01');
      expect(`${Now.plainDateISO('UTC')} ${Now.plainTimeISO('UTC')}`).toBe('2031-06-15 12:00:01');
    });
  });
}

describe('the time of the built-in clock', () => {
  it('makes dates and events that know their class', () => {
    const earlier = new Date();
    mockClock();
    class Swipe extends MouseEvent {}
    expect([new Date().constructor, earlier.constructor]).toEqual([Date, Date]);
    expect(new MouseEvent('click').constructor).toBe(MouseEvent);
    expect(new Swipe('swipe') instanceof Swipe).toBe(true);
    expect(new MouseEvent('click', { clientX: 3 }).clientX).toBe(3);
  });

  it('stamps events inside fakeAsync too', fakeAsync(async () => {
    const first = new Event('first');
    await tick(70);
    expect(new Event('second').timeStamp - first.timeStamp).toBe(70);
  }));

  it('puts everything back, also for a function that was kept', () => {
    const read = () => [
      Date,
      new Date().constructor,
      Event,
      new Event('x').constructor,
      performance.timeOrigin,
    ];
    const before = read();
    const clock = mockClock({ now: NOW });
    const { format } = years();
    clock.restore();
    expect(read().map((each, i) => each === before[i])).toEqual(before.map(() => true));
    expect(format()).toBe(String(new Date().getFullYear()));
  });
});
