import { resolveForwardRef, type Type } from '@angular/core';
import { definitionOf, isComponent, isDirectiveType, type DirectiveDef } from './directive-def';
import { metadataLoaderOf } from './input-metadata';
import { decoratorOf, exportsOf } from './test-bed-config';

/** The part of Angular's private definition of a pipe that we read. */
export interface PipeDef {
  type: Type<unknown>;
  name: string;
  standalone: boolean;
}

/** What a template can use. */
export type DeclarableDef = DirectiveDef | PipeDef;

/** Whether a value is a class decorated with `@Pipe`. */
export function isPipeType(value: unknown): value is Type<unknown> {
  return typeof value === 'function' && Object.hasOwn(value, 'ɵpipe');
}

/** Whether a value is a component, directive or pipe class. */
export function isDeclarable(value: unknown): value is Type<unknown> {
  return isDirectiveType(value) || isPipeType(value);
}

/** Whether a value is a class decorated with `@NgModule`. */
export function isModuleType(value: unknown): value is Type<unknown> {
  return typeof value === 'function' && Object.hasOwn(value, 'ɵmod');
}

/** Whether a definition is that of a pipe. */
export function isPipeDef(def: DeclarableDef): def is PipeDef {
  return !('selectors' in def);
}

/** The current definition of a component, directive or pipe. */
export function declarableDefOf(type: Type<unknown>): DeclarableDef {
  return isPipeType(type) ? (Reflect.get(type, 'ɵpipe') as PipeDef) : definitionOf(type);
}

/** A list of a definition, which may be absent or behind a function. */
export function unwrap<T>(list: unknown): T[] {
  return ((typeof list === 'function' ? list() : list) ?? []) as T[];
}

/** The components, directives and pipes that these imports give to a template. */
export function declarablesIn(imports: unknown[]): Type<unknown>[] {
  return imports.flat(Infinity).flatMap((entry) => {
    const type = resolveForwardRef((entry as { ngModule?: unknown } | null)?.ngModule ?? entry);
    if (!isModuleType(type)) return isDeclarable(type) ? [type] : [];
    return declarablesIn(exportsOf(type));
  });
}

/** What a class's template can use, in `@defer` blocks too, and the template if it is on record. */
export async function templateScopeOf(
  type: Type<unknown>,
): Promise<{ scope: Type<unknown>[]; template?: string }> {
  if (isPipeType(type) || !isComponent(type)) return { scope: [] };
  await metadataLoaderOf(type)?.();
  const { directiveDefs, pipeDefs } = definitionOf(type);
  const { imports = [], template } = decoratorOf(type) ?? {};
  const eager = [directiveDefs, pipeDefs].flatMap(unwrap<DeclarableDef>).map((def) => def.type);
  return { scope: [...new Set([...eager, ...declarablesIn([...imports])])], template };
}

/**
 * Runs `createInjector` as if these classes imported nothing. An injector takes the providers of each
 * NgModule that a standalone component imports, at any depth, and starts that module.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/di/provider_collection.ts
 */
export function withoutImportsOf<T>(types: Iterable<Type<unknown>>, createInjector: () => T): T {
  const defs = [...types].filter(isComponent).map(definitionOf);
  const before = defs.map((def) => def.dependencies);
  defs.forEach((def) => (def.dependencies = null));
  try {
    return createInjector();
  } finally {
    defs.forEach((def, i) => (def.dependencies = before[i]));
  }
}
