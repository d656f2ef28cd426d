import type { FileChange, Place, SkippedFile } from '../engine';

/** A place where product code needs zone.js. */
export interface ComponentFinding extends Place {
  /** `silent-write`: a shown field changes with no notification. `zone-event`: NgZone's stability is used. */
  kind: 'silent-write' | 'zone-event';
  /** The class whose view goes stale. For a zone event, the class or else the file that uses it. */
  component: string;
  /** The field, after its class if that is a service; or the member of NgZone. */
  field: string;
  reason: string;
  advice: string;
}

/** What product code needs zone.js for. */
export interface ComponentReport {
  findings: ComponentFinding[];
  /** Every file that was analysed, absolute. */
  files: string[];
  /** How many components and directives they hold. */
  components: number;
  skipped: SkippedFile[];
}

/** A stale view that a test has recorded. */
export interface NeededWrite {
  component: string;
  /** A path from the component, as in `cart.lines`. */
  field?: string;
  /** In the files as they are before any edit. A path may be cut at its start. */
  writes?: { file: string; line: number }[];
}

/** A write that a call now covers. */
export interface FixedFinding extends ComponentFinding {
  /** With `probe`: what the call records when it runs. The writes that share a call share it. */
  id?: string;
}

/** The edits that fix components. Findings have their places in the files as they are before. */
export interface ComponentFixes {
  /** One for each file. Each compiles with or without the others. */
  changes: FileChange[];
  fixed: FixedFinding[];
  /** The `advice` of each says why it was left, and what to do. */
  unfixed: ComponentFinding[];
  /** With `needed`: for each entry, the findings that it names. They are objects of `fixed` and `unfixed`. */
  matches?: FixedFinding[][];
  skipped: SkippedFile[];
}
