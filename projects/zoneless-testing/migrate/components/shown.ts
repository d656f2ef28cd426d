import { dirname, resolve } from 'node:path';
import type TS from 'typescript';
import {
  callOf,
  findAll,
  isAssignment,
  isMethodCall,
  outermost,
  receiverOf,
  unwrap,
  type MethodCall,
} from '../engine/analysis/syntax';
import { decoratorOf, isA, propertyValue } from '../engine/analysis/type-facts';
import { ts } from '../engine/project/compiler';
import { pathOf } from '../engine/analysis/project';
import { ANY, type Class, type Members, type Slot } from './members';
import type { Product } from './product';
import { CALL, readsOfTemplate, type Compiler, type TemplateRead } from './template';

interface Read extends Slot {
  isDeep: boolean;
}

/** The state that the template and the host bindings of one component or directive read. */
export class Shown {
  /** Why a template could not be read. */
  readonly problems: string[] = [];
  private readonly reads: Read[] = [];
  /** What the shown signals and observables are derived from, and the streams that are answered with a render. */
  private readonly sources: Read[] = [];
  private readonly followed = new Map<Read[], Set<TS.Node>>();

  constructor(
    private readonly product: Product,
    private readonly members: Members,
    private readonly compiler: Compiler,
    component: Class,
  ) {
    const bindings = [
      ...this.templateOf(component),
      ...members.lineageOf(component).flatMap((each) => this.hostBindingsOf(each)),
    ];
    for (const { path, isDeep } of bindings) this.readPath(component, path, isDeep);
    for (const call of members
      .lineageOf(component)
      .flatMap((each) => findAll(each, isSubscription))) {
      const renders = call.arguments.some((each) =>
        /markForCheck|detectChanges/.test(each.getText()),
      );
      if (renders) this.follow(call.expression, component, this.sources);
    }
  }

  /** The classes whose state is read: the component, and its services. */
  owners(): Set<Class> {
    return new Set(this.reads.map(({ owner }) => owner));
  }

  /** Whether a write to some state can change what is shown. */
  has(write: Slot): boolean {
    return this.reads.some((read) => isTouched(read, write));
  }

  /** Whether a new value in a signal or a subject reaches the view, and so notifies Angular. */
  follows(source: Slot): boolean {
    return [...this.reads, ...this.sources].some((read) => isTouched(read, source));
  }

  private readPath(owner: Class, path: string[], isDeep: boolean): void {
    let slot: Slot = { owner, path: [] };
    for (const name of path) {
      if (name !== CALL) {
        slot = this.members.step(slot, name);
      } else if (slot.path.length !== 1 || !this.members.startsWithA(slot, /Signal$/)) {
        // A method that is only bound and handed to a child is the child's to call.
        return isBound(slot) ? undefined : this.add(calledOn(slot), true, this.reads);
      }
    }
    if (this.members.methodOf(slot)) this.reads.push({ ...slot, isDeep: false });
    else this.add(slot, isDeep, this.reads);
  }

  /** Notes a read, and those of the getter, the method or the derivation behind it. */
  private add(slot: Slot, isDeep: boolean, into: Read[]): void {
    const { owner, path } = slot;
    if (!path.length) return;
    into.push({ ...slot, isDeep });
    const member = { owner, path: path.slice(0, 1) };
    const code = this.members.accessorOf(member, 'get') ?? this.members.methodOf(member);
    if (code) return this.follow(code.body, owner, this.givesStream(code) ? this.sources : into);
    for (const field of this.members.declarationsOf(owner, path[0]!)) {
      const { initializer } = field as Partial<TS.PropertyDeclaration>;
      if (initializer) this.follow(initializer, owner, this.sources);
    }
  }

  /** What makes a stream or a promise is not shown: the values that come later are. */
  private givesStream(code: TS.SignatureDeclaration): boolean {
    const result = this.product.checker.getSignatureFromDeclaration(code)?.getReturnType();
    return !!result && isA(this.product, result, /^(Observable|Promise)$/);
  }

