import type TS from 'typescript';
import { ts } from '../project/compiler';
import type { Project } from './project';
import type { ZoneTie } from '../types';
import { ANGULAR_TESTING, isExport, usesOfExports } from './apis';
import { moduleOf } from './symbols';
import { callOf, expressionOf, outermost } from './syntax';
import { classesOf, propertyValue } from './type-facts';

const CORE = '@angular/core';
const ZONE_MODULE =
  /^(zone\.js($|\/)|jest-preset-angular\/(setup-env\/zone(\/|$)|setup-jest)|@analogjs\/.*\/setup-(vitest|zone)$)/;
const ZONE_GLOBALS = ['Zone', 'ProxyZoneSpec'];
const ABOUT_ZONES = ['isInAngularZone', 'assertInAngularZone', 'assertNotInAngularZone'];
const ZONE_EVENTS = ['onStable', 'onUnstable', 'onMicrotaskEmpty'];

/** A tie to zone.js that is still held as a node. */
export interface Tie extends Pick<ZoneTie, 'kind' | 'name'> {
  node: TS.Node;
}

/** What ties a file to zone.js, apart from `fakeAsync` and its family. */
export function zoneSetupIn(project: Project, source: TS.SourceFile): Tie[] {
  if (!/zone|setup-/i.test(source.text)) return [];
  const { symbols } = project;
  const imports = [
    ...source.statements
      .filter(ts.isImportDeclaration)
      .map((node) => ({ node, name: moduleOf(node) })),
    ...symbols
      .callsIn(source)
      .filter(({ expression }) => /^(require|import)$/.test(expression.getText()))
      .map((node) => ({ node, name: node.arguments[0]?.getText().slice(1, -1) ?? '' })),
  ].filter(({ name }) => ZONE_MODULE.test(name));
  const providers = usesOfExports(project, source, CORE, ['provideZoneChangeDetection']);
  const zones = usesOfExports(project, source, CORE, ['NgZone']);
  const mocks = zones
    .map(({ node }) => node.parent.parent)
    .filter((literal) => zones.some(({ node }) => node === propertyValue(literal, 'provide')));
  const built = symbols
    .constructionsIn(source)
    .filter((node) => isNgZone(project, node.expression))
    .filter((node) => !mocks.some((mock) => mock.pos <= node.pos && node.end <= mock.end));
  const globals = ZONE_GLOBALS.flatMap((name) => symbols.namesIn(source, name))
    .filter((name) => isAmbient(project, name))
    .map((node) => ({ node, name: node.text }));
  const checks = ABOUT_ZONES.flatMap((name) => symbols.namesIn(source, name))
    .filter((name) => callOf(expressionOf(name)))
    .map((name) => ({ node: expressionOf(name), name: `NgZone.${name.text}` }));
  const tag = (kind: Tie['kind'], ties: Omit<Tie, 'kind'>[]): Tie[] =>
    ties.map((tie) => ({ ...tie, kind }));
  return [
    ...tag('import', imports),
    ...tag(
      'provider',
      providers.map(({ node, name }) => ({ node: callOf(node) ?? node, name })),
    ),
    ...tag(
      'provider',
      [...mocks, ...built].map((node) => ({ node, name: 'NgZone' })),
    ),
    ...tag('global', [...globals, ...checks]),
    ...tag('helper', usesOfExports(project, source, ANGULAR_TESTING, ['resetFakeAsyncZone'])),
  ].sort((a, b) => a.node.pos - b.node.pos);
}

/** A place where a spec listens to, or fires, the events of NgZone. */
export function zoneEventIn(project: Project, source: TS.SourceFile): TS.Node | undefined {
  return ZONE_EVENTS.flatMap((name) => project.symbols.namesIn(source, name)).find(
    (name) =>
      expressionOf(name) !== name &&
      !ts.findAncestor(name, ts.isClassLike) &&
      !project.isHeld(name),
  );
}

function isNgZone(project: Project, constructor: TS.Node): boolean {
  if (isExport(project, constructor, CORE, 'NgZone')) return true;
  if (!/zone/i.test(constructor.getText())) return false;
  const type = project.checker.getTypeAtLocation(constructor.parent);
  return classesOf(project, type).some(({ name }) => name?.text === 'NgZone');
}

/** Whether a name is a global's, as opposed to a property's or a class of the project's. */
function isAmbient({ symbols }: Project, name: TS.Node): boolean {
  const expression = expressionOf(name);
  if (expression !== name) {
    return /^\(?(window|globalThis|global|self)\b[^.]*[.[]['"]?\w+['"]?\]?$/.test(
      expression.getText(),
    );
  }
  const { parent } = outermost(name);
  if (ts.isTypeNode(parent) || ts.isTypeOfExpression(parent) || ts.isQualifiedName(parent))
    return false;
  if ((parent as TS.NamedDeclaration).name === name) return false;
  const declaration = symbols.localDeclarationOf(name);
  return (
    !declaration ||
    declaration.getSourceFile().isDeclarationFile ||
    !!(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient)
  );
}
