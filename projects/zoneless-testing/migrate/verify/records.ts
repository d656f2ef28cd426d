// What the runtime records about a test. Its side of this format is src/scope/records.ts.

/** A line of code, as a stack names it: the file may be a URL, or the end of a path. */
export interface CodeLine {
  file: string;
  line: number;
}

/** A view that showed an old value. `during` says whose code changed the value. */
export interface StaleView {
  code: 'stale-view';
  component: string;
  field?: string;
  isOnPush?: boolean;
  writes?: CodeLine[];
  during: 'test' | 'component' | 'unknown';
  /** The line of the test that made the write, or called what made it. */
  from?: CodeLine;
  /** The render in the spec that found it. */
  at?: CodeLine;
}

/** A fact about one test. */
export type TestRecord =
  | StaleView
  | { code: 'unhandled-error'; message: string; isLate: boolean }
  /** A wait gave up at its limit of timers or of time. */
  | { code: 'limit-reached'; wait: 'flush' | 'whenStable' }
  /** A fixture rendered before the test had asked it to. */
  | { code: 'unasked-render'; component: string }
  /** A `markForCheck()` that was added to a spec had something to render. */
  | { code: 'mark'; id: string }
  /** A `markForCheck()` that was added to a component ran. */
  | { code: 'component-edit'; id: string };

/** The records of one kind. */
export function recordsOf<C extends TestRecord['code']>(
  tests: readonly { records?: TestRecord[] }[],
  code: C,
): Extract<TestRecord, { code: C }>[] {
  return tests
    .flatMap(({ records = [] }) => records)
    .filter((record): record is Extract<TestRecord, { code: C }> => record.code === code);
}
