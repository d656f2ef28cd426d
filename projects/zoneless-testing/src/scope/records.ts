// What the runtime tells `migrate --keep-green` about a test, as data. Its probe defines the global.

/** An error that nothing handled. `isLate`: it came after its test had ended, or outside any test. */
interface UnhandledError {
  code: 'unhandled-error';
  message: string;
  isLate: boolean;
}

/** A line of the user's code. `file` is as the runner's stacks have it: absolute, or from the project. */
export interface Place {
  file: string;
  line: number;
}

/** `'test'`: the test's own code, or what that called directly. `'component'`: a callback of any kind. */
export type Writer = 'test' | 'component' | 'unknown';

/** A view that shows an old value, because nothing told Angular of a change. */
interface StaleViewRecord {
  code: 'stale-view';
  component: string;
  /** Its path from the component, as in `cart.lines`. */
  field?: string;
  isOnPush: boolean;
  /** Whether the component is a fixture's own, or the root of an attached view. */
  isRoot: boolean;
  writes: Place[];
  during: Writer;
  /** For a write of the test's: the line of the test or hook that made it, or called what made it. */
  from?: Place;
  /** The render or the wait that found it. */
  at?: Place;
}

/** A fixture that was first rendered by something other than its own `detectChanges()`. */
interface UnaskedRender {
  code: 'unasked-render';
  component: string;
  /** Where the fixture was made. */
  at?: Place;
}

/** A `markForCheck()` of the migration's that had, or may have had, something to render. */
interface UsedMark {
  code: 'mark';
  id: number | string;
}

/** A `markForCheck()` that the migration has added to a component has run. */
interface ComponentEdit {
  code: 'component-edit';
  id: string;
}

/** A wait has given up at its limit of timers or of time. */
interface LimitReached {
  code: 'limit-reached';
  wait: 'flush' | 'whenStable';
}

/** A fact about one test. It has to survive `JSON.stringify`. */
export type TestRecord =
  StaleViewRecord | UnaskedRender | UsedMark | ComponentEdit | UnhandledError | LimitReached;

/** Files records under one test. */
export type Recorder = (record: TestRecord) => void;

/** The recorder of the test that is running. The probe replaces it as each test starts. */
export function currentRecorder(): Recorder | undefined {
  return (globalThis as { __zonelessTestingRecord?: Recorder }).__zonelessTestingRecord;
}

/** Whether anything listens. Check it before working out a record that costs time. */
export function isRecording(): boolean {
  return !!currentRecorder();
}

/** Files a record, by default under the test that is running. */
export function record(fact: TestRecord, recorder = currentRecorder()): void {
  recorder?.(fact);
}

/** Whether the probe asks which errors the tests that are still on zone.js leave unhandled. */
export function watchesAllErrors(): boolean {
  return Reflect.get(globalThis, '__zonelessTestingWatchesAllErrors') === true;
}
