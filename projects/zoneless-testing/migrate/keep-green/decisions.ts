// The plain data that the search gives to the plan. Sites are named by their ids.
import type { StaleView } from '../verify/records';
import type { RemedyName } from './plan/remedies';

/** A line of a spec, by its text, since its number differs from version to version. */
export interface SpecLine {
  text: string;
  /** How many lines of the same test have that text before it. */
  occurrence: number;
}

/** Why something did not keep its result. */
export interface Reason {
  /** What it is grouped by in the report. */
  summary: string;
  /** The error, or the code, that shows it. */
  detail?: string;
  advice?: string;
  /** The name of the test that showed it. */
  test?: string;
  at?: SpecLine;
  /** The views that were stale, first the one whose cause is best known. */
  staleViews?: StaleView[];
}

/** What a failure tells the remedies. */
export interface Evidence {
  error: string;
  hasLostAssertions: boolean;
  /** The messages of the unhandled errors that fail it. */
  unhandled: string[];
  /** Those that this very test leaves unhandled on zone.js too. */
  allowed: string[];
  /** The test's own writes that left a view stale. For one that a hook made, the render that found it. */
  staleAt: (SpecLine & { isWrite?: boolean })[];
  /** Whether a fixture rendered before the test had asked it to. */
  rendersUnasked: boolean;
  /** The waits that gave up. */
  limitsReached: ('flush' | 'whenStable')[];
  /** The promise chains that the original test did not await. */
  unawaited?: SpecLine[];
}

/** `legacyRendering` or `keepOnZone`, at a test or at a block around it. */
export interface Marker {
  form: 'legacy' | 'zone';
  scope: string;
  /** False where a held test did not have zone change detection. */
  provideZone?: boolean;
}

/** How far one site steps back from the plain migration. */
export interface Step {
  site: string;
  /** The site, or a block around it, that `--when-stable` leaves in the minimal form. */
  minimal?: string;
  /** It keeps every `markForCheck()` that runs for it, also those that found nothing to render. */
  keepsMarks?: boolean;
  remedies?: RemedyName[];
  evidence?: Evidence;
  marker?: Marker;
  /** Its file is not converted at all, and so neither are the helpers that it uses. */
  isLeftOut?: boolean;
  /** One for each of the site's tests that changed. */
  reasons: Reason[];
}

/** How much of a suite's setup may change, from all to nothing. The last also leaves its specs. */
export const SETUP_STEPS = [
  'free',
  'zone-for-all',
  'zone-loaded',
  'no-entry-point',
  'untouched',
  'left-out',
] as const;

/** One of `SETUP_STEPS`. */
export type SetupStep = (typeof SETUP_STEPS)[number];

/** Which components get a `markForCheck()`. */
export interface ComponentChoice {
  /** Only the writes behind these. Without it, all. */
  needed?: StaleView[];
  /** The files whose edit changed a test's result. */
  harmful: string[];
}

/** A line that the engine added in case a test needs it. One in a helper's file has no site. */
export interface AddedMark {
  id: string;
  site?: string;
}

/** All that the runs have shown so far. The files follow from this and the originals. */
export interface Decisions {
  steps: Step[];
  /** By the index of a suite. */
  setups: Record<number, { step: SetupStep; reason: string }>;
  components?: ComponentChoice;
  /** The added `markForCheck()` calls that had nothing to render. Until they are known, each reports its use. */
  idleMarks?: AddedMark[];
}

/** One state of the user's files. */
export type Version =
  | { kind: 'original' }
  /** The originals with the runner's entry point, which sees the errors that zone.js swallows. */
  | { kind: 'watched'; decisions: Decisions; sites: string[] }
  /** The originals with these component files mended. Each edit reports when it runs. */
  | { kind: 'components'; needed?: StaleView[]; paths: string[] }
  | {
      kind: 'migrated';
      decisions: Decisions;
      /** zone.js is not loaded, and so the held tests are skipped. */
      withoutHeld?: boolean;
      /** Each is tried on a copy of its test, so that one run tries them all. */
      copies?: Step[];
    };

/** Whether a suite's setup has been taken back as far as `step`. */
export function hasReached({ setups }: Decisions, suite: number, step: SetupStep): boolean {
  return SETUP_STEPS.indexOf(setups[suite]?.step ?? 'free') >= SETUP_STEPS.indexOf(step);
}

/** The field and the line behind a stale view that is not the test's doing, in a few words. */
export function describeWrite({ staleViews: [view] = [] }: Reason): string | undefined {
  if (!view?.field || view.during === 'test') return undefined;
  const [write] = view.writes ?? [];
  const where = write ? ` at ${write.file.replace(/.*[\\/]/, '')}:${write.line}` : '';
  return `${view.component}.${view.field} changes${where} with no notification`;
}

/** What ends the title of the copy at an index of `copies`. */
export function copySuffix(index: number): string {
  return ` (trial ${index + 1})`;
}
