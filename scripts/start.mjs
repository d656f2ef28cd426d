// Shows the whole job on the bundled samples. It needs no browser.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './lib/run.mjs';
import { runSpecs } from './lib/specs.mjs';
import { SUITES } from './lib/suites.mjs';
import { copyZoneSuite, runCommand } from './lib/zone-suite.mjs';

const COPY = 'tmp/demo';
const SEARCH = 'src/search/before/search.spec.ts';
const SURPRISES = 'src/legacy-module/before/surprises.spec.ts';

/** Two tests that pass on zone.js and fail after a plain migration, which cannot see why. */
const SURPRISING_SPEC = `import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import { OrderCard, OrderModule } from '../order-card';

describe('the order card', () => {
  beforeEach(() => TestBed.configureTestingModule({ imports: [OrderModule] }));

  it('answers a click at once', () => {
    const fixture = TestBed.createComponent(OrderCard);
    fixture.autoDetectChanges();
    fixture.nativeElement.querySelector('button').click();
    expect(fixture.nativeElement.textContent).toContain('Copied');
  });

  it('restores its label in a timer', fakeAsync(() => {
    const fixture = TestBed.createComponent(OrderCard);
    fixture.detectChanges();
    fixture.nativeElement.querySelector('button').click();
    fixture.detectChanges();
    tick(2000);
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).not.toContain('Copied');
  }));
});
`;

const announce = (step) => console.log(`\n== ${step}\n`);

announce('Building zoneless-testing');
run('node', ['scripts/build.mjs']);

announce(`Copying the samples' zone.js specs to ${COPY}`);
const folder = copyZoneSuite(COPY);
writeFileSync(join(folder, SURPRISES), SURPRISING_SPEC);

const show = (file) => console.log(readFileSync(join(folder, file), 'utf8'));

announce(`A spec as it was written for zone.js, ${SEARCH}`);
show(SEARCH);

announce('zoneless-testing migrate --when-stable --verify "ng test" --keep-green');
runCommand(folder, ['migrate', '--when-stable', '--verify', 'ng test', '--keep-green']);

announce('The same spec now');
show(SEARCH);

announce(`Two tests that took a run to get right, in ${SURPRISES}`);
show(SURPRISES);

announce('zoneless-testing check, which counts what is left');
runCommand(folder, ['check'], { allowFailure: true });

announce('The sample specs, written for zoneless-testing');
runSpecs('vitest', SUITES.samples);

console.log(`\nThe migrated specs are in ${COPY}/src, and the samples in projects/sample-specs.`);
