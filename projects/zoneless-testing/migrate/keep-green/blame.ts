// From what a run reported to the code that has to change.
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { causeOfError } from '../verify/causes';
import { changedTests, firstLines, identityOf, newErrors, type Change } from '../verify/compare';
import type { SuiteError, TestResult } from '../verify/results';
import type { SuiteRun } from '../verify/run-suite';
import { relativePath } from '../workspace/paths';
import type { Reason } from './decisions';
import type { Inventory, RunSuite } from './inventory';
import type { Evidence } from './remedies';
import type { Site } from './spec-file';
import type { Versions } from './versions';

/** Something that went wrong at a site. */
export interface Trouble {
  site: Site;
  reason: Reason;
  /** Present where a remedy may help. */
  evidence?: Evidence;
  /** It passes or vanishes now, which luck would explain as well as the migration. */
  isDoubtful?: boolean;
}

/** How a run differs from the first. */
export interface Verdict {
  troubles: Trouble[];
  /** The suites that did not start, each with what was printed. */
  broken: Map<RunSuite, string>;
  /** The changes that no spec being migrated accounts for. */
  strays: Change[];
  isClean: boolean;
}

const COMPILER_ERROR = /\b(TS|NG)\d{4,5}:|\[ERROR\]/;
/** The library's report of an error that nothing handled, with that error's own message. */
const OUR_REPORT =
  /Unhandled error (?:in this test|after the test ".*" had ended|outside any test): (.*)/;
/** Words that would fill the one line which a held test's comment has. */
const PADDING =
  /^(Uncaught )?Error: |ExpressionChanged\w+: Expression has changed after it was checked\. /g;
/** A shorter message could be in any output. */
const SHORTEST_MESSAGE = 4;
/** What `allowError` must never cover: a failed check, or a view that is out of date. */
const NOT_STRAY = /\bexpect|assert|NG0100|ExpressionChanged|stale view|old value/i;

/** A run's output. */
export function outputOf({ log }: SuiteRun): string {
  return stripVTControlCharacters(readFileSync(log, 'utf8'));
}

/** The line of some output that says best why a run did not start. */
export function firstComplaint(output: string): string {
  const lines = output
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const line =
    lines.find((each) => COMPILER_ERROR.test(each)) ?? lines.find((each) => /error/i.test(each));
  return (line ?? lines.at(-1) ?? 'no output').slice(0, 200);
}

function reasonOf(error: string, otherwise: string): Reason {
  const cause = causeOfError(error);
  return {
    summary: cause?.summary ?? otherwise,
    advice: cause?.advice,
    detail: firstLines(error, 3)?.replaceAll('\n', ' ').replace(PADDING, ''),
  };
}

/** The start of an error's message, if `allowError` may cover it. */
function strayMessage(error: string): string | undefined {
  const line = OUR_REPORT.exec(error)?.[1] ?? firstLines(error, 1) ?? '';
  const message = line
    .replace(/^(Failed: |\w*Error: )+/, '')
    .slice(0, 80)
    .trim();
  return message.length >= SHORTEST_MESSAGE && !NOT_STRAY.test(line) ? message : undefined;
}

const isStall = ({ error }: SuiteError): boolean => error.startsWith('Disconnected');

/** Compares runs with the first. */
export class Blame {
  /** The tests whose result varies without the migration. They are compared no more. */
  readonly flaky = new Set<TestResult>();
  readonly knownErrors: SuiteError[];
  private readonly firstOutput: string;

  constructor(
    private readonly cwd: string,
    readonly first: SuiteRun,
    private readonly inventory: Inventory,
    private readonly versions: Versions,
  ) {
    this.knownErrors = [...first.errors];
    this.firstOutput = outputOf(first);
  }

  /** The changes in a run of all tests, or of `only` some. */
  changesIn(run: SuiteRun, only?: TestResult[]): Change[] {
    const wanted = only && new Set(only);
    return changedTests(this.first.tests, this.withFirstNames(run.tests)).filter(
      ({ before }) => !this.flaky.has(before) && (wanted?.has(before) ?? true),
    );
  }

