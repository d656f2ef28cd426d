/** One leftover interval can throw thousands of times. */
const MAX_SHOWN = 10;

const leftBy = new WeakMap<Error, string>();

/** Notes the test that had ended when `error` came. */
export function noteLeftBy(test: string, error: Error): Error {
  leftBy.set(error, test);
  return error;
}

/** Names the tests, or it would take one run of the suite to find each ten of them. */
function describeRest(errors: Error[]): string {
  const tests = [...new Set(errors.flatMap((error) => leftBy.get(error) ?? []))];
  const list = tests.map((test) => `\n  "${test}"`).join('');
  return `And ${errors.length} more.${list && ` These tests left some:${list}`}`;
}

/** Throws the problems as one error, if there are any. */
export function throwAll(problems: Error[]): void {
  const [first] = problems;
  if (!first) return;
  const byText = new Map(problems.map((problem) => [problem.message, problem]));
  const texts = [...byText.keys()];
  if (texts.length === 1) throw first;
  const rest = [...byText.values()].slice(MAX_SHOWN);
  const more = rest.length ? [describeRest(rest)] : [];
  const error = new Error([...texts.slice(0, MAX_SHOWN), ...more].join('\n\n'));
  error.stack = first.stack?.replace(first.message, () => error.message);
  throw error;
}
