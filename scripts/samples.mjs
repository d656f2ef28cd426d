// Migrates a copy of each sample's before/ with the built command, in both modes, and runs the results
// without zone.js on every runner. Run it after the build.
import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './lib/run.mjs';
import { RUNNERS, runSpecs } from './lib/specs.mjs';
import { copyZoneSuite, runCommand } from './lib/zone-suite.mjs';

const COPIES = 'tmp/migrated-samples';
const MODES = { default: [], 'when-stable': ['--when-stable'] };
const LEGACY = 'src/legacy-module/before';

const NO_ZONE = `it('runs without zone.js', () => expect('Zone' in globalThis).toBe(false));\n`;

for (const [mode, flags] of Object.entries(MODES)) {
  const folder = copyZoneSuite(`${COPIES}/${mode}`);
  const mended = readFileSync(join(folder, LEGACY, 'copy-button.spec.ts'), 'utf8');
  writeFileSync(
    join(folder, LEGACY, 'unmended.test.ts'),
    mended.replaceAll('MendedOrderCard', 'OrderCard'),
  );
  runCommand(folder, ['migrate', ...flags]);
  runCommand(folder, ['check']);
  writeFileSync(join(folder, LEGACY, 'no-zone.spec.ts'), NO_ZONE);
  // The runs below take the library from its source, as the other suites do.
  rmSync(join(folder, 'node_modules'), { recursive: true });
}

for (const runner of RUNNERS) runSpecs(runner, { specs: [`${COPIES}/*/src/*/before/*.spec.ts`] });

// The migration must not hide a component's own missing notification.
const unmended = { specs: [`${COPIES}/*/${LEGACY}/unmended.test.ts`] };
const { output } = runSpecs('vitest', unmended, {
  capture: true,
  allowFailure: true,
  env: { NO_COLOR: '1' },
});
assert.match(output, /Tests +2 failed \(2\)/);
assert.match(output, /Copied/);
assert.doesNotMatch(output, /ProxyZone|zone-testing/);
console.log('The card that changes a field silently fails its migrated test, in both modes.');

rmSync(join(root, COPIES), { recursive: true });