  /** Judges a run of the version that is on disk. */
  judge(run: SuiteRun, only?: TestResult[]): Verdict {
    const changes = this.changesIn(run, only);
    const errors = newErrors(this.knownErrors, run.errors);
    const isClean = !changes.length && !errors.length;
    const vanished = changes.filter(({ after }) => !after);
    const uncompiled = vanished.length ? this.compilerErrors(outputOf(run)) : [];
    const broken = uncompiled.length ? new Map() : this.brokenSuites(run, changes, errors, !!only);
    if (uncompiled.length || broken.size)
      return { troubles: uncompiled, broken, strays: [], isClean };

    const outside = errors.flatMap((error) =>
      isStall(error) ? this.troublesOfStall(vanished) : this.troublesOutsideTests(error),
    );
    // A test that an error kept from running has not had its say yet.
    const isExplained = ({ before, after }: Change): boolean =>
      (!after || after.verdict === 'skipped') &&
      outside.length > 0 &&
      errors.some(({ file }) => file === before.file);
    const own = changes.filter((change) => !isExplained(change));
    const troubles = [...own.flatMap((change) => this.troublesOf(change)), ...outside];
    const bySite = new Map(troubles.reverse().map((trouble) => [trouble.site, trouble]));
    const strays = own.filter(({ before }) => !this.inventory.sitesOf(before).length);
    return { troubles: [...bySite.values()].reverse(), broken, strays, isClean };
  }

  /** A name may hold a date or a random value. Such a test is paired by the site that declares it. */
  private withFirstNames(tests: TestResult[]): TestResult[] {
    const [before, now] = [this.first.tests, tests].map((each) => new Set(each.map(identityOf)));
    const missing = this.first.tests.filter((test) => !now!.has(identityOf(test)));
    return tests.map((test) => {
      if (!missing.length || before!.has(identityOf(test))) return test;
      const site = this.inventory.sitesOf(test).find(({ kind }) => kind === 'test');
      const index = missing.findIndex(
        (each) => each.group === test.group && this.inventory.sitesOf(each).includes(site!),
      );
      return index < 0 ? test : { ...test, name: missing.splice(index, 1)[0]!.name };
    });
  }

  private troublesOf({ before, after }: Change): Trouble[] {
    const error = stripVTControlCharacters(after?.error ?? '');
    const hasLostAssertions = before.verdict === after?.verdict;
    const isMendable = before.verdict === 'passed' && !!after && after.verdict !== 'skipped';
    const reason: Reason = hasLostAssertions
      ? {
          summary: 'It runs fewer assertions without zone.js',
          detail: `${after.assertions} of ${before.assertions}`,
        }
      : isMendable
        ? reasonOf(error, 'It fails without zone.js')
        : {
            summary: 'Its verdict changes without zone.js',
            detail: `${before.verdict} before, ${after?.verdict ?? 'missing'} now`,
          };
    const evidence = isMendable
      ? { error, hasLostAssertions, loggedBefore: this.loggedBefore(error) }
      : undefined;
    const isDoubtful = !after || (after.verdict === 'passed' && !hasLostAssertions);
    return this.inventory.sitesOf(before).map((site) => ({ site, reason, evidence, isDoubtful }));
  }

  /** The message of an error, if the first run printed it too. */
  private loggedBefore(error: string): string | undefined {
    const message = strayMessage(error);
    return message && this.firstOutput.includes(message) ? message : undefined;
  }

  /** Karma names no test when its browser falls silent. All runs have one order, so it is the first that is missing. */
  private troublesOfStall(vanished: Change[]): Trouble[] {
    const [stalled] = vanished
      .map(({ before }) => before)
      .filter(({ verdict }) => verdict !== 'skipped')
      .sort((a, b) => a.turn! - b.turn!);
    const reason = { summary: 'It does not end without zone.js' };
    return stalled ? this.inventory.sitesOf(stalled).map((site) => ({ site, reason })) : [];
  }

