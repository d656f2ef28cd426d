import type { Rule, SourceCode } from 'eslint';
import type * as ES from 'estree';
import { allowAwait } from '../awaiting';
import { isDeclaredAs, libraryExport, memberOf, nameOf, originsOf, parentOf } from '../syntax';

/** Tells a fixture from a component's own ChangeDetectorRef, which has the same method. */
function isFixture(source: SourceCode, node: ES.Node): boolean {
  return originsOf(source, node).some((origin) => {
    if (origin.type === 'CallExpression') {
      const member = memberOf(origin.callee);
      return member?.name === 'createComponent' && nameOf(member.object) === 'TestBed';
    }
    const name = memberOf(origin)?.name ?? nameOf(origin) ?? '';
    return /fixture$/i.test(name) || isDeclaredAs(source, origin, /^ComponentFixture$/);
  });
}

function importedSettle(source: SourceCode): string | undefined {
  return source.ast.body
    .flatMap((statement) => (statement.type === 'ImportDeclaration' ? statement.specifiers : []))
    .find(({ local }) => libraryExport(source, local) === 'settle')?.local.name;
}

/** Reports `fixture.detectChanges()`. It only suggests an edit, since waiting also runs microtasks. */
export const preferSettle: Rule.RuleModule = {
  meta: {
    type: 'suggestion',
    docs: { description: 'Prefer settle() or whenStable() to detectChanges()' },
    hasSuggestions: true,
    schema: [],
    messages: {
      detectChanges:
        'detectChanges() forces a render that the application may never schedule. Await settle() or whenStable().',
      replace: 'Replace with `await {{wait}}`.',
    },
  },
  create(context) {
    const source = context.sourceCode;
    return {
      CallExpression(call) {
        const member = memberOf(call.callee);
        if (member?.name !== 'detectChanges' || !isFixture(source, member.object)) return;
        const fixture = source.getText(member.object);
        const settle = importedSettle(source);
        const waits = [...(settle ? [`${settle}(${fixture})`] : []), `${fixture}.whenStable()`];
        const isStatement = parentOf(call).type === 'ExpressionStatement';
        context.report({
          node: call,
          messageId: 'detectChanges',
          suggest: (isStatement ? waits : []).map((wait) => ({
            messageId: 'replace',
            data: { wait },
            fix(fixer) {
              const edits = allowAwait(source, fixer, call);
              return edits ? [...edits, fixer.replaceText(call, `await ${wait}`)] : null;
            },
          })),
        });
      },
    };
  },
};
