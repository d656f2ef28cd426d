import { describe, expect, it, vi } from 'vitest';
import { describeOrigin, isInLibrary } from '../../../src/clock/origin';

const from = (...frames) => describeOrigin({ stack: ['Error', ...frames].join('\n    at ') });
const OURS = 'add (/app/node_modules/zoneless-testing/dist/lib/fesm2022/zoneless-testing.mjs:1:2)';

describe('the place that a call came from', () => {
  it.each([
    ['Saver.save (/my app (1)/src/saver.ts:3:4)', '/my app (1)/src/saver.ts:3:4'],
    ['async http://localhost:9876/base/saver.js:3:4', 'saver.js:3:4'],
    [
      '/app/projects/zoneless-testing/src/saver.ts:3:4',
      '/app/projects/zoneless-testing/src/saver.ts:3:4',
    ],
    ['/app/src/chunk-loader.js:3:4', '/app/src/chunk-loader.js:3:4'],
    ['/app/src/vendor.js:3:4', '/app/src/vendor.js:3:4'],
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

it.each([
  ['/libs/zt/src/waiting/turn.ts:1:1', '/libs/zt/src/clock/origin.ts:9:9', true],
  ['C:\\zt\\jest\\hooks.ts:1:1', 'C:\\zt\\src\\clock\\origin.ts:9:9', true],
  [
    '/linked/fesm2022/zoneless-testing-jest.mjs:1:1',
    '/linked/fesm2022/zoneless-testing.mjs:9:9',
    true,
  ],
  ['/libs/zt-demo/src/app.ts:1:1', '/libs/zt/src/clock/origin.ts:9:9', false],
  ['/app/spec-bundle.js:1:1', '/app/spec-bundle.js:9:9', false],
])('knows the library by where it runs from: %s', (location, inThisFile, isOurs) => {
  expect(isInLibrary(location, inThisFile)).toBe(isOurs);
});
