import type TS from 'typescript';
import {
  isAssignment,
  isMethodCall,
  receiverOf,
  unwrap,
  writeTarget,
} from '../engine/analysis/syntax';
import { isA, isAny, typeOf } from '../engine/analysis/type-facts';
import { MUTATORS } from '../engine/notify/state-changes';
import { ts } from '../engine/project/compiler';
import { ANY, type Class, type Members, type Slot } from './members';
import type { Product } from './product';

/** What a view does with some state. */
export interface View {
  /** Whether a binding reads it. */
  has(slot: Slot): boolean;
  /** Whether a new value in a signal or a subject reaches it. */
  follows(slot: Slot): boolean;
}

/** Tells what one expression does by itself: what it changes, and whether it tells Angular. */
export class Effects {
  constructor(
    private readonly product: Product,
    private readonly members: Members,
    private readonly view: View,
  ) {}

  /** Whether the template reads a stream too, so that its `async` pipe notifies at each value. */
  isPiped(stream: TS.Node, self: Class): boolean {
    const slot = this.members.objectOf(stream, self);
    return slot?.path.length === 1 && this.view.has(slot);
  }

  /** The state that an assignment replaces, or that a call changes in place. */
  changedBy(node: TS.Node, self: Class): Slot[] {
    const target = writeTarget(node);
    if (target) {
      return targetsIn(target)
        .filter((each) => !this.isSetterOfPackage(each))
        .flatMap((each) => this.members.slotOf(each, self) ?? [])
        .filter(({ path }) => path.length);
    }
    if (!isMethodCall(node)) return [];
    const isAssign = node.expression.getText() === 'Object.assign';
    if (!isAssign && !MUTATORS.test(node.expression.name.text)) return [];
    const [object, values] = isAssign ? node.arguments : [node.expression.expression];
    const slot = object && this.members.objectOf(object, self);
    if (!slot) return [];
    const type = typeOf(this.product, object);
    if (!isAssign && !isAny(type) && !isA(this.product, type, /^(Array|Map|Set|Date)$/)) return [];
    const keys = values
      ? typeOf(this.product, values)
          .getProperties()
          .map(({ name }) => name)
      : [];
    return (keys.length ? keys : [ANY]).map((key) => this.members.step(slot, key));
  }

  /** `later`: Angular will render after this turn. `now`: it renders what has changed so far. */
  renderOf(call: TS.CallExpression, self: Class): 'later' | 'now' | undefined {
    if (!isMethodCall(call)) return undefined;
    const name = call.expression.name.text;
    const object = call.expression.expression;
    if (this.product.symbols.functionOf(call.expression)) return undefined;
    if (name === 'markForCheck') return 'later';
    if (name === 'detectChanges') return 'now';
    if (!/^(set|update|next|emit)$/.test(name)) return undefined;
    const slot = this.members.objectOf(object, self);
    if (!slot?.path.length || !this.view.follows(slot)) return undefined;
    return isA(this.product, typeOf(this.product, object), /(Signal|Subject)$/)
      ? 'later'
      : undefined;
  }

  /** Such a setter, as that of a table's data source, announces what it has to. */
  private isSetterOfPackage(target: TS.Node): boolean {
    return this.product.symbols
      .declarationsOf(target)
      .some((each) => ts.isSetAccessor(each) && each.getSourceFile().isDeclarationFile);
  }

  /** Whether a call is of a method of NgZone whose name matches. */
  isZoneCall(call: TS.CallExpression, name: RegExp): boolean {
    return (
      isMethodCall(call, name) &&
      isA(this.product, typeOf(this.product, call.expression.expression), /^NgZone$/)
    );
  }
}

/** The properties that a target assigns to: itself, or those in its destructuring pattern. */
function targetsIn(target: TS.Node): TS.Node[] {
  const node = unwrap(target);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(targetsIn);
  if (ts.isObjectLiteralExpression(node)) return node.properties.flatMap(targetsIn);
  if (ts.isPropertyAssignment(node)) return targetsIn(node.initializer);
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return targetsIn(node.expression);
  if (isAssignment(node)) return targetsIn(node.left);
  return receiverOf(node) ? [node] : [];
}
