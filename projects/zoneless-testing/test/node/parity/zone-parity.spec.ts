// @vitest-environment jsdom
import '@angular/compiler';
import { readFileSync } from 'node:fs';
import { JSDOM } from 'jsdom';
import { expect, it } from 'vitest';
import * as ours from '../../../src/public-api';
import { checkParity, trace } from '../../support/zone-parity';

const numRuns = Number(process.env['PARITY_RUNS'] ?? 500);
const seed = Number(process.env['PARITY_SEED'] ?? 20_26);

/** Real zone.js in a window of its own, so that ours runs with none loaded. */
function zoneRealm() {
  const { window } = new JSDOM('', { runScripts: 'outside-only', pretendToBeVisual: true });
  for (const bundle of ['zone', 'zone-testing']) {
    window.eval(readFileSync(`node_modules/zone.js/bundles/${bundle}.umd.js`, 'utf8'));
  }
  const { Zone } = window;
  const api = Zone[Zone.__symbol__('fakeAsyncTest')];
  const fakeAsync = (body, options) => api.withProxyZone(api.fakeAsync(body, options));
  const tick = (ms, options) =>
    api.tick(ms, options ?? { processNewMacroTasksSynchronously: true });
  return { window, api: { ...api, fakeAsync, tick } };
}

it(`runs ${numRuns} random programs as zone.js does`, { timeout: 3_600_000 }, async () => {
  expect('Zone' in globalThis).toBe(false);
  const zone = zoneRealm();
  await checkParity(
    (program) => trace(program, globalThis, { ...ours, awaits: true }),
    (program) => trace(program, zone.window, zone.api),
    { numRuns, seed },
  );
});
