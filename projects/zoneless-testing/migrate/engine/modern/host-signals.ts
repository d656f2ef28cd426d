import type TS from 'typescript';
import { moduleOf } from '../analysis/symbols';
import { expressionOf, findAll, siblingsOf, writeTarget } from '../analysis/syntax';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import { LAYER } from '../rewrites/file-edits';
import type { FileRewrite, Rewrite } from '../rewrites/rewrite';
import type { Spread } from '../spread/graph';
import { signalFieldsOf } from './host-fields';
import type { Limits } from './limits';
import { isAction, isNotificationStatement } from '../analysis/statements';

/** Turns the fields that tests write on a spec's own hosts into signals. Gives the writes that now set one. */
export function makeHostSignals(
  rewrite: Rewrite,
  spread: Spread,
  limits: Limits,
  files: TS.SourceFile[],
): Set<TS.Node> {
  const { project } = rewrite;
  const converted = new Set<TS.Node>();
  const isFixed = (node: TS.Node): boolean => spread.isOnZone(node) || limits.hasSuite(node);
  for (const source of files) {
    if (!source.text.includes('@Component(') || !canImportSignal(project, source)) continue;
    const file = rewrite.at(source);
    const fields = findAll(source, ts.isClassDeclaration)
      .flatMap((host) => signalFieldsOf(project, host))
      .filter(
        ({ declaration, reads, writes }) => ![declaration, ...reads, ...writes].some(isFixed),
      );
    for (const { declaration, reads, writes, templateReads } of fields) {
      declareSignal(file, declaration);
      for (const position of templateReads) file.insert(position, '()');
      for (const read of reads) file.wrap(read, '', '()', LAYER.keyword);
      for (const write of writes) setSignal(file, write);
      for (const write of writes) converted.add(write);
      rewrite.counts.hostSignals++;
    }
    for (const write of fields.flatMap(({ writes }) => writes)) {
      const mark = markServingOnly(project, write, converted);
      if (mark) file.remove(mark);
    }
  }
  return converted;
}

function canImportSignal({ symbols }: Project, source: TS.SourceFile): boolean {
  return symbols
    .namesIn(source, 'signal')
    .filter((name) => expressionOf(name) === name && !ts.isPropertyAssignment(name.parent))
    .every((name) => moduleOf(symbols.localDeclarationOf(name) ?? name) === '@angular/core');
}

function declareSignal(file: FileRewrite, field: TS.PropertyDeclaration): void {
  const { name, type, initializer, questionToken } = field;
  const signal = ` = ${file.angularName('signal')}`;
  const isOpen = !type || questionToken || /\b(any|unknown|undefined)$/.test(type.getText());
  const opening = initializer ? '(' : isOpen ? '(undefined)' : '(undefined!)';
  if (type) {
    file.replace(name.end, type.getStart(), `${signal}<`);
    const widened = questionToken && !/\b(any|undefined)$/.test(type.getText());
    const text = `${widened ? ' | undefined' : ''}>${opening}`;
    file.replace(type.end, initializer?.getStart() ?? type.end, text);
  } else {
    const end = initializer?.getStart() ?? (questionToken ?? name).end;
    file.replace(name.end, end, `${signal}${initializer ? '' : '<any>'}${opening}`);
  }
  if (initializer) file.wrap(initializer, '', ')', LAYER.statement);
}

function setSignal(file: FileRewrite, write: TS.Node): void {
  const target = writeTarget(write)!;
  const current = `${target.getText()}()`;
  if (!ts.isBinaryExpression(write)) {
    const sign = write.getText().includes('++') ? '+' : '-';
    file.replaceNode(write, `${target.getText()}.set(${current} ${sign} 1)`);
    return;
  }
  const { operatorToken, right } = write;
  const sign = operatorToken.getText().slice(0, -1);
  const [open, close] = sign && !ts.isLeftHandSideExpression(right) ? ['(', ')'] : ['', ''];
  const comments = file.source.text.slice(operatorToken.end, right.getStart());
  const start = `.set(${sign && `${current} ${sign} `}${open}${comments.trim() && comments}`;
  file.replace(target.end, right.getStart(), start);
  file.wrap(write, '', `${close})`, LAYER.keyword);
}

/** The notification right after a write, if the test did nothing before it but write signals. */
function markServingOnly(
  project: Project,
  write: TS.Node,
  converted: Set<TS.Node>,
): TS.Node | undefined {
  const siblings = (ts.isExpressionStatement(write.parent) && siblingsOf(write.parent)) || [];
  const index = siblings.indexOf(write.parent);
  const mark = siblings[index + 1];
  if (!mark || !isNotificationStatement(mark)) return undefined;
  const earlier = siblings
    .slice(0, index)
    .findLast((each) => !ts.isExpressionStatement(each) || !converted.has(each.expression));
  return earlier && isAction(project, earlier) ? undefined : mark;
}
