import { basename } from 'node:path';
import { planComponentFixes, type ComponentFinding } from '../components';
import type { FileChange } from '../engine';
import { changedTests, newErrors } from '../verify/compare';
import type { TestResult } from '../verify/results';
import type { SuiteRun } from '../verify/run-suite';
import { isWithin } from '../workspace/paths';
import type { Inventory } from './inventory';
import type { Journal, Overlay } from './journal';
import type { Runs } from './runs';
import type { PlanOptions } from './planner';

/** What became of the components' missing notifications. Places are in the files as they were before. */
export interface MendedComponents {
  overlay: Overlay;
  fixed: ComponentFinding[];
  unfixed: ComponentFinding[];
}

interface Job {
  options: PlanOptions;
  journal: Journal;
  inventory: Inventory;
  runs: Runs;
  first: SuiteRun;
}

const overlayOf = (changes: FileChange[]): Overlay =>
  new Map(changes.map(({ path, after }) => [path, after.bytes]));
/** `cart.component` for both that component and its spec. */
const stemOf = (path: string): string => basename(path).replace(/(\.(spec|test))?\.\w+$/, '');

/**
 * Adds the missing notifications, and keeps those under which no test changes. This is done before the
 * specs are migrated, so that a difference can have no other cause.
 */
export async function fixComponents(job: Job): Promise<MendedComponents> {
  const { options, inventory } = job;
  const plan = options.withProgress((onProgress) => planComponentFixes({ ...options, onProgress }));
  const depthIn = (suites: { root: string }[], path: string): number =>
    Math.max(
      0,
      ...suites.filter(({ root }) => isWithin(root, path)).map(({ root }) => root.length),
    );
  const isTested = ({ path }: FileChange): boolean =>
    depthIn(inventory.suites, path) >= depthIn(inventory.otherSuites, path);
  const tested = plan.changes.filter(isTested);
  const harmful = tested.length ? await findHarmful(job, tested) : [];

  const kept = tested.filter((change) => !harmful.includes(change));
  const has = (changes: FileChange[], { path }: ComponentFinding): boolean =>
    changes.some((each) => each.path === path);
  const dropped = plan.fixed
    .filter((finding) => !has(kept, finding))
    .map((finding) => {
      const why = has(harmful, finding)
        ? 'An edit to this file changed the verdict of a test.'
        : 'The test command does not run its project.';
      return { ...finding, advice: `${why} ${finding.advice}` };
    });
  return {
    overlay: overlayOf(kept),
    fixed: plan.fixed.filter((finding) => has(kept, finding)),
    unfixed: [...plan.unfixed, ...dropped],
  };
}

async function findHarmful(
  { journal, runs, first, inventory }: Job,
  all: FileChange[],
): Promise<FileChange[]> {
  /** The tests that change under some edits. An error outside any test counts for all that were run. */
  const harmedBy = async (changes: FileChange[], only?: TestResult[]): Promise<TestResult[]> => {
    journal.show(overlayOf(changes));
    const run = await runs.run(
      `${only ? 'the tests that changed' : 'all tests'}, with ${changes.length} of ${all.length} component files mended`,
      only,
    );
    const among = only ?? first.tests;
    const changed = changedTests(first.tests, run.tests)
      .map(({ before }) => before)
      .filter((test) => among.includes(test));
    return changed.length || !newErrors(first.errors, run.errors).length ? changed : among;
  };
  const harmed = await harmedBy(all);
  if (!harmed.length) return [];

  // Mostly it is the component's own spec, which builds it with `new` or mocks what it injects.
  const stems = new Set(
    harmed.flatMap((test) => inventory.sitesOf(test)).map(({ spec }) => stemOf(spec.file.path)),
  );
  const own = all.filter(({ path }) => stems.has(stemOf(path)));
  const suspects = own.length < all.length ? own : [];
  const rest = all.filter((change) => !suspects.includes(change));
  const left = suspects.length ? await harmedBy(rest, harmed) : harmed;
  if (!left.length) return suspects;
  // What changes with no edit at all is flaky, or cannot run alone.
  const unsteady = await harmedBy([], left);
  const tests = left.filter((test) => !unsteady.includes(test));

  const bisect = async (changes: FileChange[]): Promise<FileChange[]> => {
    if (changes.length === 1) return changes;
    const middle = changes.length >> 1;
    const found: FileChange[] = [];
    for (const half of [changes.slice(0, middle), changes.slice(middle)]) {
      if ((await harmedBy(half, tests)).length) found.push(...(await bisect(half)));
    }
    // Neither half does harm alone.
    return found.length ? found : changes;
  };
  return [...suspects, ...(tests.length ? await bisect(rest) : [])];
}
