// npm run test:versions -- [--keep] [--short] [--angular <version or tag>] [combination ...]
// Runs the suites, a team's preset and the migration command on the packed library, in a clean project for each.
// --short leaves out the specs that must fail, and those beside zone.js.
// --angular puts that release, such as 21.1.4 or next, into the combinations for the nearest major.
import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { findRelease, nearestTo, onRelease } from './lib/angular-release.mjs';
import { chooseCombinations, COMBINATIONS } from './lib/combinations.mjs';
import { SUITE_PACKAGES, useContract, useSuite } from './lib/consumer-suites.mjs';
import { Consumer, tarball } from './lib/consumer.mjs';
import { drawPlan, specOf } from './lib/error-plan.mjs';
import { checkFailures } from './lib/failures.mjs';
import { TEST } from './lib/suites.mjs';
import { summarize } from './lib/verdict.mjs';

const REPORTED = ['@angular/core', 'typescript', 'node', 'jasmine-core', 'jest', 'vitest'];

const ZONE_SPEC = `import { fakeAsync, tick } from '@angular/core/testing';
it('waits', fakeAsync(() => { tick(1); }));
`;

const ESLINT_CONFIG = `import { configs } from 'zoneless-testing/eslint';
export default [{ ...configs.recommended, files: ['old/*.ts'] }];
`;

function checkEslint(consumer) {
  consumer.write({ 'eslint.config.mjs': ESLINT_CONFIG });
  const { output } = consumer.run('eslint', ['old'], { allowFailure: true });
  assert.match(output, /zoneless-testing\/no-zone-helpers/);
}

function checkMigration(consumer) {
  assert.equal(
    consumer.run('zoneless-testing', ['check', 'old'], { allowFailure: true }).passed,
    false,
  );
  consumer.run('zoneless-testing', ['migrate', 'old']);
  consumer.run('zoneless-testing', ['check', 'old']);
  const migrated = readFileSync(join(consumer.folder, 'old/wait.spec.ts'), 'utf8');
  assert.match(migrated, /from 'zoneless-testing'[^]*async \(\) => \{ await tick\(1\); \}/);
}

function runSpecs(consumer, [command, args]) {
  const { lines, passed } = summarize(consumer.run(command, args).output);
  assert.ok(passed > 0, 'No test ran.');
  console.log(lines.join('\n'));
}

function check(
  consumer,
  { runner, setUp, zone, suite, failing, leftOut, packages, manifest },
  library,
) {
  const installed = { ...packages, ...SUITE_PACKAGES, 'zoneless-testing': `file:${library}` };
  consumer.install(installed, manifest);
  const reported = REPORTED.filter((name) => name in packages);
  console.log(reported.map((name) => `${name} ${consumer.versionOf(name)}`).join(', '));

  useContract(consumer, leftOut);
  runSpecs(consumer, setUp(consumer, 'zoneless-testing'));

  if (suite) {
    useSuite(consumer, suite);
    runSpecs(consumer, setUp(consumer, 'zoneless-testing'));
  }

  if (!values.short) {
    const applies = (file) => failing?.includes(basename(file, '.spec.ts')) ?? true;
    useSuite(consumer, 'failing', (file) => !file.endsWith('.spec.ts') || applies(file));
    const plan = drawPlan();
    consumer.write({ 'src/drawn.spec.ts': specOf(plan, './failing/sequences') });
    const command = setUp(consumer, 'zoneless-testing');
    checkFailures(runner, consumer.run(...command, { allowFailure: true }), plan, {
      files: failing,
    });
  }

  rmSync(join(consumer.folder, 'src'), { recursive: true });
  consumer.copy(`${TEST}/preset/package`, 'node_modules/@example/testing');
  consumer.copy(`${TEST}/preset/preset.spec.ts`, 'src/preset.spec.ts');
  runSpecs(consumer, setUp(consumer, '@example/testing'));

  consumer.write({ 'old/wait.spec.ts': ZONE_SPEC });
  if (packages.eslint) checkEslint(consumer);
  checkMigration(consumer);

  if (!zone || values.short) return;
  consumer.install({ ...installed, 'zone.js': zone }, manifest);
  console.log(`beside zone.js ${consumer.versionOf('zone.js')}`);
  useSuite(consumer, 'zone');
  runSpecs(consumer, setUp(consumer, 'zoneless-testing', { zone: true }));
}

const { values, positionals } = parseArgs({
  options: { keep: { type: 'boolean' }, short: { type: 'boolean' }, angular: { type: 'string' } },
  allowPositionals: true,
});
const release = values.angular === undefined ? undefined : findRelease(values.angular);
if (values.angular !== undefined && !release) {
  console.error(`npm finds no release of Angular for "${values.angular}".`);
  process.exit(2);
}
const chosen = chooseCombinations(positionals);
const names = release && !positionals.length ? nearestTo(release.version, chosen) : chosen;

const library = tarball();
for (const name of names) {
  const consumer = new Consumer();
  console.log(`\n${name}${values.keep ? `, in ${consumer.folder}` : ''}`);
  try {
    const combination = COMBINATIONS[name];
    // The peer ranges of other packages lag behind a new release, and none takes a prerelease.
    if (release) consumer.write({ '.npmrc': 'force=true\n' });
    const packages = release ? onRelease(combination.packages, release) : combination.packages;
    check(consumer, { ...combination, packages }, library);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  } finally {
    if (!values.keep) consumer.remove();
  }
}
