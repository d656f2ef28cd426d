import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import {
  busyShare,
  reportedSeconds,
  summarizePairs,
} from '../../../../../scripts/lib/suite-times.mjs';

it.each([
  [
    'Chrome: Executed 1 of 9 SUCCESS (0 secs / 0.1 secs)\nChrome: Executed 9 of 9 \u001b[32mSUCCESS (1 min 4.5 secs / 58 secs)',
    64.5,
  ],
  ['Tests: 3 passed\nTime:        2.5 s, estimated 3 s', 2.5],
  ['   Duration  750ms (tests 70%)', 0.75],
  ['No tests found', undefined],
])('reads the time in %j', (output, seconds) => {
  expect(reportedSeconds(output)).toBe(seconds);
});

it("takes the median of the pairs' ratios, which a drifting machine leaves alone", () => {
  const pairs = [
    [10, 5],
    [20, 16],
    [40, 12],
  ].map(([before, after]) => ({ before, after }));
  expect(summarizePairs(pairs)).toEqual({
    before: 20,
    after: 12,
    ratio: 0.5,
    least: 0.3,
    most: 0.8,
  });
});

it('tells how busy the cores were', () => {
  const cores = (...all) => all.map(([user, idle]) => ({ times: { user, idle } }));
  expect(busyShare(cores([5, 5], [0, 0]), cores([105, 5], [50, 50]))).toBe(0.75);
});

const bench = (script) =>
  spawnSync(
    process.execPath,
    [
      'scripts/bench-suite.mjs',
      '--busy',
      '--pairs',
      '2',
      'docs',
      'goldens',
      '--',
      process.execPath,
      '-e',
      script,
    ],
    { encoding: 'utf8', env: { ...process.env, INIT_CWD: process.cwd() } },
  );
const IS_BEFORE = "process.cwd().endsWith('docs')";

it('runs the command in both folders', () => {
  const { stdout, status } = bench(`console.log('Time: ' + (${IS_BEFORE} ? 4 : 3) + ' s')`);
  expect(stdout).toContain('| As the runner reports | 4.0 s | 3.0 s | 0.75 | 0.75 to 0.75 |');
  expect(status).toBe(0);
});

it('refuses a run that ends otherwise than the first', () => {
  const { stderr, status } = bench(
    `console.log('Time: 1 s'); process.exitCode = ${IS_BEFORE} ? 0 : 1`,
  );
  expect(stderr).toContain('goldens ended with exit code 1, so its time says nothing.');
  expect(status).toBe(1);
});
