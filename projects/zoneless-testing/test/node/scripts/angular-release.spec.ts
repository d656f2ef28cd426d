import { expect, it } from 'vitest';
import { nearestTo, onRelease } from '../../../../../scripts/lib/angular-release.mjs';

const packages = { '@angular/core': '22.0.0', '@angular/cdk': '22.0.0', jest: '^30.0.0' };

it.each([
  ['21.1.4', '~21.1.0'],
  ['23.0.0-next.2', '~23.0.0-0'],
])('puts Angular %s into a combination', (version, cdk) => {
  expect(onRelease(packages, { version, typescript: '>=6.0 <6.2' })).toEqual({
    '@angular/core': version,
    '@angular/cdk': cdk,
    jest: '^30.0.0',
    typescript: '>=6.0 <6.2',
  });
});

it('tries a release in the combinations for the nearest major', () => {
  const names = ['angular20-jest29', 'angular22-karma', 'angular22-vitest'];
  expect(nearestTo('20.1.0', names)).toEqual(['angular20-jest29']);
  expect(nearestTo('23.0.0-next.2', names)).toEqual(['angular22-karma', 'angular22-vitest']);
});
