/** One leftover interval can throw thousands of times. */
const MAX_SHOWN = 10;

const LATE_TEST = /^Unhandled error after the test ("[^]*?") had ended: /;

/** Names the tests, or it would take one run of the suite to find each ten of them. */
function describeRest(texts: string[]): string {
  const tests = new Set(texts.flatMap((text) => LATE_TEST.exec(text)?.[1] ?? []));
  const list = tests.size ? [' These tests left some:', ...tests].join('\n  ') : '';
  return `And ${texts.length} more.${list}`;
}

/** Throws the problems as one error, if there are any. */
export function throwAll(problems: Error[]): void {
  const [first] = problems;
  if (!first) return;
  const texts = [...new Set(problems.map(({ message }) => message))];
  if (texts.length === 1) throw first;
  const more = texts.length > MAX_SHOWN ? [describeRest(texts.slice(MAX_SHOWN))] : [];
  const error = new Error([...texts.slice(0, MAX_SHOWN), ...more].join('\n\n'));
  error.stack = first.stack?.replace(first.message, () => error.message);
  throw error;
}
