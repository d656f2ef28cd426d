import { median } from './median.mjs';

/** The rows that the specs of a run report, in the order in which they ran. */
export function reportsIn({ output }) {
  const lines = new Set(Array.from(output.matchAll(/BENCH(%7B.*?)END/g), (match) => match[1]));
  return Array.from(lines, (line) => JSON.parse(decodeURIComponent(line)));
}

/** Within a turn the machine's speed is much the same, which does not hold for two medians. */
export const medianRatio = (ours, theirs) =>
  median(ours.map((value, turn) => value / theirs[turn]));

/**
 * Sums up pairs of processes that took turns. Each pair is the reports of our build and of the other.
 * A row gets both median times, and the ratio in each pair.
 */
export function comparePairs(pairs) {
  const rows = new Map();
  for (const pair of pairs) {
    const [ourOrder, theirOrder] = pair.map((reports) => reports.map(({ row }) => row).join('; '));
    if (ourOrder !== theirOrder) {
      throw new Error(
        `The builds did not time the same calls in turns:\n${ourOrder}\n${theirOrder}`,
      );
    }
    pair[0].forEach(({ row }, index) => {
      const [ours, theirs] = pair.map((reports) => Object.values(reports[index].samples)[0]);
      rows.set(row, [...(rows.get(row) ?? []), { ours, theirs }]);
    });
  }
  return Array.from(rows, ([row, times]) => ({
    row,
    ours: median(times.flatMap(({ ours }) => ours)),
    theirs: median(times.flatMap(({ theirs }) => theirs)),
    ratios: times.map(({ ours, theirs }) => medianRatio(ours, theirs)),
  })).sort((a, b) => a.row.localeCompare(b.row));
}
