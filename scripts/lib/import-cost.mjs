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

// Jest would sort the files by how long they took before. By name, the two kinds take turns.
const SEQUENCER = `module.exports = class extends require('@jest/test-sequencer').default {
  sort(tests) { return tests.toSorted((a, b) => a.path.localeCompare(b.path)); }
};`;

/** The benchmark's row for what importing the root entry point adds to a Jest spec file. */
export function measureImportCost(project) {
  const files = { 'sequencer.cjs': SEQUENCER };
  for (let index = 0; index < FILES_OF_EACH_KIND; index++) {
    for (const [kind, text] of Object.entries(KINDS)) files[`src/${index}-${kind}.spec.ts`] = text;
  }
  const suite = { files, args: ['--json', '--testSequencer=./sequencer.cjs'] };
  // The first run fills the transform cache.
  project.runSpecs('jest', suite);
  const { testResults } = JSON.parse(project.runSpecs('jest', suite).stdout);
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
