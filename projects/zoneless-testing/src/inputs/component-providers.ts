import type { Provider } from '@angular/core';
import { hostDirectivesOf, nameOf, type DirectiveDef } from '../angular/directive-def';
import { flattenProviders, providersOf, tokenOf, withProviders } from '../angular/node-providers';
import { describeValue } from './describe';

function nameOfToken(token: unknown): string {
  return typeof token === 'function' ? nameOf(token as never) : String(token);
}

/** Throws unless each entry is a provider that an element can have. */
export function checkComponentProviders(providers: readonly unknown[]): void {
  for (const provider of flattenProviders(providers)) {
    if (typeof provider === 'function' || Reflect.get(Object(provider), 'provide')) continue;
    throw new TypeError(
      `The option componentProviders of mount() needs classes or { provide, … }, but got ${describeValue(provider)}.\n` +
        'What a provide…() function of Angular returns belongs in providers.',
    );
  }
}

/** A copy of a definition in which these providers take the place of those with the same token. */
export function replaceProviders(def: DirectiveDef, given: readonly unknown[]): DirectiveDef {
  const own = providersOf(def.type);
  const hosted = hostDirectivesOf(def.type).flatMap(
    (host) => providersOf(host.directive).providers,
  );
  const replacements = flattenProviders(given);
  const listed = new Set([...own.providers, ...own.viewProviders, ...hosted].map(tokenOf));
  const unlisted = replacements.map(tokenOf).filter((token) => !listed.has(token));
  if (unlisted.length) {
    throw new Error(
      `componentProviders has ${unlisted.map(nameOfToken).join(', ')}, which ${nameOf(def.type)} does not list in providers or ` +
        `viewProviders. It lists: ${[...listed].map(nameOfToken).join(', ') || 'nothing'}.\n` +
        'Give a service of the application as providers. If a child provides it, stub that child.',
    );
  }
  const replaced = new Set(replacements.map(tokenOf));
  const replaceIn = (list: Provider[], alsoFor: Provider[] = []): Provider[] => {
    const tokens = new Set([...list, ...alsoFor].map(tokenOf));
    return [
      ...list.filter((each) => !replaced.has(tokenOf(each))),
      ...replacements.filter((each) => tokens.has(tokenOf(each))),
    ];
  };
  // A class's own providers win over those of its host directives.
  return withProviders(def, {
    providers: replaceIn(own.providers, hosted),
    viewProviders: replaceIn(own.viewProviders),
  });
}
