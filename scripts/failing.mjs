// Runs the specs that must fail, time out or be stopped, and checks what each runner makes of them.
import assert from 'node:assert/strict';
import { stripVTControlCharacters } from 'node:util';
import { RUNNERS, runSpecs } from './lib/specs.mjs';
import { SUITES } from './lib/suites.mjs';

const VERDICTS = {
  karma: /Executed 32 of 32 \(16 FAILED\)/,
  jest: /Tests: +16 failed, 16 passed, 32 total/,
  // Vitest charges an uncaught error to the run, not to the test.
  vitest: /Tests +15 failed \| 17 passed \(32\)\s+Errors +1 error/,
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

function expectFailures(runner, suite, patterns) {
  const result = runSpecs(runner, suite, { capture: true, allowFailure: true });
  const output = stripVTControlCharacters(result.output);
  assert.equal(result.passed, false);
  for (const pattern of patterns) {
    assert.ok(new RegExp(pattern).test(output), `${output}\n${runner} did not print ${pattern}`);
  }
  assert.doesNotMatch(output, /Global error spy was not uninstalled/);
}

for (const runner of process.argv.length > 2 ? process.argv.slice(2) : RUNNERS) {
  expectFailures(runner, SUITES.failing, [VERDICTS[runner], ...EXPLANATIONS, HELPER_STOPPED]);
  expectFailures(runner, SUITES.failingBesideZone, [VERDICTS_BESIDE_ZONE[runner], HELPER_STOPPED]);
  console.log(`${runner}: each test failed or passed as it must, and each failure was explained.`);
}
