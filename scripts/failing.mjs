// npm run test:failing -- [runner ...]
// Runs the specs that must fail, time out or be stopped, and checks what each runner makes of them.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { drawPlan, specOf } from './lib/error-plan.mjs';
import { checkFailures } from './lib/failures.mjs';
import { root } from './lib/run.mjs';
import { RUNNERS, runSpecs } from './lib/specs.mjs';
import { TEST } from './lib/suites.mjs';

const RUNS = [
  { zone: false, files: ['failures', 'timed-out-helpers', 'hooks', 'concurrent'] },
  { zone: true, files: ['timed-out-helpers', 'hooks', 'concurrent'] },
];

const plan = drawPlan();
mkdirSync(join(root, 'tmp'), { recursive: true });
const folder = mkdtempSync(join(root, 'tmp', 'plan-'));
writeFileSync(join(folder, 'drawn.spec.ts'), specOf(plan, `../../${TEST}/failing/sequences`));
try {
  for (const runner of process.argv.length > 2 ? process.argv.slice(2) : RUNNERS) {
    for (const { zone, files } of RUNS) {
      const written = files.map((file) => `${TEST}/failing/${file}.spec.ts`);
      const specs = [...written, `tmp/${basename(folder)}/drawn.spec.ts`];
      const result = runSpecs(runner, { specs, zone }, { capture: true, allowFailure: true });
      checkFailures(runner, result, plan, { zone, files });
    }
    console.log(
      `${runner}: each test failed or passed as it must, and each failure was explained.`,
    );
  }
} finally {
  rmSync(folder, { recursive: true });
}
