import { readTextFile, type Place } from '../engine';
import { placeAt } from './draft';
import { findFiles } from './paths';

const SOURCE_OR_CONFIG = /(?<!\.d)\.[cm]?[jt]sx?$|^(angular|project|nx|package)\.json$/;
/**
 * An import or a polyfill entry, but no key of `dependencies`; or a provider that needs the package.
 * A line of over 1,000 characters is generated, such as a bundle or the search index of Compodoc.
 */
const USE =
  /^(?!\s*(\/\/|\*)|.{1001}).*?(?<use>['"](zone\.js(\/[^'"\s]*)?|zoneless-testing\/zone|jest-preset-angular\/(setup-env\/zone|setup-jest)|@analogjs\/vitest-angular\/setup-zone)['"](?!\s*:)|\bprovideZoneChangeDetection\()/m;

/** The first place in each file of a workspace that needs the zone.js package. */
export function usesOfZonePackage(root: string): Place[] {
  return findFiles(root, SOURCE_OR_CONFIG).files.flatMap((path) => {
    const text = textOf(path);
    const found = /zone/i.test(text) && USE.exec(text);
    return found
      ? placeAt(path, text, found.index + found[0].length - found.groups!['use']!.length)
      : [];
  });
}

function textOf(path: string): string {
  try {
    return readTextFile(path).text;
  } catch {
    // A broken link, for one. It loads nothing.
    return '';
  }
}
