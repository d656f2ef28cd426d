import { Stopwatch } from './index';

export function twoLaps() {
  return new Stopwatch().lap(10).lap(20).total;
}