  private follow(code: TS.Node, self: Class, into: Read[]): void {
    const followed = this.followed.get(into) ?? new Set();
    if (followed.has(code)) return;
    this.followed.set(into, followed.add(code));
    const { ThisKeyword, SuperKeyword } = ts.SyntaxKind;
    for (const start of findAll(
      code,
      ({ kind }) => kind === ThisKeyword || kind === SuperKeyword,
    )) {
      if (start.kind === SuperKeyword) {
        const inherited = this.product.symbols.functionOf(start.parent);
        if (inherited) this.follow(inherited.body, self, into);
        continue;
      }
      let end = outermost(start);
      while (receiverOf(end.parent) === unwrap(end) && this.members.slotOf(end.parent, self)) {
        end = outermost(end.parent);
      }
      const { parent } = end;
      const slot = this.members.slotOf(end, self);
      const isOverwritten =
        isAssignment(parent) && parent.left === end && parent.operatorToken.getText() === '=';
      if (!slot || isOverwritten) continue;
      if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)) {
        for (const { name, propertyName = name } of parent.name.elements) {
          this.add(this.members.step(slot, propertyName.getText()), true, into);
        }
      } else {
        const isTested = ts.isPrefixUnaryExpression(parent) || ts.isIfStatement(parent);
        this.add(callOf(end) ? calledOn(slot) : slot, !isTested, into);
      }
    }
  }

  private templateOf(component: Class): TemplateRead[] {
    const metadata = decoratorOf(component, /^Component$/)?.arguments[0];
    const [inline, url] = ['template', 'templateUrl'].map((name) => propertyValue(metadata, name));
    if (!inline && !url) return [];
    const value = this.stringOf((url ?? inline)!);
    if (value === undefined) return this.problem('its template is not a constant string.');
    if (!url) return this.parse(value, 'its template');
    const file = this.product.sources.read(resolve(dirname(pathOf(component)), value));
    return file ? this.parse(file.text, value) : this.problem(`${value} cannot be read.`);
  }

  private hostBindingsOf(owner: Class): TemplateRead[] {
    const host = propertyValue(decoratorOf(owner, /^(Component|Directive)$/)?.arguments[0], 'host');
    const inMetadata = (host && ts.isObjectLiteralExpression(host) ? [...host.properties] : [])
      .filter(ts.isPropertyAssignment)
      .filter(({ name }) => ts.isStringLiteralLike(name) && name.text.startsWith('['))
      .flatMap(({ initializer }) => this.stringOf(initializer) ?? [])
      .map((code) => code.replaceAll('&', '&amp;').replaceAll('"', '&quot;'))
      .flatMap((code) => this.parse(`<a [b]="${code}"></a>`, 'a host binding'));
    const decorated = owner.members
      .filter((member) => decoratorOf(member, /^HostBinding$/))
      .map(({ name }) => ({ path: [name!.getText()], isDeep: false }));
    return [...inMetadata, ...decorated];
  }

  private stringOf(node: TS.Node): string | undefined {
    const { checker } = this.product;
    const value = ts.isShorthandPropertyAssignment(node) ? node.name : node;
    if (ts.isStringLiteralLike(value)) return value.text;
    const [constant] = this.product.symbols.declarationsOf(value);
    const { initializer = value } = (constant ?? {}) as Partial<TS.VariableDeclaration>;
    const type = checker.getTypeAtLocation(initializer);
    return type.isStringLiteral() ? type.value : undefined;
  }

  private parse(template: string, name: string): TemplateRead[] {
    const reads = readsOfTemplate(this.compiler, template);
    return typeof reads === 'string' ? this.problem(`${name} has an error at ${reads}`) : reads;
  }

  private problem(text: string): [] {
    this.problems.push(text);
    return [];
  }
}

function isSubscription(node: TS.Node): node is MethodCall {
  return isMethodCall(node, 'subscribe');
}

function isBound({ path }: Slot): boolean {
  return path.length === 2 && path[1] === 'bind';
}

/** What a call reads: the class's own method, or all of the object whose method it is. */
function calledOn({ owner, path }: Slot): Slot {
  return { owner, path: path.length > 1 ? path.slice(0, -1) : path };
}

function isTouched(read: Read, write: Slot): boolean {
  if (read.owner !== write.owner) return false;
  const shared = write.path.slice(0, read.path.length);
  const isSame = (name: string, index: number): boolean =>
    name === read.path[index] || (index > 0 && (name === ANY || read.path[index] === ANY));
  return shared.every(isSame) && (read.isDeep || write.path.length <= read.path.length);
}
