import type TS from 'typescript';
import { DEFINITION_KEYS } from '../../../src/angular/definition-keys';
import { pathOf, type Project } from './project';
import { MigrationError } from '../types';
import { decoratorOf } from './type-facts';

/** Whether a class is a component or a directive: by its decorator or, once compiled, its definition. */
export function isDirectiveClass(project: Project, declaration: TS.ClassLikeDeclaration): boolean {
  if (decoratorOf(declaration, /^(Component|Directive)$/)) return true;
  const hasDefinition = declaration.members.some(
    ({ name }) => name && 'text' in name && DEFINITION_KEYS.includes(name.text),
  );
  if (hasDefinition || !declaration.getSourceFile().isDeclarationFile) return hasDefinition;

  const missing = DEFINITION_KEYS.find(project.angularLacksMember);
  if (!missing) return false;
  throw new MigrationError(
    `The migration cannot tell whether ${declaration.name?.text ?? 'a class'}, from ` +
      `${project.display(pathOf(declaration))}, is a component: it needs ${missing}, which the installed ` +
      'Angular does not have. Update zoneless-testing, or use a version of Angular that it supports.',
  );
}
