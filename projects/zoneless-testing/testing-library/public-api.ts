import { ComponentFixture } from '@angular/core/testing';
import type { Config } from '@testing-library/dom';
import { _internals } from 'zoneless-testing';
import { configureEachCopy } from './copies';

const { driveForeignWait, nextClockStep, renderUntil } = _internals;

// Imported once, for its effect. Jest and Vitest can evaluate it again over the same libraries.
const INSTALLED = Symbol.for('zoneless-testing/testing-library');

function mark<T extends object>(replacement: T, original: T): T {
  return Object.assign(replacement, { [INSTALLED]: original });
}

function unmarked<T extends object>(current: T): T {
  return (Reflect.get(current, INSTALLED) as T | undefined) ?? current;
}

configureEachCopy((config: Config) => {
  const outer = unmarked(config.asyncWrapper);
  const advanceTimers = unmarked(config.unstable_advanceTimersWrapper);

  // Both waitFor, which is behind findBy, and user-event run their work through this hook.
  // https://github.com/testing-library/user-event/blob/v14.6.1/src/setup/wrapAsync.ts
  function asyncWrapper(work: () => unknown): Promise<unknown> {
    const polls = String(work).includes('stackTraceError');
    return driveForeignWait({
      name: polls ? 'waitFor() or findBy' : 'A call of user-event',
      entry: asyncWrapper,
      polls,
      start: () => outer(work),
    });
  }

  return {
    asyncWrapper: mark(asyncWrapper, outer),
    // Under Jest's fake timers waitFor advances them itself, with no render and no promise between.
    // https://github.com/testing-library/dom-testing-library/blob/v10.4.1/src/wait-for.js
    unstable_advanceTimersWrapper: mark(
      (advance) => nextClockStep() ?? advanceTimers(advance),
      advanceTimers,
    ),
  };
});

// render() awaits this with `waitForStableOnRender`.
const whenStable = unmarked(ComponentFixture.prototype.whenStable);
ComponentFixture.prototype.whenStable = mark(function (this: ComponentFixture<unknown>) {
  return renderUntil(whenStable.call(this), this);
}, whenStable);
