// What the runtime tells `migrate --keep-green` about a test, as data. Its probe defines the global.

/** An error that nothing handled. `isLate`: it came after its test had ended, or outside any test. */
interface UnhandledError {
  code: 'unhandled-error';
  message: string;
  isLate: boolean;
}

/** A fact about one test. It has to survive `JSON.stringify`. */
export type TestRecord = UnhandledError;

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
