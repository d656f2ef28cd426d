import { DestroyRef, ElementRef, inject, type Type } from '@angular/core';
import {
  declarableDefOf,
  declarablesIn,
  templateScopeOf,
  isDeclarable,
  isPipeDef,
  withoutImportsOf,
} from '../../angular/declarables';
import type { DeclarableDef } from '../../angular/declarables';
import { withSubstitutes, type Substitute } from '../../angular/def-copies';
import type { DirectiveDef } from '../../angular/directive-def';
import { pipeStubDef, standInDef, type Construct } from '../../angular/stub-def';
import { isDeclaredInTestBed, testBedScope } from '../../angular/test-bed-config';
import { isTemplateLogic } from '../../angular/template-logic';
import { checkComponentProviders, replaceProviders } from '../component-providers';
import { generateStub } from './generate-stub';
import { assertStubsApply, readStubList, type StubEntry } from './stub-list';
import { isLookalike, likelyChildrenOf, mayUse } from './usage';

/** A stub or stand-in that has been created and not destroyed. */
export interface LiveStub {
  real: Type<unknown>;
  def: DirectiveDef;
  instance: object;
  node: Node;
}

/** What one call of `mount` renders, and what it is to replace. */
export interface StubRequest {
  subject: Type<unknown> | undefined;
  /** The mounted template, or the content. */
  markup: string;
  imports: unknown[];
  stubs: unknown;
  componentProviders: readonly unknown[];
}

/** Decides which definition each template of one mount gets for each class. */
export class StubPlan {
  readonly live = new Set<LiveStub>();
  /** Each class that is replaced, with the spec's stand-in if it has one. */
  readonly replaced = new Map<Type<unknown>, Type<unknown> | undefined>();
  readonly standIns: Type<unknown>[];
  private readonly entries: StubEntry[];
  private readonly stubsAll: boolean;
  /** The listed classes, which a template in the testing module's scope need not import. */
  private added: Type<unknown>[] = [];
  private keptInMarkup: Type<unknown>[] = [];
  private readonly stubDefs = new Map<Type<unknown>, DeclarableDef>();
  private readonly realDefs = new Map<Type<unknown>, DeclarableDef>();

  constructor(private readonly request: StubRequest) {
    const { stubs, subject, componentProviders } = request;
    checkComponentProviders(componentProviders);
    this.stubsAll = stubs === 'all';
    this.entries = this.stubsAll ? [] : readStubList(stubs, subject);
    for (const { replaces, standIn } of this.entries) {
      for (const type of replaces) this.replaced.set(type, standIn ?? this.replaced.get(type));
    }
    if (subject) this.replaced.delete(subject);
    this.standIns = [...new Set(this.entries.flatMap(({ standIn }) => standIn ?? []))];
  }

  /** Has TestBed instantiated without the NgModules of what is replaced, and checks the stubs. */
  async prepare(instantiate: () => void): Promise<void> {
    const { subject, imports, markup } = this.request;
    if (this.stubsAll) await this.replaceChildren(this.rootsAmong(declarablesIn(imports)));
    this.isolate(instantiate);
    // An import that does nothing is likely to be meant as a stand-in.
    const idle = imports
      .filter(isDeclarable)
      .filter((type) => !mayUse(markup, type) && !this.standIns.includes(type));
    if (!this.entries.length && !idle.length) return;
    const scope = declarablesIn([imports, testBedScope().imports]);
    const real = scope.filter((type) => !this.standIns.includes(type));
    this.added = this.entries
      .map(({ named }) => named)
      .filter((type) => isDeclarable(type) && !real.some((each) => isLookalike(each, type)));
    const roots = this.rootsAmong([...real, ...this.added]);
    if (subject && isDeclaredInTestBed(subject)) {
      const { template = '' } = await templateScopeOf(subject);
      roots.push(...this.added.filter((type) => mayUse(template, type)));
    }
    await assertStubsApply(roots, this.entries, idle, (type) => this.replaced.has(type));
  }

  /** Runs what creates an injector, so that it starts no NgModule on behalf of a replaced class. */
  isolate<T>(createInjector: () => T): T {
    const gone = [...this.replaced.keys()].filter((type) => !this.keptInMarkup.includes(type));
    return withoutImportsOf(gone, createInjector);
  }

  /** The changes to the host's template. With `'all'`, what the spec wrote there stays real. */
  forHost(): { substitute: Substitute; added: Type<unknown>[] } {
    const substitute: Substitute = (def) =>
      this.stubsAll ? this.realDef(def) : this.forChild(def);
    return { substitute, added: this.added };
  }

  /** The definition that the mounted class is rendered from, if it is not its own. */
  subjectDef(): DirectiveDef | undefined {
    const { subject } = this.request;
    return subject && (this.realDefs.get(subject) as DirectiveDef | undefined);
  }

  private rootsAmong(scope: Type<unknown>[]): Type<unknown>[] {
    const { subject, markup } = this.request;
    const used = markup ? scope.filter((type) => mayUse(markup, type)) : [];
    return subject ? [subject, ...used] : used;
  }

  private async replaceChildren(roots: Type<unknown>[]): Promise<void> {
    this.keptInMarkup = roots;
    for (const root of roots) {
      for (const child of await likelyChildrenOf(root)) {
        if (child !== root && this.isStubbedByAll(child)) this.replaced.set(child, undefined);
      }
    }
  }

  private isStubbedByAll(type: Type<unknown>): boolean {
    return this.stubsAll && type !== this.request.subject && !isTemplateLogic(type);
  }

  private forChild(def: DeclarableDef): DeclarableDef {
    if (this.isStubbedByAll(def.type)) this.replaced.set(def.type, undefined);
    if (this.replaced.has(def.type)) return this.stubDef(def);
    // TestBed has each stand-in too, which must not match a second time.
    const twin = this.entries.find(
      ({ named, standIn }) => standIn === def.type && isLookalike(named, standIn),
    );
    return twin ? this.stubDef(declarableDefOf(twin.named)) : this.realDef(def);
  }

  private realDef(def: DeclarableDef): DeclarableDef {
    const { subject, componentProviders } = this.request;
    const hasProviders = def.type === subject && componentProviders.length > 0;
    if (!hasProviders && !this.stubsAll && !this.entries.length) return def;
    if (!this.realDefs.has(def.type)) {
      const base = hasProviders ? replaceProviders(def as DirectiveDef, componentProviders) : def;
      const copy = withSubstitutes(
        base,
        (child) => (child.type === def.type ? this.realDef(child) : this.forChild(child)),
        def.type === subject && isDeclaredInTestBed(subject) ? this.added : [],
      );
      this.realDefs.set(def.type, copy);
    }
    return this.realDefs.get(def.type)!;
  }

  private stubDef(real: DeclarableDef): DeclarableDef {
    if (!this.stubDefs.has(real.type)) this.stubDefs.set(real.type, this.createStubDef(real));
    return this.stubDefs.get(real.type)!;
  }

  private createStubDef(real: DeclarableDef): DeclarableDef {
    const standIn = this.replaced.get(real.type);
    if (isPipeDef(real)) return pipeStubDef(real, standIn);
    const construct: Construct = (create) => {
      const node = inject<ElementRef<Node>>(ElementRef).nativeElement;
      const stub = { real: real.type, def, instance: create(), node };
      this.live.add(stub);
      inject(DestroyRef).onDestroy(() => this.live.delete(stub));
      return stub.instance;
    };
    const def = standIn ? standInDef(real, standIn, construct) : generateStub(real, construct);
    return def;
  }
}
