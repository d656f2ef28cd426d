// npm run test:stress -- [memory] [repeat] [--runs 50]
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { ensureChromium } from './lib/chromium.mjs';
import { RUNNERS, runSpecs } from './lib/specs.mjs';
import { runSteps } from './lib/steps.mjs';
import { SUITES } from './lib/suites.mjs';

const HEAP_CAP = '--max-old-space-size=1024';

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '50' } },
  allowPositionals: true,
});
const wants = (part) => !positionals.length || positionals.includes(part);

if (wants('memory')) {
  const env = { NODE_OPTIONS: HEAP_CAP, ZT_HEAP_CAP: HEAP_CAP };
  for (const runner of RUNNERS) runSpecs(runner, SUITES.stress, { env });
}

if (wants('repeat')) {
  const runs = Array.from({ length: Number(values.runs) }, (_, index) => {
    const runner = RUNNERS[index % RUNNERS.length];
    return [`run ${index + 1}, on ${runner}`, ['specs', runner, 'contract']];
  });
  // More runs at a time than cores, so that each competes for its own.
  await runSteps(runs, availableParallelism() + 1, { CHROME_BIN: ensureChromium() });
}
