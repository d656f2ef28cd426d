import { codeOfSpec, markRunning, markTimedOut, type TestCode } from './timed-out-tests';

/*
 * Notes where each Jasmine spec is written. This starts when a spec file imports the library, because
 * the entry point for Jasmine may load after that file.
 */

interface Classes {
  readonly Suite?: {
    prototype: { addChild?(child: { id: string; queueableFn?: { fn?: () => unknown } }): void };
  };
}

const codes = new Map<string, TestCode | undefined>();

const { jasmine } = globalThis as { jasmine?: Classes & { private?: Classes } };
const prototype = (jasmine?.private ?? jasmine)?.Suite?.prototype;
const addChild = prototype?.addChild;
if (addChild) {
  prototype.addChild = function addAndNote(child) {
    const body = child.queueableFn?.fn;
    if (body) codes.set(child.id, codeOfSpec(addAndNote, body));
    addChild.call(this, child);
  };
}

/** The spec with this id is starting. */
export function noteSpecStarted(id: string): void {
  markRunning(codes.get(id));
}

/** The spec with this id has timed out. */
export function noteSpecTimedOut(id: string): void {
  markTimedOut(codes.get(id));
}