  private troublesOutsideTests({ file, error, after }: SuiteError): Trouble[] {
    const text = stripVTControlCharacters(error);
    const reason = reasonOf(text, 'It leaves an error outside any test without zone.js');
    const leftBehind = text.startsWith('Unhandled error after the test')
      ? strayMessage(text)
      : undefined;
    const evidence = {
      error: text,
      hasLostAssertions: false,
      loggedBefore: this.loggedBefore(text),
      leftBehind,
    };
    const inFile = this.first.tests.filter((test) => test.file === file || !file);
    const isQuoted = ({ name }: TestResult): boolean =>
      [name, name.replaceAll(' > ', ' ')].some(
        (each) => text.includes(`"${each}"`) || text.includes(`'${each}'`),
      );
    const spec = file && this.inventory.specs.get(resolve(file));
    const sitesOf = (tests: TestResult[]): Site[] =>
      tests.flatMap((test) => this.inventory.sitesOf(test));
    // From the best evidence to the weakest.
    const sites = [
      sitesOf(inFile.filter(isQuoted)),
      this.sitesNamedIn(text).slice(0, 1),
      sitesOf(
        inFile.filter(({ name }) => after && (name === after || name.endsWith(` > ${after}`))),
      ),
      spec ? [spec.sites[0]!] : [],
    ].find(({ length }) => length);
    return (sites ?? []).map((site) => ({ site, reason, evidence }));
  }

  /** The sites that some text names as `path:line`, in its order. */
  private sitesNamedIn(text: string): Site[] {
    return [...text.matchAll(/([^\s:()'"]+\.[cm]?[jt]sx?)[:(](\d+)/g)].flatMap(([, name, line]) => {
      const tail = name!.replace(/^(\.*\/)+/, '');
      const matching = [...this.inventory.specs.values()].filter(({ file: { path } }) => {
        if (basename(path) !== basename(tail)) return false;
        const own = relativePath(this.cwd, path);
        return `/${tail}`.endsWith(`/${own}`) || `/${own}`.endsWith(`/${tail}`);
      });
      if (matching.length !== 1) return [];
      const shown = this.versions.specIn(this.versions.shown, matching[0]!.file.path);
      return matching[0]!.same(shown.siteAtLine(Number(line))) ?? [];
    });
  }

  /** The sites at which a compiler complains. It names the place on the line of its message, or just below. */
  private compilerErrors(output: string): Trouble[] {
    const lines = output.split('\n');
    const isNew = (line: string): boolean =>
      COMPILER_ERROR.test(line) && !/NG0\d{3}/.test(line) && !this.firstOutput.includes(line);
    const troubles = lines.flatMap((line, index): Trouble[] => {
      const [site] = isNew(line) ? this.sitesNamedIn(lines.slice(index, index + 3).join('\n')) : [];
      const detail = line.slice(line.search(COMPILER_ERROR)).trim();
      return site
        ? [{ site, reason: { summary: 'The migrated code does not compile', detail } }]
        : [];
    });
    return [...new Map(troubles.map((trouble) => [trouble.site, trouble])).values()];
  }

  /** The suites in which nothing passes any more, or whose runner died. */
  private brokenSuites(
    run: SuiteRun,
    changes: Change[],
    errors: SuiteError[],
    isPartial: boolean,
  ): Map<RunSuite, string> {
    const lost = new Map(
      changes
        .filter(({ before }) => before.verdict === 'passed')
        .map((change) => [change.before, change]),
    );
    const broken = new Map<RunSuite, string>();
    if (isPartial) return broken;
    const touched = new Set([...lost.keys()].flatMap((test) => this.inventory.suitesOfTest(test)));
    const passing = this.first.tests.filter(
      (test) => test.verdict === 'passed' && !this.flaky.has(test),
    );
    for (const suite of touched) {
      const own = passing.filter((test) => this.inventory.suitesOfTest(test).includes(suite));
      const results = own.map((test) => lost.get(test));
      const failures = new Set(
        results.map((change) => change && (firstLines(change.after?.error, 1) ?? '')),
      );
      // A small suite may fail as a whole for its tests' own reasons.
      const isOneFailure =
        failures.size === 1 && !failures.has(undefined) && (failures.has('') || own.length > 5);
      // Nothing says which test killed a runner, but zone.js had kept it alive.
      const hasDied =
        !errors.length &&
        results.some((change) => change && !change.after) &&
        !this.versions.plan().loadingZone.has(suite);
      if (!isOneFailure && !hasDied) continue;
      const error = errors.find(({ file }) => !file || suite.specs.includes(resolve(file)))?.error;
      broken.set(
        suite,
        firstLines((isOneFailure && results[0]!.after?.error) || error, 1) ??
          firstComplaint(outputOf(run)),
      );
      // A build that fails ends the command, so the suites after it have not had their say.
      if (!error && (hasDied || failures.has(''))) break;
    }
    return broken;
  }
}
