/** A call stack. It is formatted only for an error, because that needs source maps and is slow. */
export interface Origin {
  readonly stack?: string;
}

/** A function that a stack is cut at. */
export type EntryPoint = (...args: never[]) => unknown;

/** A frame as V8 reports it, in generated code. */
export interface CallSite {
  getFileName(): string | null;
  getFunctionName(): string | null;
}

/** `Error`, with what V8 adds to it. */
export const V8Error = Error as unknown as {
  stackTraceLimit?: number;
  captureStackTrace?(target: object, entry?: EntryPoint): void;
  prepareStackTrace?: (error: Error, sites: CallSite[]) => unknown;
};

/** Sets how many frames V8 keeps of a stack, and returns the limit that held before. */
export function limitStacks(depth: number | undefined): number | undefined {
  const limit = V8Error.stackTraceLimit;
  V8Error.stackTraceLimit = depth;
  return limit;
}

/** Records who called `entry`, up to `depth` frames. */
export function captureOrigin(entry?: EntryPoint, depth = 30): Origin {
  if (!V8Error.captureStackTrace) return new Error();
  const origin = {};
  const limit = limitStacks(depth);
  V8Error.captureStackTrace(origin, entry);
  limitStacks(limit);
  return origin;
}

/** The frames above `entry`, without the cost of source maps. Empty on engines other than V8. */
export function callSites(entry: EntryPoint, depth: number): CallSite[] {
  const prepare = V8Error.prepareStackTrace;
  V8Error.prepareStackTrace = (_, sites) => sites;
  try {
    const sites: unknown = captureOrigin(entry, depth).stack;
    return Array.isArray(sites) ? sites : [];
  } finally {
    V8Error.prepareStackTrace = prepare;
  }
}

const LOCATION = /(?:\(|at (?:async )?)([^()]*?(?:\([^()]*\)[^()]*?)*:\d+:\d+)\)?$/;

const NOT_USER_CODE = [
  /node_modules[\\/]|^node:/,
  // Angular's source maps point into the build folder of its own repository.
  /-fastbuild[^\\/]*[\\/]bin[\\/]/,
  // Generated helpers, and packages that were bundled without a source map.
  /[\\/]chunk-[A-Z\d]+\.js\b|^https?:.*\/(polyfills|_karma_webpack_\/vendor)\.js\b/,
];

/** Shows where the library is, wherever it was installed, linked or copied to. */
const THIS_FILE = captureOrigin(undefined, 2);

const PACKAGE = /.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;
const PASSES_CALLS_ON = ['zoneless-testing', 'zone.js'];

/** A place in a file. Columns count from 0. */
export interface Position {
  source: string;
  line: number;
  column: number;
}

let mapLocation: ((generated: Position) => Position) | undefined;

/** For a runner that leaves stacks in generated code until it prints them. */
export function mapLocationsWith(map: (generated: Position) => Position): void {
  mapLocation = map;
}

function locationOf(frame: string): string | undefined {
  const location = LOCATION.exec(frame.replace(/^\s*at (?:async )?[^(]*? \((?=.*\)$)/, '('))?.[1];
  const [, source, line, column] = (mapLocation && /^(.*):(\d+):(\d+)$/.exec(location ?? '')) ?? [];
  if (!source) return location;
  const place = mapLocation!({ source, line: Number(line), column: Number(column) - 1 });
  return `${place.source}:${place.line}:${place.column + 1}`;
}

/** Whether `location` is in the library, given a location in this file. */
export function isInLibrary(location: string, inThisFile: string): boolean {
  const [path, own] = [location, inThisFile].map((each) => each.replaceAll('\\', '/'));
  const sources = /^(.*)src\/clock\/origin\.ts\b/.exec(own!)?.[1];
  // The library's own specs stand beside its sources.
  if (sources) return path!.startsWith(sources) && !path!.startsWith(`${sources}test/`);
  // Any other file without a source map may be a bundle that holds the user's code too.
  const bundles = /^.*\/fesm2022\/zoneless-testing/.exec(own!)?.[0];
  return !!bundles && path!.startsWith(bundles);
}

function isUserFrame(frame: string): boolean {
  const location = locationOf(frame);
  if (!location || NOT_USER_CODE.some((pattern) => pattern.test(location))) return false;
  return !isInLibrary(location, locationOf(framesOf(THIS_FILE)[0] ?? '') ?? '');
}

/**
 * Rewrites a frame of Firefox or Safari as V8 gives it. The source-map-support that Angular's Karma
 * builders load maps the stacks of V8 alone, unless it is asked.
 */
function asInV8(frame: string): string {
  const [, name, source, line, column] = /^([^@]*)@(\w+:.*):(\d+):(\d+)$/.exec(frame) ?? [];
  if (!source || /^\s+at /.test(frame)) return frame;
  const generated = { source, line: Number(line), column: Number(column) - 1 };
  const { sourceMapSupport } = globalThis as {
    sourceMapSupport?: { mapSourcePosition(position: Position): Position };
  };
  const place = sourceMapSupport?.mapSourcePosition(generated) ?? generated;
  return `    at ${name || '<anonymous>'} (${place.source}:${place.line}:${place.column + 1})`;
}

function framesOf(origin: Origin | undefined): string[] {
  const lines = (origin?.stack ?? '').split('\n');
  return lines.filter((line) => /:\d+:\d+\)?$/.test(line)).map(asInV8);
}

function shortLocationOf(frame: string): string | undefined {
  return locationOf(frame)?.replace(/^(https?:\/\/[^/]+\/(base\/)?|file:\/\/)/, '');
}

/** `file:line:column` of the nearest frame that is the user's own, if any is. */
export function userLocation(origin: Origin | undefined): string | undefined {
  const frame = framesOf(origin).find(isUserFrame);
  return frame && shortLocationOf(frame);
}

/** `userLocation`, for use in a sentence. Failing that, it names the package that is nearest. */
export function describeOrigin(origin: Origin | undefined): string {
  const own = userLocation(origin);
  if (own) return own;
  const packages = framesOf(origin).map((frame) => PACKAGE.exec(frame)?.[1]?.replace('\\', '/'));
  const nearest = packages.find((name) => name && !PASSES_CALLS_ON.includes(name));
  return `a place outside your code${nearest ? `, in ${nearest}` : ''}`;
}

/** An error whose stack starts at the user's line in `origin`, not inside the library. */
export function errorAt(origin: Origin, message: string, options?: { cause?: unknown }): Error {
  const error = new Error(message, options);
  const frames = framesOf(origin);
  if (frames.length) {
    const fromUser = frames.slice(Math.max(0, frames.findIndex(isUserFrame)));
    error.stack = [`Error: ${message}`, ...fromUser].join('\n');
  }
  return error;
}

/** An error with another message, and with the stack frames of `cause`. */
export function restate(cause: unknown, message: string): Error {
  const error = new Error(message, { cause });
  const { stack } = Object(cause) as Origin;
  error.stack = [`Error: ${message}`, ...framesOf({ stack: String(stack) })].join('\n');
  return error;
}
