import { describe, expect, it, vi } from 'vitest';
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

  it('is read from the stack of Firefox too, through a source map', () => {
    const stack =
      'add@http://localhost:9876/chunk-A1.js:1:2\nasync*save/<@http://localhost:9876/spec.js:30:5\n';
    expect(describeOrigin({ stack })).toBe('spec.js:30:5');
    const mapSourcePosition = (place) =>
      place.line === 30 ? { source: 'src/saver.ts', line: 3, column: place.column } : place;
    vi.stubGlobal('sourceMapSupport', { mapSourcePosition });
    expect(describeOrigin({ stack })).toBe('src/saver.ts:3:5');
    vi.unstubAllGlobals();
  });

  it.each([
    ['poll (/app/node_modules/.pnpm/x/node_modules/@acme/poll/index.js:5:6)', ', in @acme/poll'],
    ['poll (C:\\app\\node_modules\\@acme\\poll\\index.js:5:6)', ', in @acme/poll'],
    ['listOnTimeout (node:internal/timers:5:6)', ''],
  ])('is otherwise the nearest package: %s', (frame, suffix) => {
    expect(from(OURS, frame)).toBe(`a place outside your code${suffix}`);
  });
});
