// npm run specs -- <karma|jest|vitest|all> <suite> [spec globs, in place of the suite's own]
import { RUNNERS, runSpecs } from './lib/specs.mjs';
import { SUITES } from './lib/suites.mjs';

const [runner, name, ...specs] = process.argv.slice(2);
if (![...RUNNERS, 'all'].includes(runner) || !SUITES[name]) {
  const suites = Object.keys(SUITES).join('|');
  console.error(`Usage: npm run specs -- <${RUNNERS.join('|')}|all> <${suites}> [spec globs]`);
  process.exit(2);
}

const suite = specs.length ? { ...SUITES[name], specs } : SUITES[name];
for (const each of runner === 'all' ? RUNNERS : [runner]) {
  if (!runSpecs(each, suite, { allowFailure: true }).passed) process.exitCode = 1;
}
