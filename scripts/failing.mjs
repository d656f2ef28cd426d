// Runs the specs that must fail, time out or be stopped, and checks what each runner makes of them.
import { checkFailures } from './lib/failures.mjs';
import { RUNNERS, runSpecs } from './lib/specs.mjs';
import { SUITES } from './lib/suites.mjs';

for (const runner of process.argv.length > 2 ? process.argv.slice(2) : RUNNERS) {
  for (const suite of [SUITES.failing, SUITES.failingBesideZone]) {
    checkFailures(runner, runSpecs(runner, suite, { capture: true, allowFailure: true }), suite);
  }
  console.log(`${runner}: each test failed or passed as it must, and each failure was explained.`);
}
