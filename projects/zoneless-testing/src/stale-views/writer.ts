import { callSites, captureOrigin, userLocation } from '../clock/origin';
import type { CallSite, EntryPoint, Origin } from '../clock/origin';
import type { Place, Writer } from '../scope/records';

/* Tells from the call stack of a write whether the test made it, or something that the test set off. */

/** A call stack, as text for its places in the source, and as V8's frames for the functions. */
export interface Stack {
  readonly origin: Origin;
  readonly sites: CallSite[];
  /** A browser leaves no frame between a listener and the code that dispatched its event. */
  readonly isInEvent: boolean;
}

/** Who made a write, and where. */
export interface Authorship {
  readonly writer: Writer;
  readonly place?: Place;
  /** The line of the test that made the write, or called what made it. */
  readonly from?: Place;
}

interface Site extends CallSite {
  getTypeName(): string | null;
  getEnclosingLineNumber(): number | null;
  getEnclosingColumnNumber(): number | null;
  isAsync(): boolean;
}

interface Frame {
  readonly site: Site;
  /** Undefined for a frame that is not the user's. */
  readonly place: Place | undefined;
  /** It only passes a call on. */
  readonly isTransparent: boolean;
  /** An `async` function that the compiler has turned into a generator. */
  readonly isResumed: boolean;
}

const DEPTH = 40;
const SPEC_FILE = /\.(spec|test)\.[cm]?[jt]sx?$/;
/** Frames that only pass a call on: spies, the helpers of a compiled `await`, and Angular's contexts. */
const PASSES_ON = [
  /[\\/](jest-mock|tinyspy|@vitest[\\/]spy|tslib)[\\/]|vitest[\\/]dist[\\/]chunks[\\/]spy\./,
  // In browser mode, Vitest's spies share a chunk with its runner, and have the name of the method.
  /^\w+\.\w+ \(.*\/\.vite\/vitest\/\w+\/deps\/(plugins|spy)[.-]/,
  /^(Spy\w+\.exec |spy |\S*\bwrap\d* |http)\S*.*jasmine-core/,
  /^(\S+\.)?(__awaiter|__async|fulfilled|rejected) |^new _?ZoneAwarePromise /,
  /^\w*NgZone\.run\w* |\brunInInjectionContext /,
];
/** The library wraps functions such as `NgZone.run`. It fires a timer only with no test on the stack. */
const OWN_CODE =
  /node_modules[\\/](zoneless-testing[\\/]|.*\/deps\/zoneless-testing[\w.-]*\.js)|projects[\\/]zoneless-testing[\\/]src[\\/]/;
const BABEL_HELPER = /@babel[\\/]runtime[\\/]helpers[\\/]/;
const CALLS_TESTS = /callAsyncCircusFn|QueueRunner\S*\.attempt|runWith(Timeout|Cancel)/;
const TEST_RECEIVERS = [null, 'Object', 'UserContext'];

/** The functions that have called TestBed, a fixture or a wait, which no component does. */
const testFunctions = new Set<string>();

function functionOf(site: Site): string {
  return [
    site.getFileName(),
    site.getEnclosingLineNumber(),
    site.getEnclosingColumnNumber(),
  ].join();
}

/** The stack above `entry`. Source maps are read only if it turns out to matter. */
export function captureStack(entry: EntryPoint): Stack {
  // Jasmine starts its specs from a message.
  const isInEvent = !!globalThis.event && globalThis.event.type !== 'message';
  return { origin: captureOrigin(entry, DEPTH), sites: callSites(entry, DEPTH), isInEvent };
}

/** Notes that the callers of `entry`, and the functions that await them, are code of a test. */
export function noteTestCode(entry: EntryPoint): void {
  for (const site of callSites(entry, DEPTH) as Site[]) testFunctions.add(functionOf(site));
}

/** The nearest line of the user's in a stack. */
export function placeOf(origin: Origin | undefined): Place | undefined {
  const [, file, line] = /^(.*):(\d+):\d+$/.exec(userLocation(origin) ?? '') ?? [];
  return file ? { file, line: Number(line) } : undefined;
}

function framesOf({ origin, sites }: Stack): Frame[] {
  const lines = (origin.stack ?? '').split('\n').filter((line) => /^\s+at /.test(line));
  const isGenerator = (index: number): boolean =>
    /^(Generator\.)?(next|throw) \(<anon/.test(String(sites[index]));
  const frames = (sites as Site[]).map((site, i) => ({
    site,
    place: placeOf({ stack: lines[i] }),
    isTransparent:
      !site.getFileName() ||
      isGenerator(i - 1) ||
      [OWN_CODE, BABEL_HELPER].some((pattern) => pattern.test(lines[i] ?? '')) ||
      PASSES_ON.some((pattern) => pattern.test(`${site}`)),
    isResumed: isGenerator(i + 1),
  }));
  // Async frames tell who awaits, not who calls.
  return lines.length === sites.length ? frames.filter(({ site }) => !site.isAsync()) : [];
}

/** A method of the user's may have a helper's name, and is then the place of the write all the same. */
function withoutHelpers(frames: Frame[]): Frame[] {
  return frames.filter(({ isTransparent, place }, i) => !isTransparent || (i === 0 && !!place));
}

/** Babel gives the generator of an `async` method no `this`, so there a method looks like a test. */
function isResumedByBabel({ origin }: Stack): boolean {
  return BABEL_HELPER.test(origin.stack ?? '');
}

/** Says `'test'` only where the user's own calls lead from a test or hook to the write, with nothing between. */
export function authorOf(stack: Stack): Authorship {
  const frames = withoutHelpers(framesOf(stack));
  const end = frames.findIndex(({ place }) => !place);
  const [chain, below] = end < 0 ? [frames, []] : [frames.slice(0, end), frames.slice(end)];
  const outermost = chain.at(-1);
  if (!outermost) return { writer: 'unknown', place: frames.find(({ place }) => place)?.place };

  const { place } = chain[0]!;
  const isMethod = !TEST_RECEIVERS.includes(outermost.site.getTypeName());
  const isInSpec = !isMethod && SPEC_FILE.test(outermost.place!.file);
  const isCalledByRunner =
    !below.some((frame) => frame.place) && below.some(({ site }) => CALLS_TESTS.test(`${site}`));
  const isKnown = !isMethod && testFunctions.has(functionOf(outermost.site));
  if (stack.isInEvent) return { writer: 'component', place };
  const isResumedInSpec = isInSpec && outermost.isResumed;
  if (isKnown || isCalledByRunner || (isResumedInSpec && !isResumedByBabel(stack))) {
    return { writer: 'test', place, from: outermost.place };
  }
  // A promise callback in a spec looks just like a test that goes on after a native await.
  const isBare = below.every(({ site }) => site.getFileName()?.startsWith('node:'));
  return { writer: isResumedInSpec || (isInSpec && isBare) ? 'unknown' : 'component', place };
}
