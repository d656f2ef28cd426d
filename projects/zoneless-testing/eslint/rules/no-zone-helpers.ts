import type { Rule } from 'eslint';
import type * as ES from 'estree';
import { importOf, nameOf } from '../syntax';

const REPLACED = /^(fakeAsync|tick|flush|flushMicrotasks|discardPeriodicTasks|waitForAsync)$/;
const ZONE_MODULES =
  /^(zone\.js($|\/)|jest-preset-angular\/setup-(jest|env\/zone($|\/))|@analogjs\/vitest-angular\/setup-zone$)/;

function messageFor(module: unknown, name = ''): string | undefined {
  if (module === '@angular/core')
    return name === 'provideZoneChangeDetection' ? 'provider' : undefined;
  if (module !== '@angular/core/testing') return undefined;
  if (REPLACED.test(name)) return 'replaced';
  return name === 'resetFakeAsyncZone' ? 'removed' : undefined;
}

/** Reports the imports that tie a spec to zone.js. */
export const noZoneHelpers: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Disallow zone.js and the test helpers that need it' },
    schema: [],
    messages: {
      replaced:
        "Angular's {{name}} needs zone.js. Run `npx zoneless-testing migrate` to use the one from 'zoneless-testing'.",
      removed: '{{name}} needs zone.js. Remove it: each fakeAsync() starts with a fresh clock.',
      provider: '{{name}} needs zone.js. Remove it, or use provideZonelessTesting().',
      module: "'{{name}}' loads zone.js. Remove this import.",
    },
  },
  create(context) {
    function checkName(node: ES.Node, module: unknown, name: string | undefined): void {
      const messageId = messageFor(module, name);
      if (messageId) context.report({ node, messageId, data: { name } });
    }

    function checkModule(node: ES.Node | undefined): void {
      const name = node?.type === 'Literal' ? nameOf(node) : undefined;
      if (node && name && ZONE_MODULES.test(name)) {
        context.report({ node, messageId: 'module', data: { name } });
      }
    }

    return {
      ImportDeclaration({ source, specifiers }) {
        checkModule(source);
        for (const each of specifiers) {
          if (each.type === 'ImportSpecifier') checkName(each, source.value, nameOf(each.imported));
        }
      },
      ExportNamedDeclaration({ source, specifiers }) {
        for (const each of specifiers) checkName(each, source?.value, nameOf(each.local));
      },
      ImportExpression: ({ source }) => checkModule(source),
      CallExpression(call) {
        if (nameOf(call.callee) === 'require') checkModule(call.arguments[0]);
      },
      MemberExpression(node) {
        const imported = importOf(context.sourceCode, node);
        if (imported) checkName(node, imported.module, imported.name);
      },
    };
  },
};
