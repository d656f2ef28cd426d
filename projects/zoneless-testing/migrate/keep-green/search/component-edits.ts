// Finds the edits to components under which a test changes. The specs are the originals meanwhile, so
// that a difference can have no other cause.
import { basename } from 'node:path';
import { isSame, newErrors } from '../../verify/compare';
import { recordsOf, type StaleView } from '../../verify/records';
import type { TestResult } from '../../verify/results';
import type { Baseline, Searching } from './baseline';
import { pairWithFirst } from './trace';

/** `cart.component` for both that component and its spec. */
const stemOf = (path: string): string => basename(path).replace(/(\.(spec|test))?\.\w+$/, '');

/** Gives the files among `all` whose edit changes a result, and the ids of the edits that a test ran. */
export function* tryComponentEdits(
  { inventory, first, flaky, possibleErrors, requiredErrors }: Baseline,
  all: string[],
  needed?: StaleView[],
): Searching<{ harmful: string[]; ran: string[] }> {
  const ran: string[] = [];
  /** The tests that change under some edits. A change outside any test counts for all that were run. */
  function* harmedBy(paths: string[], only?: TestResult[]): Searching<TestResult[]> {
    const purpose = `${only ? 'the tests that changed' : 'all tests'}, with ${paths.length} of ${all.length} component files mended`;
    const run = yield { purpose, version: { kind: 'components', needed, paths }, only };
    ran.push(...recordsOf(run.tests, 'component-edit').map(({ id }) => id));
    const among = (only ?? first.tests).filter((test) => !flaky.has(test));
    const changed = pairWithFirst(inventory, first, run)
      .filter(({ before, after }) => (!after || !isSame(before, after)) && among.includes(before))
      .map(({ before }) => before);
    const errors = [
      ...newErrors(possibleErrors, run.errors),
      ...newErrors(run.errors, only ? [] : requiredErrors),
    ];
    return changed.length || !errors.length ? changed : among;
  }
  const harmed = all.length ? yield* harmedBy(all) : [];
  if (!harmed.length) return { harmful: [], ran };

  // Mostly it is the component's own spec, which builds it with `new` or mocks what it injects.
  const stems = new Set(
    harmed.flatMap((test) => inventory.sitesOf(test)).map(({ spec }) => stemOf(spec.file.path)),
  );
  const own = all.filter((path) => stems.has(stemOf(path)));
  const suspects = own.length < all.length ? own : [];
  const rest = all.filter((path) => !suspects.includes(path));
  const left = suspects.length ? yield* harmedBy(rest, harmed) : harmed;
  if (!left.length) return { harmful: suspects, ran };
  // What changes with no edit at all is flaky, or cannot run alone.
  const unsteady = yield* harmedBy([], left);
  const tests = left.filter((test) => !unsteady.includes(test));

  function* bisect(paths: string[]): Searching<string[]> {
    if (paths.length === 1) return paths;
    const middle = paths.length >> 1;
    const found: string[] = [];
    for (const half of [paths.slice(0, middle), paths.slice(middle)]) {
      if ((yield* harmedBy(half, tests)).length) found.push(...(yield* bisect(half)));
    }
    // Neither half does harm alone.
    return found.length ? found : paths;
  }
  return { harmful: [...suspects, ...(tests.length ? yield* bisect(rest) : [])], ran };
}
