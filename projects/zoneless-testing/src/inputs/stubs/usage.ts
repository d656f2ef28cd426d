import type { Type } from '@angular/core';
import {
  declarableDefOf,
  isDeclarable,
  isPipeDef,
  templateScopeOf,
} from '../../angular/declarables';
import { selectorsOf } from '../../angular/directive-def';
import { typesInTestBed } from '../../angular/test-bed-config';

/** False only if markup cannot be using a class: it has no word of its selector, or not its name. */
export function mayUse(markup: string, type: Type<unknown>): boolean {
  const def = declarableDefOf(type);
  if (isPipeDef(def)) return markup.includes(def.name);
  const text = markup.toLowerCase();
  // `*repeat="let x of xs"` binds `repeatOf`, and `[(size)]` listens to `sizeChange`.
  const stems = Array.from(text.matchAll(/(?:\*|\[\()([\w$-]+)/g), ([, stem]) => stem!);
  const has = (word: string): boolean =>
    text.includes(word) || stems.some((stem) => word.startsWith(stem));
  return selectorsOf(type).some(({ tag, attributes, classes }) =>
    [tag, ...attributes.map(([name]) => name), ...classes].every((word) => has(word.toLowerCase())),
  );
}

/** What a class's own template uses. Under JIT its scope also has what it never mentions. */
async function childrenOf(type: Type<unknown>): Promise<Type<unknown>[]> {
  const { scope, template } = await templateScopeOf(type);
  return scope.filter((child) => template === undefined || mayUse(template, child));
}

/**
 * The same before TestBed is instantiated. Under JIT a component of an NgModule may have no scope until
 * then, so this adds whatever TestBed knows and the template may use.
 */
export async function likelyChildrenOf(type: Type<unknown>): Promise<Type<unknown>[]> {
  const children = await childrenOf(type);
  if (declarableDefOf(type).standalone) return children;
  const { template = '' } = await templateScopeOf(type);
  const known = [...typesInTestBed()].filter(isDeclarable);
  return [...children, ...known.filter((each) => template && mayUse(template, each))];
}

/** The roots, and what their templates use at any depth, nearest first. */
export async function* reachedFrom(
  roots: Type<unknown>[],
  isRendered: (type: Type<unknown>) => boolean,
): AsyncGenerator<Type<unknown>> {
  const reached = new Set(roots);
  for (const type of reached) {
    yield type;
    if (isRendered(type)) (await childrenOf(type)).forEach((child) => reached.add(child));
  }
}

/** Whether a template that can use both would get them for the same element or pipe. */
export function isLookalike(a: Type<unknown>, b: Type<unknown>): boolean {
  const keysOf = (type: Type<unknown>): string[] => {
    const def = declarableDefOf(type);
    return isPipeDef(def) ? [`|${def.name}`] : def.selectors.map(String);
  };
  return a !== b && keysOf(a).some((key) => keysOf(b).includes(key));
}
