// Checks the packed library, and that it installs and runs outside the checkout with no optional peer.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { COMBINATIONS } from './lib/combinations.mjs';
import { Consumer, tarball } from './lib/consumer.mjs';
import { compileExamples, compileWithJestTypes } from './lib/examples.mjs';
import { root, run } from './lib/run.mjs';
import { summarize } from './lib/verdict.mjs';

const NEVER_PULLED_IN = ['zone.js', 'node', 'karma', 'jasmine-core', 'jest', 'vitest'];
const OPTIONAL_PEERS = /^@testing-library\/|^@angular\/(cdk|material|forms|router)$/;
const NOT_IN_A_CLONE = ['.git', '.angular', 'node_modules', 'dist', 'tmp'];

function checkTarball(library) {
  run('publint', ['run', library, '--strict'], { capture: true });
  run('attw', [library], { capture: true });
  console.log('publint and attw find no problem.');
}

/** A repository of the working tree, so that uncommitted changes are checked too. */
function gitUrl({ folder }) {
  const filter = (file) => !NOT_IN_A_CLONE.includes(basename(file)) || file === root;
  cpSync(root, folder, { recursive: true, filter });
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [
    ['init'],
    ['add', '.'],
    [...author, 'commit', '--no-gpg-sign', '-m', 'Test'],
  ]) {
    run('git', args, { cwd: folder, capture: true });
  }
  return `git+${pathToFileURL(folder)}`;
}

function checkNothingPulledIn(consumer, library) {
  consumer.install({ 'zoneless-testing': `file:${library}` });
  const isInstalled = (name) => existsSync(join(consumer.folder, 'node_modules', name));
  assert.ok(isInstalled('zoneless-testing'));
  assert.deepEqual(
    [...NEVER_PULLED_IN, '@angular/cdk', '@testing-library'].filter(isInstalled),
    [],
  );
}

/** npm refuses the whole install if a project has an optional peer outside its range. */
function checkAnyVersionOfOptionalPeers(library) {
  const { peerDependenciesMeta } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const peers = Object.keys(peerDependenciesMeta);
  const project = new Consumer();
  try {
    for (const name of peers) {
      project.write({ [`peers/${name}/package.json`]: { name, version: '0.0.1-next.0' } });
    }
    project.install({
      ...Object.fromEntries(peers.map((name) => [name, `file:peers/${name}`])),
      'zoneless-testing': `file:${library}`,
    });
    assert.equal(project.versionOf('eslint'), '0.0.1-next.0');
    console.log('Installed beside an unsupported version of each optional peer.');
  } finally {
    project.remove();
  }
}

/** Older projects have an old `lib`, and check the declarations of their packages. */
function checkDeclarations(consumer) {
  const compilerOptions = { lib: ['ES2020', 'DOM'], module: 'preserve', types: [], noEmit: true };
  consumer.write({
    'old/tsconfig.json': { compilerOptions },
    'old/use.ts': "import 'zoneless-testing';",
  });
  const { output } = consumer.run('tsc', ['-p', 'old'], { allowFailure: true });
  assert.doesNotMatch(output, /^(\S*zoneless-testing\/|old\/|error)/m, output);
}

function runSpecsWith(consumer, source) {
  const { packages, setUp } = COMBINATIONS['angular22-vitest-jsdom'];
  const needed = Object.entries(packages).filter(([name]) => !OPTIONAL_PEERS.test(name));
  rmSync(join(consumer.folder, 'node_modules', 'zoneless-testing'), { recursive: true });
  consumer.install({ ...Object.fromEntries(needed), 'zoneless-testing': source });
  const installed = JSON.parse(readFileSync(join(consumer.folder, 'package-lock.json'))).packages;
  assert.equal(
    installed['node_modules/zoneless-testing'].resolved.split(':')[0],
    source.split(':')[0],
  );
  assert.ok(!existsSync(join(consumer.folder, 'node_modules', 'zone.js')));

  // Twice, because the Angular CLI runs all spec files in one context, with one copy of the library.
  for (const name of ['first', 'second']) {
    consumer.copy('projects/zoneless-testing/test/package/toast.spec.ts', `src/${name}.spec.ts`);
  }
  const { output } = consumer.run(...setUp(consumer, 'zoneless-testing'), {
    env: { VITEST_MAX_WORKERS: '1' },
  });
  const { lines, passed } = summarize(output);
  assert.equal(passed, 4, output);
  console.log(`Installed from ${source.split(':')[0]}:\n${lines.join('\n')}`);
}

const library = tarball();
const consumer = new Consumer();
const repository = new Consumer();
try {
  checkTarball(library);
  checkNothingPulledIn(consumer, library);
  const installed = join(consumer.folder, 'node_modules/zoneless-testing');
  compileExamples(installed);
  compileWithJestTypes(installed);
  checkAnyVersionOfOptionalPeers(library);
  runSpecsWith(consumer, `file:${library}`);
  checkDeclarations(consumer);
  runSpecsWith(consumer, gitUrl(repository));
} finally {
  consumer.remove();
  repository.remove();
}
