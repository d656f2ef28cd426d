// Which specs a test command ran, and which it left out.
import { resolve } from 'node:path';
import type TS from 'typescript';
import { append } from '../engine/memo';
import type { Results, TestResult } from '../verify/results';
import { isWithin, matchesGlob, relativePath } from '../workspace/paths';
import { optionSets } from '../workspace/targets';
import type { TestSuite } from '../workspace/workspace';
import { lineage, type Site, type SpecFile } from './specs/spec-file';

const FOCUSED = /^f(it|describe)\b|^(\w+\.)+only\b/;
const SKIPPED = /^x|^(\w+\.)+(skip|todo)\b/;

const isDeclaredAs = (pattern: RegExp, { kind, node }: Site): boolean =>
  kind !== 'file' && pattern.test((node as TS.CallExpression).expression.getText());
const isOn = (site: Site): boolean => !lineage(site).some((each) => isDeclaredAs(SKIPPED, each));
const hasFocus = ({ sites }: SpecFile): boolean =>
  sites.some((each) => isDeclaredAs(FOCUSED, each));

/**
 * The specs from which a run has a result, and those with tests that it did not run, with their number.
 * A spec is in both if the command chose among its tests.
 */
export function coverageOf(
  specs: SpecFile[],
  { errors, isFiltered }: Results,
  sitesByTest: Map<TestResult, Site[]>,
): { ran: Set<string>; missed: Map<string, number> } {
  const ran = new Set(errors.flatMap(({ file }) => (file ? resolve(file) : [])));
  const tests = new Map<SpecFile, TestResult[]>();
  const bySite = new Map<Site, TestResult[]>();
  for (const [test, sites] of sitesByTest) for (const site of sites) append(bySite, site, test);
  for (const [test, sites] of sitesByTest) {
    const files = new Set(sites.map(({ spec }) => spec));
    // Karma names no file. A name that several files have is theirs only if it ran as often.
    if (files.size > 1 && bySite.get(sites[0]!)!.length < files.size) continue;
    for (const spec of files) append(tests, spec, test);
  }
  for (const { file } of tests.keys()) ran.add(file.path);

  const isAnyFocused = [...tests.keys()].some(hasFocus);
  const missed = new Map<string, number>();
  for (const spec of specs) {
    const on = spec.sites.filter((site) => site.kind !== 'file' && isOn(site));
    const declared = on.filter(({ kind }) => kind === 'test').length;
    const wasPassedOver = (test: TestResult): boolean =>
      test.verdict === 'skipped' &&
      // On Karma, a focus in one file skips the tests of all.
      (!!isFiltered || (test.file ? hasFocus(spec) : isAnyFocused)) &&
      sitesByTest.get(test)!.some(isOn);
    // A helper may declare the tests of a block, so a block counts for one at least.
    const count = ran.has(spec.file.path)
      ? (tests.get(spec) ?? []).filter(wasPassedOver).length
      : declared || Number(on.length > 0 && spec.sites.every(({ kind }) => kind !== 'test'));
    if (count) missed.set(spec.file.path, count);
  }
  return { ran, missed };
}

/** Whether a spec in a suite's folder is one that its configuration runs, unlike one for Playwright. */
export function isCollectedBy(
  suite: TestSuite,
  path: string,
  { configured = [] }: Results,
): boolean {
  if (configured.some((each) => isWithin(suite.root, each))) return configured.includes(path);
  if (suite.kind === 'config' || suite.kind === 'jest-builder') return true;
  const { target } = suite;
  const matches = (glob: string): boolean =>
    [target.base, target.root, target.sourceRoot].some(
      (from) => isWithin(from, path) && matchesGlob(glob, relativePath(from, path)),
    );
  return optionSets(target).some(({ options }) => {
    const { include, exclude = [] } = { ...target.options, ...options } as Record<
      string,
      string[] | undefined
    >;
    // `matchesGlob` knows no braces or groups, and in doubt a spec belongs to the suite.
    const isIncluded = include
      ? include.some((glob) => /[{([]/.test(glob) || matches(glob))
      : isWithin(target.sourceRoot, path);
    return isIncluded && !exclude.some(matches);
  });
}
