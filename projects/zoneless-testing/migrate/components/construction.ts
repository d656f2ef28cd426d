// What a class does with its instance while that is built, and with the instance as a whole.
import type TS from 'typescript';
import {
  callTaking,
  contains,
  findAll,
  hasModifier,
  isInlineFunction,
  outermost,
  ownerOf,
  unwrap,
} from '../engine/analysis/syntax';
import { ts } from '../engine/project/compiler';
import { nameOf } from './callbacks';
import type { Class, Members } from './members';

/** Calls that take `this` without looking at its fields. */
const TAKES_RECEIVER = /^(bind|call|apply|untilDestroyed)$/;

const isSelf = ({ kind }: TS.Node): boolean =>
  kind === ts.SyntaxKind.ThisKeyword || kind === ts.SyntaxKind.SuperKeyword;

function initializersOf(owner: Class): TS.Expression[] {
  return owner.members
    .filter(ts.isPropertyDeclaration)
    .filter((field) => !hasModifier(field, ts.SyntaxKind.StaticKeyword))
    .flatMap(({ initializer }) => initializer ?? []);
}

/** Tells whether a class's own code can run before a field of it is set. */
export class Construction {
  constructor(private readonly members: Members) {}

  /** Whether a base class's constructor can, which it does before any field of `owner`. */
  isStartedByBase(owner: Class): boolean {
    const lineage = this.members.lineageOf(owner);
    const last = lineage.at(-1) ?? owner;
    // The code of a package's class, or of a mixin, is not known.
    if (last.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)) {
      return true;
    }
    return lineage.slice(1).some((base) => {
      const bodies = base.members
        .filter(ts.isConstructorDeclaration)
        .flatMap(({ body }) => body ?? []);
      return [...initializersOf(base), ...bodies].some((code) => this.mayCallInto(owner, code));
    });
  }

  /** Whether an injected field or a constructor's parameter is set before any code that could use it runs. */
  isSetFirst(member: TS.Declaration): boolean {
    const owner = ts.findAncestor(member, ts.isClassLike)!;
    // With `useDefineForClassFields`, every field is initialised before a parameter is stored.
    const earlier = initializersOf(owner).filter(
      ({ end }) => ts.isParameter(member) || end <= member.pos,
    );
    return !this.isStartedByBase(owner) && !earlier.some((code) => this.mayCallInto(owner, code));
  }

  /** False where `code` only reads and writes fields that hold data. */
  private mayCallInto(owner: Class, code: TS.Node): boolean {
    const value = unwrap(code);
    const isLazy =
      ts.isCallExpression(value) && /^(computed|linkedSignal)$/.test(nameOf(value.expression));
    if (isLazy || isInlineFunction(value)) return false;
    return findAll(code, isSelf).some((self) => {
      const use = self.parent;
      if (ts.isCallExpression(use) && use.expression === self) return false;
      const isInCallback = contains(code, ownerOf(self));
      if (isInCallback || !ts.isPropertyAccessExpression(use)) return true;
      const slot = { owner, path: [use.name.text] };
      const declarations = this.members.declarationsOf(owner, use.name.text);
      const isData = declarations.every(
        (each) => ts.isPropertyDeclaration(each) || ts.isParameter(each),
      );
      return !isData || !!this.members.methodOf(slot);
    });
  }
}

/** Whether a class hands out its whole instance, as to `JSON.stringify`, where a new field would show. */
export function exposesItself(owner: Class): boolean {
  return findAll(owner, ({ kind }) => kind === ts.SyntaxKind.ThisKeyword).some((self) => {
    const use = outermost(self).parent;
    const isReceiver =
      (ts.isPropertyAccessExpression(use) || ts.isElementAccessExpression(use)) &&
      use.expression === outermost(self);
    const isPicked =
      ts.isVariableDeclaration(use) &&
      ts.isObjectBindingPattern(use.name) &&
      !use.name.elements.some(({ dotDotDotToken }) => dotDotDotToken);
    const call = callTaking(self);
    return !isReceiver && !isPicked && !(call && TAKES_RECEIVER.test(nameOf(call.expression)));
  });
}
