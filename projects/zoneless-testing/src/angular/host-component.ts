import { ChangeDetectionStrategy, Component, Directive, type Type } from '@angular/core';
import { declarableDefOf, declarablesIn, isPipeType } from './declarables';
import { substituteAll, type Substitute } from './def-copies';
import { definitionOf, isComponent, isDirectiveType } from './directive-def';
import { privateApiError } from './private-api-error';
import { testBedScope } from './test-bed-config';

interface HostDef {
  tView: unknown;
  consts: unknown;
  schemas: unknown[];
  directiveDefs: () => { type: Type<unknown> }[];
  pipeDefs: () => unknown[];
}

interface CompiledHost extends Pick<HostDef, 'directiveDefs' | 'pipeDefs'> {
  type: Type<object>;
  def: HostDef;
}

/** Stands for `{` in an attribute: Angular would interpolate `{{`, even when written as entities. */
export const LITERAL_BRACE = '\uf8f0';

const hosts = new Map<string, CompiledHost>();
const importIds = new WeakMap<object, number>();
let nextImportId = 0;
let placeholder: Type<unknown> | undefined;

function idOf(type: object): number {
  if (!importIds.has(type)) importIds.set(type, nextImportId++);
  return importIds.get(type)!;
}

function restoreBraces(constants: unknown): unknown {
  if (typeof constants === 'string') return constants.replaceAll(LITERAL_BRACE, '{');
  if (typeof constants === 'function') return () => restoreBraces(constants());
  return Array.isArray(constants) ? constants.map(restoreBraces) : constants;
}

function compile(template: string, imports: Type<unknown>[]): CompiledHost {
  // With no import at all, the compiler emits code that never looks for a directive.
  // https://github.com/angular/angular/blob/v22.3.4/packages/compiler/src/render3/view/compiler.ts
  placeholder ??= Directive({ selector: 'zt-placeholder' })(class {}) as Type<unknown>;
  const type = Component({
    selector: `zt-host-${hosts.size}`,
    template,
    imports: [placeholder, ...imports],
    changeDetection: ChangeDetectionStrategy.Default,
  })(class MountHost {}) as Type<object>;
  const def = definitionOf(type) as unknown as HostDef;
  const { directiveDefs, pipeDefs } = def;
  if (typeof directiveDefs !== 'function' || typeof pipeDefs !== 'function' || def.tView !== null) {
    throw privateApiError('the definition of a component');
  }
  if (template.includes(LITERAL_BRACE)) def.consts = restoreBraces(def.consts);
  return { type, def, directiveDefs, pipeDefs };
}

function competes(type: Type<unknown>, subject: Type<unknown> | undefined): boolean {
  if (!subject || type === subject || !isComponent(type) || !isComponent(subject)) return false;
  return String(definitionOf(type).selectors) === String(definitionOf(subject).selectors);
}

/**
 * A component with this template, which can use `imports`, `added`, `subject` and everything in the testing
 * module. Declaring it there would do the same, but only until TestBed is instantiated, and would
 * compile the template again in each test.
 */
export function hostComponent(
  template: string,
  imports: Type<unknown>[],
  { substitute, added }: { substitute: Substitute; added: Type<unknown>[] },
  subject?: Type<unknown>,
): Type<object> {
  const key = `${imports.map(idOf)}:${template}`;
  const host = hosts.get(key) ?? compile(template, imports);
  hosts.set(key, host);

  const scope = testBedScope();
  const imported = host.directiveDefs().map((def) => def.type);
  const types = [...new Set(declarablesIn([subject, imported, imports, scope.imports, added]))];
  const directives = types.filter(isDirectiveType).filter((type) => !competes(type, subject));
  const pipes = types.filter(isPipeType).map(declarableDefOf);
  const directiveDefs = substituteAll(directives.map(definitionOf), substitute);
  const pipeDefs = substituteAll([...host.pipeDefs(), ...pipes], substitute);
  host.def.directiveDefs = () => directiveDefs;
  host.def.pipeDefs = () => pipeDefs;
  host.def.schemas = scope.schemas;
  // The view's blueprint holds the directives and providers of the test that used it last.
  host.def.tView = null;
  return host.type;
}
