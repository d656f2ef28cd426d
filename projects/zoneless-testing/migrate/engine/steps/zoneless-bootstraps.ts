import type TS from 'typescript';
import { isExport } from '../analysis/apis';
import { findAll, isMethodCall, unwrap } from '../analysis/syntax';
import { decoratorOf, propertyValue } from '../analysis/type-facts';
import { ts } from '../project/compiler';
import { pathOf, type Project } from '../analysis/project';
import { LAYER } from '../rewrites/file-edits';
import type { FileRewrite, Rewrite } from '../rewrites/rewrite';

const PROVIDER = 'provideZonelessChangeDetection';
const BROWSER = '@angular/platform-browser';

/**
 * On Angular 20, an application or a test environment that a spec starts by itself uses zones unless
 * it is told otherwise, whatever the runner's setup provides.
 */
export function provideZonelessBootstraps(
  rewrite: Rewrite,
  source: TS.SourceFile,
  needsZone: (node: TS.Node) => boolean,
): void {
  const { project } = rewrite;
  if (!/bootstrap|ngDoBootstrap|createApplication|initTestEnvironment/.test(source.text)) return;
  if ((project.angularVersionOf(source) ?? Infinity) > 20) return;

  const file = rewrite.at(source);
  const isOpen = (node: TS.Node): boolean => !needsZone(node) && !isZoneless(project, node);
  for (const call of project.symbols.callsIn(source).filter(startsApplication(project))) {
    if (!isOpen(call)) continue;
    if (isMethodCall(call, 'initTestEnvironment')) provideInEnvironment(file, call);
    else provideInConfig(project, file, call);
  }
  const startsModules = [...project.dependenciesOf(pathOf(source))].some((path) =>
    project.sources.read(path)?.text.includes('.bootstrapModule('),
  );
  for (const module of startsModules ? findAll(source, ts.isClassLike) : []) {
    const metadata = decoratorOf(module, /^NgModule$/)?.arguments[0];
    const isRoot =
      propertyValue(metadata, 'bootstrap') ||
      module.members.some(({ name }) => name?.getText() === 'ngDoBootstrap');
    if (metadata && isRoot && isOpen(metadata)) provideInLiteral(file, metadata);
  }
}

function startsApplication(project: Project): (call: TS.CallExpression) => boolean {
  return (call) =>
    isMethodCall(call, 'initTestEnvironment') ||
    isExport(project, call.expression, BROWSER, 'bootstrapApplication', 'createApplication');
}

/** Whether some code has the provider, itself or in a variable that it names. */
function isZoneless({ symbols }: Project, node: TS.Node): boolean {
  const variables = findAll(node, ts.isIdentifier)
    .flatMap((name) => symbols.declarationsOf(name))
    .filter((declaration) => ts.isVariableDeclaration(declaration) || ts.isClassLike(declaration))
    .filter((declaration) => !declaration.getSourceFile().isDeclarationFile);
  return [node, ...variables].some((part) => /\bprovideZoneless\w+\(/.test(part.getText()));
}

function provider(file: FileRewrite): string {
  return `${file.angularName(PROVIDER)}()`;
}

function provideInEnvironment(
  file: FileRewrite,
  { arguments: [modules] }: TS.CallExpression,
): void {
  if (!modules) return;
  const added = `${file.angularName('NgModule')}({ providers: [${provider(file)}] })(class {})`;
  if (ts.isArrayLiteralExpression(modules)) file.insert(modules.elements.pos, `${added}, `);
  else file.wrap(modules, '[', `, ${added}]`, LAYER.holder);
}

function provideInConfig(project: Project, file: FileRewrite, call: TS.CallExpression): void {
  const index = isExport(project, call.expression, BROWSER, 'createApplication') ? 0 : 1;
  const config = call.arguments[index];
  if (config && provideInLiteral(file, unwrap(config))) return;
  const own = `{ providers: [${provider(file)}] }`;
  if (config)
    file.wrap(config, `${file.angularName('mergeApplicationConfig')}(`, `, ${own})`, LAYER.holder);
  else file.insert(call.arguments[0]?.end ?? call.arguments.pos, index ? `, ${own}` : own);
}

/** Adds the provider to an object's `providers`. False if the object is not written out. */
function provideInLiteral(file: FileRewrite, object: TS.Node): boolean {
  if (!ts.isObjectLiteralExpression(object) || object.properties.some(ts.isSpreadAssignment)) {
    return false;
  }
  const providers = propertyValue(object, 'providers');
  if (!providers) {
    file.prependItem(object.properties, `providers: [${provider(file)}]`);
  } else if (ts.isArrayLiteralExpression(providers)) {
    file.prependItem(providers.elements, provider(file));
  } else {
    const key = ts.isShorthandPropertyAssignment(providers) ? 'providers: ' : '';
    file.wrap(providers, `${key}[${provider(file)}, `, ']', LAYER.holder);
  }
  return true;
}
