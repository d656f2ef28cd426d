import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { differences, runVerdicts, workspaceFor } from '../engine/support/verdicts';
import { specFile, SUPPORT, testFunction } from './programs';

const seed = Number(process.env['ZT_SEED'] ?? 1);
const count = Number(process.env['ZT_GENERATED_SPECS'] ?? 100);
const runner = process.env['ZT_RUNNER'] ?? 'vitest';
const TESTS_PER_FILE = 100;

describe(`${count} generated specs (seed ${seed}, ${runner})`, { timeout: 1_800_000 }, () => {
  const tests = fc
    .sample(testFunction, { seed, numRuns: count })
    .map((code, index): [string, string] => [`test ${index}`, code]);
  const files = { ...SUPPORT };
  for (let start = 0; start < count; start += TESTS_PER_FILE) {
    files[`from-${start}.spec.ts`] = specFile(tests.slice(start, start + TESTS_PER_FILE));
  }
  const modes = [{}, { whenStable: true }, { whenStable: true, verified: true }];
  let before, after, leftOver;

  beforeAll(() => {
    [before] = runVerdicts(runner, [workspaceFor(runner, files)], { zone: true });
    const migrated = modes.map(() => workspaceFor(runner, files));
    leftOver = modes.map((mode, index) =>
      [...migrated[index].migrate(mode).remainingTies, ...migrated[index].plan(mode).changes].map(
        ({ path }) => path,
      ),
    );
    after = runVerdicts(runner, migrated, { zone: false });
  }, 1_800_000);

  it('has both passing and failing ones', () => {
    const passing = [...before.values()].filter(({ passed }) => passed).length;
    expect(before.size).toBe(count);
    expect(passing).toBeGreaterThan(count / 5);
    expect(count - passing).toBeGreaterThan(count / 10);
  });

  it.each(modes)('keeps each verdict and assertion count with %j', (mode) => {
    const index = modes.indexOf(mode);
    expect(leftOver[index], 'ties, or changes in a second run').toEqual([]);
    const codeOf = new Map(tests);
    const changed = differences(before, after[index])
      .map((line) => `${line}\n${codeOf.get(line.split(':')[0])}`)
      .sort((a, b) => a.length - b.length);
    expect(changed.slice(0, 3), `${changed.length} differ; the shortest are`).toEqual([]);
  });
});
