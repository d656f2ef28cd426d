import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as runners from './consumer-runners.mjs';
import { dropUnusedSupport, useSuite } from './consumer-suites.mjs';
import { Consumer } from './consumer.mjs';
import { root, runAsync } from './run.mjs';

const SET_UP = {
  karma: runners.karma,
  jest: runners.jestCommonJs,
  vitest: runners.vitestThroughCli,
};
const ONE_WORKER = { VITEST_MAX_WORKERS: '1' };
const NEEDED =
  /^(@angular\/|@testing-library\/|@types\/(jasmine|jest)$|jest|karma|(jsdom|node|rxjs|typescript|vitest)$)/;

/** The workspace's own versions of the packages that the benchmark needs. */
function lockedVersions(zone) {
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const names = Object.keys(packages[''].devDependencies).filter((name) => NEEDED.test(name));
  if (zone) names.push('zone.js');
  return Object.fromEntries(names.map((name) => [name, packages[`node_modules/${name}`].version]));
}

/** A user's project with the packed library, with zone.js or without. */
export class BenchProject extends Consumer {
  constructor({ zone }) {
    super();
    this.zone = zone;
  }

  installLibrary(library) {
    this.install({ ...lockedVersions(this.zone), 'zoneless-testing': `file:${library}` });
  }

  /**
   * Runs specs, one file at a time, so that no measurement competes with another.
   * @param specs matches the paths of those in `test/bench` to run.
   * @param files more files to write.
   * @param entryPoint whether to load the library's entry point for the runner.
   */
  runSpecs(runner, suite) {
    return this.run(...this.#prepare(runner, suite), { env: ONE_WORKER });
  }

  /** The same beside another project. With one `seed`, the tests of a file run in one order. */
  startSpecs(runner, suite, seed) {
    const args = runner === 'jest' ? [`--seed=${seed}`] : [];
    const env = { ...this.env, ...ONE_WORKER, ZT_SEED: String(seed) };
    return runAsync(...this.#prepare(runner, { ...suite, args }), { cwd: this.folder, env });
  }

  #prepare(runner, { specs, files = {}, entryPoint, args = [] }) {
    useSuite(this, 'bench', (file) => !file.endsWith('.spec.ts') || specs?.test(file));
    this.write(files);
    dropUnusedSupport(this);
    const from = entryPoint ? 'zoneless-testing' : undefined;
    const [command, ownArgs] = SET_UP[runner](this, from, { zone: this.zone });
    const inBand = runner === 'jest' ? ['--runInBand'] : [];
    return [command, [...ownArgs, ...inBand, ...args]];
  }
}
