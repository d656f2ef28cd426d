// What each runner must make of the specs in test/failing.
import assert from 'node:assert/strict';
import { stripVTControlCharacters } from 'node:util';

const VERDICTS = {
  karma: /Executed 32 of 32 \(16 FAILED\)/,
  jest: /Tests: +16 failed, 16 passed, 32 total/,
  vitest: /Tests +16 failed \| 16 passed \(32\)/,
};

const AT = String.raw`at \S*failures\.spec\.ts:\d+:\d+`;
const EXPLANATIONS = [
  `tickAsync\\(\\) ${AT} was stopped: its test has timed out`,
  `tick\\(\\) ${AT} was stopped: its test has timed out`,
  `tickAsync\\(\\) ${AT} was still running when its test ended`,
  `timed out while its mock clock held:\\s+a timeout of 4242 ms, set ${AT}`,
  `waitForAsync\\(\\) ${AT} was still running[^]*an interval of 77 ms, set ${AT}`,
  `settle\\(\\) ${AT} was not awaited`,
  `fakeAsync\\(\\) ${AT} had not finished when its test ended`,
  'thrown under autoTick',
];

const VERDICTS_BESIDE_ZONE = {
  karma: /Executed 10 of 10 \(5 FAILED\)/,
  jest: /Tests: +5 failed, 5 passed, 10 total/,
  vitest: /Tests +5 failed \| 5 passed \(10\)/,
};
const HELPER_STOPPED = String.raw`at \S*timed-out-helpers\.spec\.ts:\d+:\d+ was stopped`;

/** Asserts that a run of those specs failed where it must, and said why. */
export function checkFailures(runner, result, { zone = false } = {}) {
  const output = stripVTControlCharacters(result.output);
  const patterns = zone ? [VERDICTS_BESIDE_ZONE[runner]] : [VERDICTS[runner], ...EXPLANATIONS];
  assert.equal(result.passed, false);
  for (const pattern of [...patterns, HELPER_STOPPED]) {
    assert.ok(new RegExp(pattern).test(output), `${output}\n${runner} did not print ${pattern}`);
  }
  assert.doesNotMatch(
    output,
    /Global error spy was not uninstalled|An error was thrown in afterAll/,
  );
}
