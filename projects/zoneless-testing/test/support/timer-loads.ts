/*
 * Ways to fill a clock with `count` pending timers and to empty it again, for the checks of how their cost
 * grows. Each resolves to the number of timers that fired, which must be `count` times its `firedShare`.
 */

/** Sets timeouts in a scattered order, and cancels every other one. */
const scattered = (advance) => ({
  firedShare: 1 / 2,
  async run(count, controls) {
    let fired = 0;
    const handles = Array.from({ length: count }, (_, index) =>
      setTimeout(() => fired++, (index * 7919) % count),
    );
    for (let index = 0; index < count; index += 2) clearTimeout(handles[index]);
    await advance(count, controls);
    return fired;
  },
});

/** Sets intervals that end themselves, as the delays of RxJS do. */
export function setDelays(count, callback) {
  for (let due = 1; due <= count; due++) {
    const handle = setInterval(() => (clearInterval(handle), callback()), due);
  }
}

export const TIMER_LOADS = {
  'tickAsync() over timeouts, half of them cancelled': scattered((count, { tickAsync }) =>
    tickAsync(count),
  ),

  'flush() over timeouts, half of them cancelled': scattered((count, { flush }) => flush(count)),

  'flush() over intervals that each cancel and replace one timeout': {
    firedShare: 1,
    async run(count, { flush }) {
      let fired = 0;
      let debounce = setTimeout(() => {}, 2);
      setDelays(count, () => {
        fired++;
        clearTimeout(debounce);
        debounce = setTimeout(() => {}, 2);
      });
      await flush(Infinity);
      return fired;
    },
  },

  'clock.flush() over a chain of timeouts, beside waiting intervals': {
    firedShare: 2,
    async run(count, { clock }) {
      const period = 2 * count;
      let fired = 0;
      const handles = Array.from({ length: count }, () => setInterval(() => fired++, period));
      const link = () => ++fired < 2 * count && setTimeout(link, 1);
      setTimeout(link, period);
      await clock.flush();
      for (const handle of handles) clearInterval(handle);
      return fired;
    },
  },
};

/** What n log n allows the cost of one timer to grow by, from `few` timers to `many`. */
export const allowedGrowth = (few, many) => Math.log(many) / Math.log(few);
