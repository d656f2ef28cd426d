import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';
import { runSpecs } from './specs.mjs';

const FOLDER = 'tmp/import-cost';
const FILES_OF_EACH_KIND = 80;

const spec = (header, subject) => `${header}
import { TestBed } from '@angular/core/testing';
it('runs', () => {
  TestBed.configureTestingModule({});
  expect(${subject}).toBeDefined();
});
`;

const KINDS = {
  with: spec("import { tickAsync } from 'zoneless-testing';", 'tickAsync'),
  without: spec('', 'TestBed'),
};

/** The benchmark's row for what importing the built root entry point adds to a Jest spec file. */
export function measureImportCost() {
  run('node', ['scripts/build.mjs']);
  rmSync(join(root, FOLDER), { recursive: true, force: true });
  mkdirSync(join(root, FOLDER), { recursive: true });
  for (let index = 0; index < FILES_OF_EACH_KIND; index++) {
    for (const [kind, text] of Object.entries(KINDS)) {
      writeFileSync(join(root, FOLDER, `${index}-${kind}.spec.ts`), text);
    }
  }
  // Jest would sort the files by how long they took before. By name, the two kinds take turns.
  const sequencer = join(root, FOLDER, 'sequencer.cjs');
  writeFileSync(
    sequencer,
    `module.exports = class extends require('@jest/test-sequencer').default {
      sort(tests) { return tests.toSorted((a, b) => a.path.localeCompare(b.path)); }
    };`,
  );

  const args = ['--json', '--runInBand', `--testSequencer=${sequencer}`];
  const suite = { specs: [`${FOLDER}/*.spec.ts`], entryPoint: false, built: true, args };
  // The first run fills the transform cache.
  runSpecs('jest', suite, { capture: true });
  const { testResults } = JSON.parse(runSpecs('jest', suite, { capture: true }).stdout);
  const times = (kind) =>
    testResults
      .filter(({ name }) => name.endsWith(`-${kind}.spec.ts`))
      .map(({ startTime, endTime }) => 1000 * (endTime - startTime));

  const peer = 'an empty TestBed spec';
  return {
    row: 'a spec file that imports the library',
    samples: { ours: times('with'), [peer]: times('without') },
    targets: { [peer]: 1.05 },
  };
}
