import * as zone from '@angular/core/testing';
import * as ours from 'zoneless-testing';
import { checkParity, trace } from '../support/zone-parity';

describe('with zone.js loaded', () => {
  it('fakeAsync runs 500 random programs as that of zone.js does', async () => {
    // The native awaits of fast-check leave the test's zone.
    const testZone = (globalThis as { Zone? }).Zone.current;
    const traceWith = (api) => (program) => testZone.run(() => trace(program, globalThis, api));
    const traceOurs = traceWith({ ...ours, awaits: true });
    let compared = 0;
    await checkParity((program) => (compared++, traceOurs(program)), traceWith(zone), {
      numRuns: 500,
      seed: 7,
    });
    expect(compared).toBe(500);
  }, 300_000);
});
