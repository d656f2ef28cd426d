// From one test's failure to its diagnosis, and to what the remedies may go by.
import { stripVTControlCharacters } from 'node:util';
import { isSpecPath } from '../../engine/project/discover';
import { causeOfError, STALE_VIEW } from '../../verify/causes';
import { describeChange, firstLines, hasLostAssertions, type Change } from '../../verify/compare';
import { recordsOf, type CodeLine, type StaleView } from '../../verify/records';
import type { TestResult } from '../../verify/results';
import type { Evidence, Reason, SpecLine } from '../decisions';

/** Words that would fill the one line which a marker's comment has. */
const PADDING =
  /^(Uncaught )?Error: |ExpressionChanged\w+: Expression has changed after it was checked\. | Find more at .*/g;
/** A shorter message could be part of any other. */
const SHORTEST_MESSAGE = 4;
/** What `allowError` must never cover: a view that is out of date. */
const STALE = /NG0100|ExpressionChanged|stale view|old value/i;
/** Jest starts the message of each failed `expect` with a paragraph that only names the matcher. */
const MATCHER_HINT = /^expect\(.*\n\n/;
const LONGEST_MESSAGE = 80;

const SILENT_WRITE = {
  advice: 'Keep that field in a signal, or call markForCheck() in the component after changing it.',
};
const UNHANDLED = {
  summary: 'An error is thrown that nothing handles',
  advice:
    'Mend its cause, often a mock that lacks something. If the test means to cause it, call allowError().',
};

const NO_KNOWN_CAUSE = 'It fails without zone.js';
const RENDER_TIMING = {
  summary: 'It depends on when views are rendered',
  advice:
    'Remove the marker, await settle() after each event or write that the next step depends on, also in helpers, and assert what the view shows then. A marked view now renders by itself at each wait.',
};

/** The first of some places that lies in the test, as a line of it. */
export type LineFinder = (places: CodeLine[]) => SpecLine | undefined;

/** The places that some text names as `path:line`, in its order. */
export function placesIn(text: string): CodeLine[] {
  return [...text.matchAll(/([^\s:()'"]+\.[cm]?[jt]sx?)[:(](\d+)/g)].map(([, file, line]) => ({
    file: file!,
    line: Number(line),
  }));
}

/** The part of an error's message that `allowError` is given, if it may cover that error. */
export function allowable(coloured: string): string | undefined {
  const message = stripVTControlCharacters(coloured).trim();
  const telling = MATCHER_HINT.test(message)
    ? message.replace(MATCHER_HINT, '')
    : message.split('\n')[0]!;
  // A long one is cut after a sentence, or else after a word.
  const head = telling.slice(0, LONGEST_MESSAGE + 1);
  const isLong = telling.length > LONGEST_MESSAGE;
  const start = (isLong ? (/^.{20,}?\.(?= )|^[^]+(?=\s)/.exec(head)?.[0] ?? head) : head).trim();
  return start.length >= SHORTEST_MESSAGE && !STALE.test(message) ? start : undefined;
}

/** What an error says of its cause. */
export function reasonOf(error: string, otherwise: string): Reason {
  const cause = causeOfError(error);
  return {
    summary: cause?.summary ?? otherwise,
    advice: cause?.advice,
    detail: firstLines(error, 3)?.replaceAll('\n', ' ').replace(PADDING, ''),
  };
}

/** Why a test that passed now fails, or leaves an error behind. */
export function diagnose(
  after: TestResult,
  coloured: string,
  findLine: LineFinder,
): { reason: Reason; evidence: Evidence } {
  const error = stripVTControlCharacters(coloured);
  const stated = reasonOf(error, NO_KNOWN_CAUSE);
  // An OnPush view was just as stale with zone.js, so it explains only an error that says so.
  const staleViews = recordsOf([after], 'stale-view').filter(
    ({ isOnPush }) => !isOnPush || isStale(stated),
  );
  const rank = ({ during, writes }: StaleView): number =>
    Number(during === 'component') * 2 + Number(!!writes?.some(({ file }) => !isSpecPath(file)));
  staleViews.sort((a, b) => rank(b) - rank(a));
  // An error that the test went on to catch is recorded too.
  const unhandled = recordsOf([after], 'unhandled-error').flatMap(({ message, isLate }) => {
    const part = allowable(message);
    return part && (isLate || error.includes(part)) ? part : [];
  });
  const rendersUnasked = recordsOf([after], 'unasked-render').length > 0;
  const [thrown] = unhandled;
  const cause = staleViews.length
    ? { ...causeOfError('stale view'), ...(isSilentWrite({ staleViews }) && SILENT_WRITE) }
    : thrown && !stated.advice && { ...UNHANDLED, detail: thrown.replace(/\s+/g, ' ') };
  const placeToMark = ({ from, at }: StaleView): Evidence['staleAt'] => {
    const write = from && findLine([from]);
    const line = write ?? findLine([...(at ? [at] : []), ...placesIn(error)]);
    return line ? [{ ...line, isWrite: !!write }] : [];
  };
  const at = findLine([
    ...placesIn(error),
    ...staleViews.flatMap((each) => [each.at ?? [], each.from ?? []].flat()),
  ]);
  return {
    reason: { ...stated, ...cause, at, staleViews },
    evidence: {
      error,
      hasLostAssertions: false,
      unhandled: [...new Set(unhandled)],
      allowed: [],
      staleAt: staleViews.filter(({ during }) => during === 'test').flatMap(placeToMark),
      rendersUnasked,
      limitsReached: recordsOf([after], 'limit-reached').map(({ wait }) => wait),
    },
  };
}

/** Why a test's result changed. Only one that passed and still runs has evidence for a remedy. */
export function diagnoseChange(
  change: Change,
  findLine: LineFinder,
): { reason: Reason; evidence?: Evidence } {
  const { before, after } = change;
  if (before.verdict === 'passed' && after?.verdict === 'failed')
    return diagnose(after, after.error ?? '', findLine);
  if (before.verdict === after?.verdict && hasLostAssertions(before, after)) {
    return {
      reason: {
        summary: 'It runs fewer assertions without zone.js',
        detail: `${after.assertions} of ${before.assertions}`,
        advice:
          'An assertion in a callback no longer runs before the test ends. Await what calls it.',
      },
      evidence: { ...diagnose(after, '', findLine).evidence, hasLostAssertions: true },
    };
  }
  return {
    reason: {
      summary: 'Its verdict changes without zone.js',
      detail: describeChange(change).change,
      advice:
        before.verdict === 'failed'
          ? 'Mend the test, or remove its marker if it is right to pass.'
          : undefined,
    },
  };
}

/** A test that passes with `legacyRendering` has shown its cause by that, if its error named none. */
export function withLegacyRendering(reason: Reason): Reason {
  if (reason.summary === NO_KNOWN_CAUSE) return { ...reason, ...RENDER_TIMING };
  return { ...reason, advice: reason.advice ?? RENDER_TIMING.advice };
}

/** Whether a failure is a view that Angular was not told to update. */
export function isStale({ summary }: Reason): boolean {
  return summary === STALE_VIEW;
}

/** Whether a failure comes from a component that changed a field and did not notify Angular. */
export function isSilentWrite({ staleViews }: Pick<Reason, 'staleViews'>): boolean {
  return staleViews?.[0]?.during === 'component';
}
