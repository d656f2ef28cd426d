import type { Type } from '@angular/core';
import { declarablesIn, isDeclarable, isModuleType, isPipeType } from '../../angular/declarables';
import { nameOf } from '../../angular/directive-def';
import { isTemplateLogic } from '../../angular/template-logic';
import { describeValue } from '../describe';
import { isLookalike, reachedFrom } from './usage';

/** One entry of the option `stubs`. */
export interface StubEntry {
  /** The class or NgModule that the spec named. */
  named: Type<unknown>;
  replaces: Type<unknown>[];
  standIn?: Type<unknown>;
}

function readEntry(entry: unknown): StubEntry {
  if (isDeclarable(entry)) return { named: entry, replaces: [entry] };
  if (isModuleType(entry)) {
    const replaces = declarablesIn([entry]).filter((type) => !isTemplateLogic(type));
    return { named: entry, replaces };
  }
  const { replace, with: standIn } = Object(entry) as Record<string, unknown>;
  if (!isDeclarable(replace) || !isDeclarable(standIn)) {
    const got =
      (replace ?? standIn)
        ? `{ replace: ${describeValue(replace)}, with: ${describeValue(standIn)} }`
        : describeValue(entry);
    throw new TypeError(
      'The option stubs of mount() needs components, directives, pipes, NgModules or ' +
        `{ replace: Real, with: StandIn }, but got ${got}.\nReplace a service in providers or componentProviders.`,
    );
  }
  if (replace === standIn || isPipeType(replace) !== isPipeType(standIn)) {
    throw new TypeError(
      `${nameOf(standIn)} cannot stand in for ${nameOf(replace)}: a pipe needs another pipe, and a component or directive another of those.`,
    );
  }
  return { named: replace, replaces: [replace], standIn };
}

/** Checks and reads a list of stubs. */
export function readStubList(stubs: unknown, subject: Type<unknown> | undefined): StubEntry[] {
  if (!Array.isArray(stubs)) {
    throw new TypeError(
      `The option stubs of mount() must be 'all' or an array, but got ${describeValue(stubs)}.`,
    );
  }
  const entries = stubs.map(readEntry);
  for (const { named, standIn } of entries) {
    if (named === subject) {
      throw new Error(`${nameOf(named)} is the class to mount, so it cannot be one of its stubs.`);
    }
    if (entries.some((other) => other.named === named && other.standIn !== standIn)) {
      throw new Error(`${nameOf(named)} has two different stubs. Keep one.`);
    }
  }
  return entries;
}

function lookalikeError(standIn: Type<unknown>, real: Type<unknown>, option: string): Error {
  const [fake, name] = [nameOf(standIn), nameOf(real)];
  return new Error(
    `${fake} in ${option} has no effect: ${name} has the same ${isPipeType(real) ? 'name' : 'selector'}, and would be used.\n` +
      `To put it in the place of ${name}, write stubs: [{ replace: ${name}, with: ${fake} }].`,
  );
}

/**
 * Throws if an entry replaces nothing, or if an import that the spec's markup does not use is meant as
 * a stand-in. Either would leave a real child running unnoticed.
 */
export async function assertStubsApply(
  roots: Type<unknown>[],
  entries: StubEntry[],
  idleImports: Type<unknown>[],
  isStubbed: (type: Type<unknown>) => boolean,
): Promise<void> {
  let unmatched = entries;
  const used: Type<unknown>[] = [];
  const isRendered = (type: Type<unknown>): boolean => !isStubbed(type);
  for await (const type of reachedFrom(roots, isRendered)) {
    unmatched = unmatched.filter(({ replaces }) => !replaces.includes(type));
    if (!unmatched.length && !idleImports.length) return;
    used.push(type);
  }
  const realFor = (type: Type<unknown>): Type<unknown> | undefined =>
    used.find((each) => isLookalike(each, type));
  for (const type of idleImports.filter((each) => !used.includes(each))) {
    const real = realFor(type);
    if (real) throw lookalikeError(type, real, 'imports');
  }
  if (!unmatched.length) return;

  const { named, standIn } = unmatched[0]!;
  const real = isDeclarable(named) && !standIn && realFor(named);
  if (real) throw lookalikeError(named, real, 'stubs');
  const others = used.filter((type) => !roots.includes(type) && !isTemplateLogic(type)).map(nameOf);
  const listed = others.length > 12 ? [...others.slice(0, 12), '…'] : others;
  throw new Error(
    `The stub of ${nameOf(named)} matches nothing: no template that mount() renders uses it. ` +
      `They use: ${listed.join(', ') || 'no child'}.\n` +
      (standIn && used.includes(standIn)
        ? `Did you mean { replace: ${nameOf(standIn)}, with: ${nameOf(named)} }?`
        : 'A stub does not reach a host directive, the children of another stub, or a component that code creates.'),
  );
}
