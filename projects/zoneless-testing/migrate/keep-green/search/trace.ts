// From what a later run names, a test or a line, to the same in the first run and the original specs.
import { basename } from 'node:path';
import { identityOf, pairTests, type Change } from '../../verify/compare';
import type { CodeLine } from '../../verify/records';
import type { SuiteRun } from '../../verify/run-suite';
import { copySuffix, type Step } from '../decisions';
import type { Inventory } from '../inventory';
import { originalOf } from '../plan/copies';
import type { Overlay } from '../plan/edits';
import type { Site } from '../specs/spec-file';
import { placesIn } from './evidence';

/** Pairs each test of the first run with its result in another. A name may hold a date, so the site counts too. */
export function pairWithFirst(inventory: Inventory, first: SuiteRun, run: SuiteRun): Change[] {
  const [before, now] = [first, run].map(({ tests }) => new Set(tests.map(identityOf)));
  const missing = first.tests.filter((test) => !now!.has(identityOf(test)));
  const renamed = run.tests.map((test) => {
    const isNew =
      missing.length && !before!.has(identityOf(test)) && !/ \(trial \d+\)$/.test(test.name);
    const site = isNew && inventory.sitesOf(test).find(({ kind }) => kind === 'test');
    const index = missing.findIndex(
      (each) => site && each.group === test.group && inventory.sitesOf(each).includes(site),
    );
    return index < 0 ? test : { ...test, name: missing.splice(index, 1)[0]!.name };
  });
  return pairTests(first.tests, renamed);
}

/** The site at a line of the files that ran: the original, and as those files have it. */
export function siteAt(
  inventory: Inventory,
  files: Overlay,
  { file, line }: CodeLine,
): { site: Site; shown: Site; line: number } | undefined {
  const stepsOf = (path: string): string[] => path.split(/[\\/]/).reverse();
  const named = stepsOf(file);
  const sharedSteps = (path: string): number => {
    const own = stepsOf(path);
    return [...named, undefined].findIndex((step, index) => !step || step !== own[index]);
  };
  const [best, second] = [...inventory.specs.keys()]
    .filter((path) => basename(path) === named[0])
    .sort((a, b) => sharedSteps(b) - sharedSteps(a));
  if (!best || (second && sharedSteps(second) === sharedSteps(best))) return undefined;
  const shown = inventory.specIn(files, best).siteAtLine(line);
  const site = originalOf(shown, inventory.specs.get(best)!.sites);
  return site && { site, shown, line };
}

/**
 * Karma names no file, so tests with the same titles in two files are told apart later: by the stack of a
 * failure, or by the copy that is declared right after one of them.
 */
export function tellNamesakesApart(
  inventory: Inventory,
  first: SuiteRun,
  run: SuiteRun & { files: Overlay },
  copies: Step[] = [],
): void {
  for (const { before, after } of pairWithFirst(inventory, first, run)) {
    const sites = after ? inventory.sitesOf(before) : [];
    if (sites.length < 2) continue;
    const next = run.tests[run.tests.indexOf(after!) + 1];
    const copy = copies.find((_, index) => next?.name === before.name + copySuffix(index));
    const named = copy
      ? [inventory.site(copy.site).spec]
      : placesIn(after!.error ?? '').map((place) => siteAt(inventory, run.files, place)?.site.spec);
    const [own, other] = sites.filter(({ spec }) => named.includes(spec));
    if (own && !other) inventory.pin(before, own);
  }
}
