import { run } from './run.mjs';

/** These have patch releases of their own. */
const RELEASED_APART = /^@angular(-devkit)?\/(build|build-angular|cli|cdk|material)$/;

/** The release of Angular that a version, a range or a tag stands for, and the TypeScript that it takes. */
export function findRelease(wanted) {
  const args = ['view', `@angular/compiler-cli@${wanted}`, 'version', 'peerDependencies', '--json'];
  const { passed, stdout } = run('npm', args, { capture: true, allowFailure: true });
  const found = passed && stdout.trim() ? [JSON.parse(stdout)].flat() : [];
  const byVersion = (a, b) => a.version.localeCompare(b.version, 'en', { numeric: true });
  const latest = found.sort(byVersion).at(-1);
  return latest && { version: latest.version, typescript: latest.peerDependencies.typescript };
}

/** A combination's packages, on another release of Angular. */
export function onRelease(packages, { version, typescript }) {
  const [major, minor] = version.split('.');
  const sameMinor = `~${major}.${minor}.0${version.includes('-') ? '-0' : ''}`;
  const moved = Object.keys(packages)
    .filter((name) => /^@angular(-devkit)?\//.test(name))
    .map((name) => [name, RELEASED_APART.test(name) ? sameMinor : version]);
  return { ...packages, ...Object.fromEntries(moved), typescript };
}

/** Of these combinations' names, those written for the major that is nearest to `version`. */
export function nearestTo(version, names) {
  const distance = (name) => Math.abs(parseInt(version) - Number(/\d+/.exec(name)[0]));
  const least = Math.min(...names.map(distance));
  return names.filter((name) => distance(name) === least);
}
