import type { Type } from '@angular/core';
import { declarableDefOf, isDeclarable, isPipeDef, unwrap } from './declarables';
import type { DeclarableDef } from './declarables';
import { nameOf, type DirectiveDef } from './directive-def';
import { requireMembers } from './private-api-error';

// Angular caches what a template matched on the component's definition, for the whole run. A stub
// in that definition would leak into later tests, so `mount` renders copies and changes no
// original.
// https://github.com/angular/angular/blob/v22.3.4/packages/core/src/render3/view/construction.ts

/** Gives the definition that a template is to use in place of another, or that same one. */
export type Substitute = (def: DeclarableDef) => DeclarableDef;

type Template = (mode: number, context: unknown) => void;

interface TView {
  data: unknown[];
  firstCreatePass: boolean;
  template: Template | null;
}

/** An entry of a view's data: a node that declares a template, or the details of a `@defer` block. */
interface Entry {
  tView?: TView | null;
  dependencyResolverFn?: (() => unknown[]) | null;
}

/** Applies a substitute to the directives or the pipes that a template can use. */
export function substituteAll(defs: unknown, substitute: Substitute): DeclarableDef[] {
  return [...new Set(unwrap<DeclarableDef>(defs).map(substitute))];
}

/**
 * Angular reads nothing but the definition from a class that a `@defer` block has loaded.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/defer/triggering.ts
 */
function substituteLoaded(type: unknown, substitute: Substitute): unknown {
  if (!isDeclarable(type)) return type;
  const def = substitute(declarableDefOf(type));
  return { [isPipeDef(def) ? 'ɵpipe' : 'template' in def ? 'ɵcmp' : 'ɵdir']: def };
}

/**
 * Makes the `@defer` blocks of a template, and of those inside it, substitute what they load. A block
 * can start to load, and a directive can render an inner template, in the very pass that declares it.
 * So the view's data is watched during that pass.
 */
function reachingDeferred(template: Template, view: () => TView, substitute: Substitute): Template {
  return (mode, context) => {
    const tView = view();
    if (!tView.firstCreatePass) return template(mode, context);
    const { data } = tView;
    const pending = new Set<Entry>();
    const adoptInnerTemplates = (): void => {
      for (const node of pending) {
        const inner = node.tView;
        if (!inner?.template) continue;
        inner.template = reachingDeferred(inner.template, () => inner, substitute);
        pending.delete(node);
      }
    };
    tView.data = new Proxy(data, {
      get: (target, key) => (adoptInnerTemplates(), Reflect.get(target, key)),
      set: (target, key, entry: Entry | null) => {
        const load = entry?.dependencyResolverFn;
        if (load) {
          entry.dependencyResolverFn = () =>
            load().map(async (type) => substituteLoaded(await type, substitute));
        } else if (entry?.tView === null) pending.add(entry);
        return Reflect.set(target, key, entry);
      },
    });
    try {
      template(mode, context);
      adoptInnerTemplates();
    } finally {
      tView.data = data;
    }
  };
}

/** A copy of a definition that has no view cached. */
export function copyOf<D extends DeclarableDef>(def: D): D {
  return 'template' in def ? { ...def, tView: null } : { ...def };
}

/**
 * A copy of a component whose template uses substitutes, and can use the `added` classes too. Any other
 * definition as it is.
 */
export function withSubstitutes(
  def: DeclarableDef,
  substitute: Substitute,
  added: Type<unknown>[],
): DeclarableDef {
  if (!('template' in def)) return def;
  requireMembers(def, `the definition of ${nameOf(def.type)}`, ['tView', 'directiveDefs']);
  const defs = (): DeclarableDef[] =>
    substituteAll(
      [...unwrap(def.directiveDefs), ...unwrap(def.pipeDefs), ...added.map(declarableDefOf)],
      substitute,
    );
  const copy: DirectiveDef = {
    ...copyOf(def),
    directiveDefs: () => defs().filter((each) => !isPipeDef(each)),
    pipeDefs: () => defs().filter(isPipeDef),
    template: reachingDeferred(def.template as Template, () => copy.tView as TView, substitute),
  };
  return copy;
}

const realTypes = new WeakMap<object, Type<unknown>>();

/** Records that a definition takes the place of another class. */
export function standFor<D extends DeclarableDef>(def: D, real: Type<unknown>): D {
  realTypes.set(def, real);
  return def;
}

/** The class that a template means where it gets this definition. */
export function meantBy(def: { type: Type<unknown> }): Type<unknown> {
  return realTypes.get(def) ?? def.type;
}
