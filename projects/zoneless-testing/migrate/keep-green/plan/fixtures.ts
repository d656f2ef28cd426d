// Finds a test's fixtures for the remedies. There are no types here, so it goes by how the file makes them.
import type TS from 'typescript';
import { contains, findAll, rootOf, siblingsOf, writeTarget } from '../../engine/analysis/syntax';
import { memo } from '../../engine/memo';
import { ts } from '../../engine/project/compiler';
import type { SpecEdits } from '../specs/spec-edits';
import { lineage, type Site } from '../specs/spec-file';

/** Whether the file makes or declares a fixture under a name. */
export function isFixtureName({ spec }: Site, name: string | undefined): name is string {
  if (!name || !/^\w+$/.test(name)) return false;
  const origin = new RegExp(
    `\\b${name}\\s*(:\\s*ComponentFixture\\b|=\\s*[\\w.]*create\\w*Component\\b)`,
  );
  return origin.test(spec.file.text);
}

/** The fixture whose component a statement writes to, by `fixture.componentInstance` or a variable for that. */
export function fixtureWrittenBy(site: Site, statement: TS.Node): string | undefined {
  const target = ts.isExpressionStatement(statement) && writeTarget(statement.expression);
  if (!target || !ts.isPropertyAccessExpression(target)) return undefined;
  const direct = /^(\w+)\.componentInstance\./.exec(target.getText())?.[1];
  const variable = rootOf(target).getText();
  if (direct || !/^\w+$/.test(variable)) return direct;
  const assignment = new RegExp(
    `\\b${variable}\\s*=\\s*(\\w+)(\\.debugElement)?\\.componentInstance\\b(?![.[])`,
  );
  return lineage(site)
    .map(({ node }) => assignment.exec(node.getText())?.[1])
    .find(Boolean);
}

function variableOf({ parent }: TS.Node): string | undefined {
  if (ts.isVariableDeclaration(parent))
    return ts.isIdentifier(parent.name) ? parent.name.text : undefined;
  return ts.isBinaryExpression(parent) ? parent.left.getText() : undefined;
}

/**
 * Gives the variable of the one fixture that a test has by some statement: its own, or else that of the
 * nearest block that makes any. One that the test keeps in no variable is given one.
 */
export function fixtureBefore(
  site: Site,
  edits: SpecEdits,
): (statement: TS.Node) => string | undefined {
  const { spec } = site;
  const calls = findAll(spec.source, ts.isCallExpression).filter(
    ({ expression }) => expression.getText() === 'TestBed.createComponent',
  );
  const [call, ...others] =
    lineage(site)
      .map((block) => calls.filter((each) => spec.siteAt(each.getStart()) === block))
      .find(({ length }) => length) ?? [];
  if (!call) return () => undefined;
  const variable = variableOf(call);
  const maker = ts.findAncestor(call, (node) => ts.isStatement(node) && !!siblingsOf(node))!;
  const extract = memo<void, string>(() => {
    const name = /\bfixture\b/.test(site.node.getText()) ? 'ownFixture' : 'fixture';
    edits.insertStatement(maker, `const ${name} = ${call.getText()}`);
    edits.replaceNode(call, name);
    return name;
  });
  return (statement) => {
    const isMade = maker.end <= statement.pos && contains(maker.parent, statement);
    if (others.some((other) => !variable || variableOf(other) !== variable)) return undefined;
    if (variable) return isMade || ts.isBinaryExpression(call.parent) ? variable : undefined;
    return isMade ? extract() : undefined;
  };
}
