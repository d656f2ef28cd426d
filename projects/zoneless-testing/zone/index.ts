// Loads zone.js for a spec file that has `keepOnZone`, and for no other. Angular's testing module and this
// library look for zone.js once, as they load, so this is a setup file's first import and imports neither.
// https://github.com/angular/angular/blob/v22.3.4/packages/core/testing/src/fake_async.ts
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { patchVitest } from './vitest-patch';

interface Globals {
  expect?: { getState?(): { testPath?: string } };
  __vitest_worker__?: { filepath?: string; config: { isolate?: boolean; pool?: string } };
}

const NAME = "'zoneless-testing/zone'";
const LIBRARY = Symbol.for('zoneless-testing');

const { expect, __vitest_worker__: vitest } = globalThis as Globals;

function specFile(): string {
  // A vm pool runs all files in one context where it has a single worker, as on a small CI machine.
  if (vitest && (vitest.config.isolate === false || vitest.config.pool?.startsWith('vm'))) {
    throw new Error(
      `${NAME} cannot keep zone.js to one spec file, because Vitest's files may share their globals ` +
        "here. Set `pool: 'forks'` and leave `isolate` on. Under the Angular CLI, load zone.js for " +
        'the whole suite instead, and call zonelessByDefault().',
    );
  }
  const path = vitest?.filepath ?? expect?.getState?.().testPath;
  if (path) return path;
  throw new Error(
    `${NAME} cannot tell which spec file is about to run. Import it in a file that is listed under ` +
      "Jest's setupFilesAfterEnv or Vitest's setupFiles.",
  );
}

/** Silences NG0914: here zone.js is loaded beside zoneless change detection on purpose. */
function dropZoneWarning(): void {
  const { warn } = console;
  console.warn = (...args) => {
    if (typeof args[0] !== 'string' || !args[0].startsWith('NG0914')) warn.apply(console, args);
  };
}

function loadZone(spec: string): void {
  if (LIBRARY in globalThis) {
    throw new Error(
      `${NAME} came too late to load zone.js for ${spec}. Make it the first import of the first setup file.`,
    );
  }
  // From the spec, since zone.js is no dependency of this package.
  const load = createRequire(spec);
  load('zone.js');
  load('zone.js/testing');
  if (vitest) patchVitest();
  dropZoneWarning();
}

const spec = specFile();
if (!('Zone' in globalThis) && /\bkeepOnZone\b/.test(readFileSync(spec, 'utf8'))) loadZone(spec);
