import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';

/** The error that a promise rejects with. Runners spell this assertion differently. */
export async function rejection(promise: PromiseLike<unknown>): Promise<Error> {
  try {
    await promise;
  } catch (error) {
    return error as Error;
  }
  throw new Error('Expected a rejection, but the promise resolved.');
}

/** The error that a function throws. */
export function thrown(fn: () => unknown): Error {
  try {
    fn();
  } catch (error) {
    return error as Error;
  }
  throw new Error('Expected an error, but the function returned.');
}

/** The file and line of its caller, as an error of the library prints them. */
export function here(): string {
  return placeOf(framesOf(new Error())[1]);
}

/** The same for the top of an error's stack. */
export function topOfStack(error: Error): string {
  return placeOf(framesOf(error)[0]);
}

function framesOf({ stack }: Error): string[] {
  return stack!.split('\n').filter((line) => /^(\s+at |.*@http).*:\d+:\d+\)?$/.test(line));
}

function placeOf(frame: string): string {
  const [, source, line, column] = /(?:^\s*at |\(|@)([^(]*):(\d+):(\d+)\)?$/.exec(frame)!;
  const generated = { source, line: Number(line), column: Number(column) - 1 };
  // Only V8's stacks are mapped as they are made, and not even those in Vitest's browser mode.
  const place = source.startsWith('http') ? mapInBrowser(generated) : generated;
  return `${/[^/\\]+$/.exec(place.source)![0]}:${place.line}:`;
}

function mapInBrowser(generated) {
  if ('sourceMapSupport' in globalThis)
    return globalThis['sourceMapSupport'].mapSourcePosition(generated);
  const request = new XMLHttpRequest();
  request.open('GET', generated.source, false);
  request.send();
  const map = new TraceMap(atob(request.responseText.split('base64,').pop()!));
  return originalPositionFor(map, generated);
}
