import * as core from '@angular/core';
import * as signals from '@angular/core/primitives/signals';
import { privateApiError } from './private-api-error';

/*
 * Angular may rename a private export in any patch, and a bundler refuses a named import of one that is
 * gone. So each is looked up by its name, when a feature needs it.
 */

type Exports = typeof core & typeof signals;
type PrivateName = Extract<keyof typeof core, `ɵ${string}`> | keyof typeof signals;

/** A private export of `@angular/core` or of its signal primitives, for a feature that can do without. */
export function findPrivateExport<Name extends PrivateName>(name: Name): Exports[Name] | undefined {
  return Reflect.get(name.startsWith('ɵ') ? core : signals, name);
}

/** The same for a feature that cannot. The error names `feature`, as in "Only `feature` is affected". */
export function privateExport<Name extends PrivateName>(
  name: Name,
  feature: string,
): Exports[Name] {
  const value = findPrivateExport(name);
  if (value === undefined) throw privateApiError(name, feature);
  return value;
}
