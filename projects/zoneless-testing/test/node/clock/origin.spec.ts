import { describe, expect, it } from 'vitest';
import { describeOrigin } from '../../../src/clock/origin';

const from = (...frames) => describeOrigin({ stack: ['Error', ...frames].join('\n    at ') });
const OURS = 'add (/app/node_modules/zoneless-testing/dist/lib/fesm2022/zoneless-testing.mjs:1:2)';

describe('the place that a call came from', () => {
  it.each([
    ['Saver.save (/my app (1)/src/saver.ts:3:4)', '/my app (1)/src/saver.ts:3:4'],
    ['async http://localhost:9876/base/saver.js:3:4', 'saver.js:3:4'],
    ['C:\\app\\src\\saver.ts:3:4', 'C:\\app\\src\\saver.ts:3:4'],
  ])("is the user's nearest frame: %s", (frame, place) => {
    expect(from(OURS, 'next (/app/node_modules/rxjs/index.js:5:6)', frame)).toBe(place);
  });

  it.each([
    ['poll (/app/node_modules/.pnpm/x/node_modules/@acme/poll/index.js:5:6)', ', in @acme/poll'],
    ['poll (C:\\app\\node_modules\\@acme\\poll\\index.js:5:6)', ', in @acme/poll'],
    ['listOnTimeout (node:internal/timers:5:6)', ''],
  ])('is otherwise the nearest package: %s', (frame, suffix) => {
    expect(from(OURS, frame)).toBe(`a place outside your code${suffix}`);
  });
});
