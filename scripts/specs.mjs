// npm run specs -- <karma|jest|vitest|all> <suite> [spec globs, in place of the suite's own]
import { RUNNERS, runSpecs } from './lib/specs.mjs';
import { SUITES } from './lib/suites.mjs';

const [runner, name, ...specs] = process.argv.slice(2);
if (![...RUNNERS, 'all'].includes(runner) || !SUITES[name]) {
  const suites = Object.keys(SUITES).join('|');
  console.error(`Usage: npm run specs -- <${RUNNERS.join('|')}|all> <${suites}> [spec globs]`);
  process.exit(2);
}

for (const each of runner === 'all' ? RUNNERS : [runner]) {
  const own = [...SUITES[name].specs, ...(SUITES[name][each] ?? [])];
  const suite = { ...SUITES[name], specs: specs.length ? specs : own };
  if (!runSpecs(each, suite, { allowFailure: true }).passed) process.exitCode = 1;
}
