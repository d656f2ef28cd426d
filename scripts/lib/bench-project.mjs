import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as runners from './consumer-runners.mjs';
import { dropUnusedSupport, useSuite } from './consumer-suites.mjs';
import { Consumer } from './consumer.mjs';
import { root } from './run.mjs';

const SET_UP = {
  karma: runners.karma,
  jest: runners.jestCommonJs,
  vitest: runners.vitestThroughCli,
};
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
  runSpecs(runner, { specs, files = {}, entryPoint, args = [] }) {
    useSuite(this, 'bench', (file) => !file.endsWith('.spec.ts') || specs?.test(file));
    this.write(files);
    dropUnusedSupport(this);
    const from = entryPoint ? 'zoneless-testing' : undefined;
    const [command, ownArgs] = SET_UP[runner](this, from, { zone: this.zone });
    const inBand = runner === 'jest' ? ['--runInBand'] : [];
    return this.run(command, [...ownArgs, ...inBand, ...args], {
      env: { VITEST_MAX_WORKERS: '1' },
    });
  }
}
