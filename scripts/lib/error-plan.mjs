// Draws a sequence of tests, some of which throw from some source at some moment.
import fc from 'fast-check';

/** The keys of ERROR_SOURCES in test/support/error-sources.ts. */
const SOURCES = [
  ...['subscriber', 'stream', 'rejection', 'async function', 'microtask', 'timer', 'async timer'],
  ...[
    'afterNextRender',
    'afterRenderEffect',
    'output listener',
    'DOM listener',
    'render',
    'effect',
  ],
];
const LATE_SOURCES = ['timer', 'async timer', 'subscriber'];
const CLOCKS = ['real time', 'builtin', 'runner', 'its own clock', 'fakeAsync'];
const STEPS = ['settle', 'tick', 'render', 'realTime', 'microtask'];
const LATE = 'after its end';

const oneOf = (values) => fc.constantFrom(...values);
const sometimes = oneOf([false, false, false, true]);
const rest = {
  clock: oneOf(CLOCKS),
  steps: fc.array(oneOf(STEPS), { minLength: 2, maxLength: 4 }),
};

const anyTest = fc.oneof(
  { weight: 5, arbitrary: fc.record(rest) },
  {
    weight: 5,
    arbitrary: fc.record({
      ...rest,
      source: oneOf(SOURCES),
      moment: oneOf(['beforeEach', 0, 1, 'last line', 'afterEach']),
      allowed: sometimes,
    }),
  },
  fc.record({
    ...rest,
    source: oneOf(LATE_SOURCES),
    moment: fc.constant(LATE),
    allowed: sometimes,
  }),
);

/** A run shows ten late errors at most. */
const MAX_LATE = 8;

/** ZT_SEED repeats an earlier plan, and ZT_TESTS sets its length. */
export function drawPlan() {
  const seed = Number(process.env.ZT_SEED ?? Date.now() % 100_000);
  const drawn = fc.sample(anyTest, { seed, numRuns: Number(process.env.ZT_TESTS ?? 200) });
  let lateOnes = 0;
  const tests = drawn
    .filter(({ moment }) => moment !== LATE || ++lateOnes <= MAX_LATE)
    .map((test, id) => {
      const counts = !!test.source && !test.allowed;
      const [fails, failsRun] = [counts && test.moment !== LATE, counts && test.moment === LATE];
      const label = `${fails ? 'MUST FAIL ' : ''}[${id}]`;
      const title = `${label} ${test.source ? `${test.source} at ${test.moment}` : 'healthy'}`;
      return { ...test, id, title, fails, failsRun };
    });
  return { seed, tests };
}

/** The spec file for a plan, given where it finds test/failing/sequences.ts. */
export function specOf({ tests }, sequences) {
  return `import { declareSequence } from '${sequences}';\ndeclareSequence(${JSON.stringify(tests)});\n`;
}
