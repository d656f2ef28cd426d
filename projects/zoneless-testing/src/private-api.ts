// For the library's other entry points, which can import nothing but this one. Not part of the contract.
export { nextTask as _nextTask } from './clock/real-time';
export { registerFakeTimersApi as _registerFakeTimersApi } from './clock/runner-clock';
export {
  beginTest as _beginTest,
  connectRunner as _connectRunner,
  endTest as _endTest,
  noteTimeout as _noteTimeout,
} from './waiting/test-lifecycle';
export { endLiveTest as _endLiveTest, runAsLiveTest as _runAsLiveTest } from './waiting/live-tests';
export { startTestTask as _startTestTask } from './waiting/task-signals';
export {
  noteSpecStarted as _noteSpecStarted,
  noteSpecTimedOut as _noteSpecTimedOut,
} from './waiting/jasmine-specs';
