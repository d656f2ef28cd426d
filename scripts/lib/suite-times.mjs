import { stripVTControlCharacters } from 'node:util';
import { median } from './median.mjs';

const UNITS = { min: 60, mins: 60, sec: 1, secs: 1, s: 1, ms: 0.001 };
/** The last lines of Karma, Jest and Vitest. Karma's time leaves out the build. */
const OWN_TIME =
  /Executed \d+ of \d+.*\(([\w. ]+) \/ [\w. ]+\)|^Time: +([\d.]+ m?s)|^ *Duration +([\d.]+m?s)/gm;

/** The seconds that the runner says its run took, if it says so. */
export function reportedSeconds(output) {
  const last = [...stripVTControlCharacters(output).matchAll(OWN_TIME)].at(-1);
  const parts = last && [
    ...last
      .slice(1)
      .join('')
      .matchAll(/([\d.]+) ?([a-z]+)/g),
  ];
  return parts?.reduce((sum, [, amount, unit]) => sum + Number(amount) * UNITS[unit], 0);
}

/** The medians of some pairs of times, and the median and the range of their ratios. */
export function summarizePairs(pairs) {
  const ratios = pairs.map(({ before, after }) => after / before);
  return {
    before: median(pairs.map(({ before }) => before)),
    after: median(pairs.map(({ after }) => after)),
    ratio: median(ratios),
    least: Math.min(...ratios),
    most: Math.max(...ratios),
  };
}

/** The share of all cores that was in use between two readings of `os.cpus()`. */
export function busyShare(earlier, later) {
  const sum = (cores, read) => cores.reduce((total, { times }) => total + read(times), 0);
  const growth = (read) => sum(later, read) - sum(earlier, read);
  const total = growth((times) => Object.values(times).reduce((a, b) => a + b));
  return total ? 1 - growth(({ idle }) => idle) / total : 0;
}
