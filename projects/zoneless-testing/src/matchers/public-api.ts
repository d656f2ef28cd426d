// For the runners' entry points; not part of the contract.
export {
  expectMatchers as _expectMatchers,
  jasmineAsyncMatchers as _jasmineAsyncMatchers,
  jasmineMatchers as _jasmineMatchers,
  type ZonelessMatchers as _ZonelessMatchers,
} from './adapters';
