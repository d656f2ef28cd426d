// npm run test:stress -- [memory] [repeat] [generated] [--runs 50] [combination ...]
// Stresses the packed library, in a clean project for each combination.
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { chooseCombinations, COMBINATIONS, NEED_A_COLLECTOR } from './lib/combinations.mjs';
import { SUITE_PACKAGES, useContract, useSuite } from './lib/consumer-suites.mjs';
import { Consumer, tarball } from './lib/consumer.mjs';
import { runSteps } from './lib/steps.mjs';

const PARTS = ['memory', 'repeat', 'generated'];
const HEAP_CAP = '--max-old-space-size=1024';
/** Compiled code then stays as it is, and a change in the heap is a change in data. */
const V8_FLAGS = `${HEAP_CAP} --no-turbofan --no-maglev --no-flush-bytecode`;
const FIGURES = /(The heap grew by|A timer takes|Refused after) -?\d[\w ,]*/g;

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '50' } },
  allowPositionals: true,
});
const parts = positionals.filter((word) => PARTS.includes(word));
const wants = (part) => !parts.length || parts.includes(part);
const names = chooseCombinations(positionals.filter((word) => !PARTS.includes(word)));

/** A step that runs the specs that are in a project. */
function stepIn({ name, consumer }, env) {
  const [command, args] = COMBINATIONS[name].setUp(consumer, 'zoneless-testing');
  return { name, command, args, cwd: consumer.folder, env: { ...consumer.env, ...env } };
}

function checkMemory(projects) {
  const canCollect = projects.filter(({ name }) => COMBINATIONS[name].leftOut !== NEED_A_COLLECTOR);
  const steps = canCollect.map((project) => {
    useSuite(project.consumer, 'stress');
    return { ...stepIn(project, { NODE_OPTIONS: HEAP_CAP, ZT_V8_FLAGS: V8_FLAGS }), show: FIGURES };
  });
  return runSteps(steps, availableParallelism());
}

function repeatContract(projects) {
  const steps = projects.map((project) => {
    useContract(project.consumer, COMBINATIONS[project.name].leftOut);
    return stepIn(project);
  });
  const runs = Array.from({ length: Number(values.runs) }, (_, index) => {
    const step = steps[index % steps.length];
    return { ...step, name: `run ${index + 1}, on ${step.name}` };
  });
  // More runs at a time than cores, so that each competes for its own.
  return runSteps(runs, availableParallelism() + 1);
}

/** `npm test` always generates the same programs, so that it gives one answer. Here they are new each time. */
function tryNewSeed() {
  const seed = process.env.ZT_SEED ?? String(Date.now() % 100_000);
  const args = ['run', 'test:node', '--', 'generated', 'properties'];
  const name = `generated programs, with ZT_SEED=${seed}`;
  return runSteps([{ name, command: 'npm', args, env: { ZT_SEED: seed } }], 1);
}

if (wants('generated')) await tryNewSeed();
const needsProjects = wants('memory') || wants('repeat');
const library = needsProjects && tarball();
const projects = (needsProjects ? names : []).map((name) => ({ name, consumer: new Consumer() }));
try {
  for (const { name, consumer } of projects) {
    const { packages, manifest } = COMBINATIONS[name];
    consumer.install(
      { ...packages, ...SUITE_PACKAGES, 'zoneless-testing': `file:${library}` },
      manifest,
    );
  }
  if (wants('memory')) await checkMemory(projects);
  if (wants('repeat')) await repeatContract(projects);
} finally {
  projects.forEach(({ consumer }) => consumer.remove());
}
