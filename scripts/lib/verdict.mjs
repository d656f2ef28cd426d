import { stripVTControlCharacters } from 'node:util';

const SUMMARIES = /^.*Executed \d+ of \d+.*$|^ *Tests:? +\d+ (?:passed|failed).*$/gm;

/** The runners' own summary lines in `output`, and how many tests they say passed. */
export function summarize(output) {
  const lines = stripVTControlCharacters(output).match(SUMMARIES) ?? [];
  const count = (line) => {
    const [, passed, executed] = /(\d+) passed|Executed (\d+)/.exec(line) ?? [];
    return passed ? Number(passed) : (executed ?? 0) - (/(\d+) FAILED/.exec(line)?.[1] ?? 0);
  };
  return {
    lines: lines.map((line) => line.trim()),
    passed: lines.reduce((sum, line) => sum + count(line), 0),
  };
}
