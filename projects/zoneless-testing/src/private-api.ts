// For the library's other entry points, which can import nothing but this one. Not part of the contract.
import { followDeferredChunks } from './angular/deferred-chunks';
import { isDirectiveType, nameOf } from './angular/directive-def';
import { isTestBedOpen } from './angular/test-bed-config';
import { jasminePrototype } from './clock/jasmine-classes';
import { checkDuration, checkOptions } from './arguments';
import { captureOrigin, errorAt, mapLocationsWith } from './clock/origin';
import { nextTask, tasks } from './clock/real-time';
import { registerFakeTimersApi } from './clock/runner-clock';
import { defaults } from './config';
import { describeValue, nearest } from './inputs/describe';
import { assertFixture, containerOf } from './inputs/fixtures';
import { mountNow } from './inputs/mount';
import { followWork, queuedTimers } from './interaction/follow-work';
import {
  asPartOfWait,
  driveForeignWait,
  nextClockStep,
  renderUntil,
} from './interaction/foreign-wait';
import { interact } from './interaction/interact';
import { lookUnderClock } from './interaction/runner-pollers';
import { waitUntil } from './interaction/wait-until';
import { expectMatchers, jasmineAsyncMatchers, jasmineMatchers } from './matchers/adapters';
import { seeManual } from './manual';
import { enterScope, runInScope } from './scope/async-context';
import { failTestLater, reportLate } from './scope/report';
import { abortTestTask, startTestTask } from './scope/task-signals';
import {
  adoptProxyZone,
  beginRun,
  closeScope,
  connect,
  endRun,
  openScope,
} from './scope/test-life';
import { raiseInRunner } from './scope/uncaught';
import { traceStaleViews } from './stale-views/trace';
import { offerWaitForErrors } from './waiting/late-errors';
import { settleNow } from './waiting/settle';
import { trackWait } from './waiting/tracked-wait';

export type { EntryPoint as _EntryPoint, Origin as _Origin } from './clock/origin';
export type { ZonelessMatchers as _ZonelessMatchers } from './matchers/adapters';
export type { Wait as _Wait } from './waiting/tracked-wait';

/** For the entry points of the runners. */
export const _runner = {
  abortTestTask,
  adoptProxyZone,
  beginRun,
  closeScope,
  connect: (...args: Parameters<typeof connect>): void => {
    connect(...args);
    traceStaleViews();
    offerWaitForErrors();
  },
  endRun,
  enterScope,
  expectMatchers,
  followDeferredChunks,
  jasmineAsyncMatchers,
  jasmineMatchers,
  jasminePrototype,
  lookUnderClock,
  mapLocationsWith,
  openScope,
  raiseInRunner,
  registerFakeTimersApi,
  reportLate,
  runInScope,
  seeManual,
  startTestTask,
};

/** For the other entry points. */
export const _internals = {
  asPartOfWait,
  assertFixture,
  captureOrigin,
  checkDuration,
  checkOptions,
  containerOf,
  defaults,
  describeValue,
  driveForeignWait,
  errorAt,
  failTestLater,
  followWork,
  interact,
  isDirectiveType,
  isTestBedOpen,
  mountNow,
  nameOf,
  nearest,
  nextClockStep,
  nextTask,
  queuedTimers,
  renderUntil,
  settleNow,
  tasks,
  trackWait,
  waitUntil,
};
