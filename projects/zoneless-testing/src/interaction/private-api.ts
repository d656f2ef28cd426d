// For the page object, CDK and Testing Library entry points. Not part of the contract.
export { isDirectiveType as _isDirectiveType, nameOf as _nameOf } from '../angular/directive-def';
export {
  captureOrigin as _captureOrigin,
  errorAt as _errorAt,
  type EntryPoint as _EntryPoint,
  type Origin as _Origin,
} from '../clock/origin';
export { defaults as _defaults } from '../config';
export { describeValue as _describeValue, nearest as _nearest } from '../inputs/describe';
export { assertFixture as _assertFixture, containerOf as _containerOf } from '../inputs/fixtures';
export {
  checkDuration as _checkDuration,
  checkOptions as _checkOptions,
} from '../waiting/arguments';
export { settleNow as _settleNow } from '../waiting/settle';
export { trackWait as _trackWait } from '../waiting/tracked-wait';
export { failTestLater as _failTestLater } from '../waiting/fail-test';
export {
  asPartOfWait as _asPartOfWait,
  driveForeignWait as _driveForeignWait,
  nextClockStep as _nextClockStep,
  renderUntil as _renderUntil,
} from './foreign-wait';
export { interact as _interact } from './interact';
export { waitUntil as _waitUntil } from './wait-until';
