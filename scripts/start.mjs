// Shows the whole job on the bundled samples. It needs no browser.
import { run } from './lib/run.mjs';
import { runSpecs } from './lib/specs.mjs';
import { SUITES } from './lib/suites.mjs';
import { copyZoneSuite, runCommand } from './lib/zone-suite.mjs';

const COPY = 'tmp/demo';

const announce = (step) => console.log(`\n== ${step}\n`);

announce('Building zoneless-testing');
run('node', ['scripts/build.mjs']);

announce(`Copying the samples' zone.js specs to ${COPY}`);
const folder = copyZoneSuite(COPY);

announce('zoneless-testing migrate --verify "ng test"');
runCommand(folder, ['migrate', '--verify', 'ng test']);

announce('zoneless-testing check');
runCommand(folder, ['check']);

announce('ng test: the migrated specs, without zone.js');
run('ng', ['test', '--reporters=verbose'], { cwd: folder });

announce('The sample specs, written for zoneless-testing');
runSpecs('vitest', SUITES.samples);

console.log(`\nThe migrated specs are in ${COPY}/src, and the samples in projects/sample-specs.`);
