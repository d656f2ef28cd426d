import type { Origin } from '../clock/origin';
import type { QueuedTimer } from '../clock/time-source';

/** A stretch of a test that has a place in the user's code: a call such as a wait, or one timer. */
export type Step =
  | { readonly name: string; readonly origin: Origin }
  | Pick<QueuedTimer, 'kind' | 'delay' | 'origin'>;

/** Told where one step ends and another begins. Steps can nest and overlap. */
export interface StepObserver {
  cross(ended: Step | undefined, begun: Step | undefined): void;
  /** Whether timers are still worth what it costs to tell them apart. */
  wantsTimers(): boolean;
}

let observer: StepObserver | undefined;

/** Sets the one observer. It must not throw. */
export function observeSteps(given: StepObserver): void {
  observer = given;
}

/** Tells the observer that a step has ended, that one begins, or both. */
export function crossSteps(ended: Step | undefined, begun?: Step): void {
  if (ended || begun) observer?.cross(ended, begun);
}

/** Runs synchronous code as a step. */
export function asStep<T>(step: Step | undefined, run: () => T): T {
  crossSteps(undefined, step);
  try {
    return run();
  } finally {
    crossSteps(step);
  }
}

/** Whether a timer should be a step of its own. */
export function areTimersSteps(): boolean {
  return !!observer?.wantsTimers();
}
