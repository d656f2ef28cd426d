// npm run test:api -- [--update]. Compares the built declarations with the goldens of the public API.
import { createPatch } from 'diff';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from './lib/run.mjs';

const printer = ts.createPrinter({ removeComments: true });

function namesOf(statement) {
  const declarations = statement.declarationList?.declarations ?? [statement];
  return declarations.map((declaration) => declaration.name?.text);
}

function* descendants(node) {
  yield node;
  for (const child of node.getChildren()) if (!ts.isJSDoc(child)) yield* descendants(child);
}

/** An underscore marks what serves the other entry points. Users do see the types of the matchers. */
const isPublic = (name) => !name.startsWith('_') || name.endsWith('Matchers');

/** The declarations that the public exports reach. */
function publicApi(file) {
  const source = ts.createSourceFile(
    file,
    readFileSync(file, 'utf8'),
    ts.ScriptTarget.Latest,
    true,
  );
  const exported = source.statements
    .filter(ts.isExportDeclaration)
    .flatMap((statement) => statement.exportClause?.elements ?? [])
    .filter(({ name }) => isPublic(name.text));
  const isEntry = (statement) =>
    ts.isModuleDeclaration(statement) ||
    ts.isExportAssignment(statement) ||
    (statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword) &&
      namesOf(statement).some(isPublic));
  const reached = new Set([...exported, ...source.statements.filter(isEntry)]);
  for (const node of reached) {
    for (const each of descendants(node)) {
      if (each.kind === ts.SyntaxKind.AnyKeyword) {
        throw new Error(`A public type of ${file} uses \`any\`: ${each.parent.getText()}`);
      }
      if (!ts.isIdentifier(each)) continue;
      for (const statement of source.statements) {
        if (namesOf(statement).includes(each.text)) reached.add(statement);
      }
    }
  }
  const print = (node) => printer.printNode(ts.EmitHint.Unspecified, node, source);
  const declarations = [...reached].filter((node) => !ts.isExportSpecifier(node)).map(print);
  const exports = exported.map((each) => `export { ${print(each)} };`);
  return `${[...exports.sort(), '', ...declarations.sort()].join('\n').trim()}\n`;
}

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
for (const [path, { types }] of Object.entries(manifest.exports)) {
  if (!types) continue;
  const name = `goldens/${path.slice(2) || 'root'}.api.txt`;
  const golden = join(root, name);
  const actual = publicApi(join(root, types));
  const expected = existsSync(golden) ? readFileSync(golden, 'utf8') : '';
  if (actual === expected) continue;
  if (process.argv.includes('--update')) {
    writeFileSync(golden, actual);
  } else {
    console.error(createPatch(name, expected, actual));
    console.error(
      'The API may grow, but never break. To accept this: npm run test:api -- --update',
    );
    process.exitCode = 1;
  }
}
