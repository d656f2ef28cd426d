// What each runner must make of the specs in test/failing, and of a drawn sequence of tests.
import assert from 'node:assert/strict';
import { stripVTControlCharacters } from 'node:util';

const AT = String.raw`at \S*failures\.spec\.ts:\d+:\d+`;

/**
 * By spec file: how many tests it has, the labels of those that must fail, how many more must fail
 * (whichever of a group runs first), and what the run must print.
 */
const FILES = {
  failures: () => ({
    tests: 22,
    unlabelled: 11,
    texts: [
      `tickAsync\\(\\) ${AT} was stopped: its test has timed out`,
      `tick\\(\\) ${AT} was stopped: its test has timed out`,
      `tickAsync\\(\\) ${AT} was still running when its test ended`,
      `timed out while its mock clock held:\\s+a timeout of 4242 ms, set ${AT}`,
      `waitForAsync\\(\\) ${AT} was still running[^]*an interval of 77 ms, set ${AT}`,
      `settle\\(\\) ${AT} was not awaited`,
      `fakeAsync\\(\\) ${AT} had not finished when its test ended`,
      'Unhandled error in this test: thrown under autoTick\\s+Fix its cause, or call allowError',
    ],
  }),
  'timed-out-helpers': () => ({
    tests: 10,
    unlabelled: 5,
    texts: [String.raw`at \S*timed-out-helpers\.spec\.ts:\d+:\d+ was stopped`],
  }),
  // zone.js takes `it.concurrent` away from Jest.
  concurrent: (runner, zone) =>
    runner === 'karma' || (runner === 'jest' && zone)
      ? { tests: 1, texts: [] }
      : { tests: 7, labels: ['concurrent await', 'concurrent error'], texts: [] },
  hooks: (runner) => ({
    tests: runner === 'vitest' ? 7 : 5,
    labels: ['leak', 'several', ...(runner === 'vitest' ? ['late hooks'] : [])],
    unlabelled: 1,
    texts: [
      "The file's own afterEach found 1 timer",
      'the first of two[^]*the second of two',
    ].concat(
      runner === 'vitest' ? ['onTestFinished saw a SyntaxError', 'onTestFailed has settled'] : [],
    ),
  }),
};

function expectedOf({ tests }) {
  return {
    tests: tests.length,
    labels: tests.filter(({ fails }) => fails).map(({ id }) => String(id)),
    texts: tests
      .filter(({ failsRun }) => failsRun)
      .map(({ id }) => `after the test "[^"]*\\[${id}\\][^"]*" had ended: planted in ${id}\\.`),
  };
}

const VERDICTS = {
  karma: (failed, all) => `Executed ${all} of ${all} \\(${failed} FAILED\\)`,
  jest: (failed, all) => `Tests: +${failed} failed, ${all - failed} passed, ${all} total`,
  vitest: (failed, all) => `Tests +${failed} failed \\| ${all - failed} passed \\(${all}\\)`,
};

const FAILED_TEST = { karma: /^.* FAILED$/gm, jest: /^ +● .*$/gm, vitest: /^ FAIL .*$/gm };

/** Asserts that a run of these files and of `plan` was complete, failed where it must, and said why. */
export function checkFailures(runner, result, plan, { zone, files = Object.keys(FILES) } = {}) {
  const output = stripVTControlCharacters(result.output);
  const parts = [...files.map((file) => FILES[file](runner, zone)), expectedOf(plan)];
  const labels = parts.flatMap((part) => part.labels ?? []);
  const sum = (key) => parts.reduce((total, part) => total + (part[key] ?? 0), 0);
  const check = (holds, problem) =>
    assert.ok(holds, `${output}\nWith ZT_SEED=${plan.seed}, ${runner} ${problem}`);

  const failed = output.match(FAILED_TEST[runner]) ?? [];
  const harmed = failed.filter((line) => /(?<!MUST FAIL) \[\d+\]/.test(line));
  check(!harmed.length, `failed sound tests:\n${harmed.join('\n')}`);
  const missed = labels.filter((label) => !failed.some((line) => line.includes(`FAIL [${label}]`)));
  const titles = missed.map((label) => JSON.stringify(plan.tests[label] ?? label));
  check(!missed.length, `passed tests that must fail:\n${titles.join('\n')}`);

  const verdict = VERDICTS[runner](labels.length + sum('unlabelled'), sum('tests'));
  for (const text of [verdict, ...parts.flatMap((part) => part.texts)]) {
    check(new RegExp(text).test(output), `did not print ${text}`);
  }
  const late = output.matchAll(/Unhandled error (?:after the test|outside any test).*/g);
  for (const [line] of late) {
    check(plan.tests[/\[(\d+)\]/.exec(line)?.[1]]?.failsRun, `failed the run for: ${line}`);
  }
  assert.equal(result.passed, false);
}
