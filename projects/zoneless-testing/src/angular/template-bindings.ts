import type { Type } from '@angular/core';
import { meantBy } from './def-copies';
import { definitionOf, hostDirectivesOf, isComponent, type DirectiveDef } from './directive-def';
import { privateApiError } from './private-api-error';

interface TView {
  data: unknown[];
  firstChild: TNode | null;
}

interface TNode {
  attrs: unknown[] | null;
  directiveStart: number;
  directiveEnd: number;
  tView: TView | null;
  child: TNode | null;
  next: TNode | null;
}

/** A component or directive as a template uses it. */
export interface DirectiveUse {
  type: Type<unknown>;
  /** The names of the attributes and bindings on its element. */
  names: Set<string>;
}

const NAMESPACED = 0;
const BINDINGS = 3;
const TEMPLATE = 4;
const I18N = 6;

function namesOn({ attrs }: TNode): Set<string> {
  const names = new Set<string>();
  let section: number | undefined;
  for (let i = 0; attrs && i < attrs.length; i++) {
    const item = attrs[i];
    if (item === NAMESPACED) i += 3;
    else if (typeof item === 'number') section = item;
    else if (section === undefined) names.add(String(attrs[i++]));
    else if ([BINDINGS, TEMPLATE, I18N].includes(section)) names.add(String(item));
  }
  return names;
}

function usesIn(view: TView, first: TNode | null): DirectiveUse[] {
  const uses: DirectiveUse[] = [];
  for (let node = first; node; node = node.next) {
    if (node.directiveEnd === undefined) throw privateApiError('the nodes of a view');
    const types = view.data
      .slice(node.directiveStart, node.directiveEnd)
      .flatMap((entry) => (entry as { selectors?: unknown; type?: Type<unknown> } | null) ?? [])
      .flatMap((entry) => (entry.selectors && entry.type ? [meantBy(entry as DirectiveDef)] : []));
    const hosted = types.flatMap(hostDirectivesOf).map((host) => host.directive);
    for (const type of types) {
      if (!hosted.includes(type)) uses.push({ type, names: namesOn(node) });
    }
    if (node.tView) uses.push(...usesIn(node.tView, node.tView.firstChild));
    uses.push(...usesIn(view, node.child));
  }
  return uses;
}

/** The directives in those parts of a component's own template that have been created so far. */
export function directiveUsesIn(
  component: Type<unknown>,
  def: DirectiveDef = definitionOf(component),
): DirectiveUse[] {
  if (!isComponent(component)) return [];
  const view = def.tView as TView | null | undefined;
  if (view === null) return [];
  if (view?.firstChild === undefined) throw privateApiError('the view of a component');
  return usesIn(view, view.firstChild);
}
