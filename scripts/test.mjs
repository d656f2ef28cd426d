// npm test -- [part of a step's name ...]. Runs every check, a few at a time.
// npm test -- <path of a folder>. Runs that folder's own specs, with no build.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { ensureChromium } from './lib/chromium.mjs';
import { COMBINATIONS } from './lib/combinations.mjs';
import { tarball } from './lib/consumer.mjs';
import { stepsForFolder } from './lib/folder-steps.mjs';
import { root } from './lib/run.mjs';
import { RUNNERS } from './lib/specs.mjs';
import { runSteps } from './lib/steps.mjs';

const [OLDEST] = Object.keys(COMBINATIONS);

const onEachRunner = (suite) =>
  RUNNERS.map((runner) => [`${suite} on ${runner}`, ['specs', runner, suite]]);

/** Each is a name and an npm script with its arguments. The longest come first. */
const STEPS = [
  ['node', ['test:node']],
  ['package', ['test:package']],
  ['oldest versions', ['test:versions', '--short', OLDEST]],
  ...onEachRunner('contract'),
  // One runner, to keep the run short. Only Jasmine's errors are handed over around each action.
  ['contractBesideZone on karma', ['specs', 'karma', 'contractBesideZone']],
  ['migrated samples', ['test:samples']],
  ...RUNNERS.map((runner) => [`docs on ${runner}`, ['test:docs', runner]]),
  ['lint', ['lint']],
  ['types', ['typecheck']],
  ...['samples', 'before', 'zone', 'standalone'].flatMap(onEachRunner),
  ['failing', ['test:failing']],
  ['api', ['test:api']],
];

const wanted = process.argv.slice(2);
const folder = wanted.find((part) => /[\\/]/.test(part));
const queue = folder
  ? stepsForFolder(folder)
  : STEPS.filter(([name]) => !wanted.length || wanted.some((part) => name.includes(part)));
if (!queue.length) {
  if (folder) console.error(`No specs are known for ${folder}.`);
  console.error(`The steps are: ${STEPS.map(([name]) => name).join(', ')}.`);
  process.exit(2);
}

// Packing builds dist/, which the steps then only read.
const env = { CHROME_BIN: ensureChromium(), ...(!folder && { ZT_TARBALL: tarball() }) };
// The steps start TypeScript, Angular's compiler and the runners hundreds of times.
env.NODE_COMPILE_CACHE = join(root, 'tmp', 'compile-cache');
const steps = queue.map(([name, [script, ...args]]) => ({
  name,
  command: 'npm',
  args: ['run', '--silent', script, '--', ...args],
  env,
}));
await runSteps(steps, Math.min(4, availableParallelism()));
