import type { ComponentRef, DebugElement, DebugNode, Type } from '@angular/core';
import { ElementRef } from '@angular/core';
import { DeferBlockBehavior, TestBed, type ComponentFixture } from '@angular/core/testing';
import { declarableDefOf } from '../angular/declarables';
import { isDeferManual } from '../angular/defer-blocks';
import { isComponent, nameOf } from '../angular/directive-def';
import { hostComponent } from '../angular/host-component';
import { metadataLoaderOf } from '../angular/input-metadata';
import {
  extendTestBed,
  isTestBedOpen,
  liveFixtures,
  typesInTestBed,
} from '../angular/test-bed-config';
import { containerOf } from './fixtures';
import { hostTemplate, type HostElement } from './host-template';
import type { DirectiveTarget } from './input-target';
import { publicKey } from './names';
import type { StubPlan } from './stubs/stub-plan';

const structural = new WeakSet<Type<unknown>>();

function tooLate(what: string, option = 'them'): Error {
  return new Error(
    `mount() cannot add ${what}: TestBed is already instantiated, by TestBed.inject(), an earlier ` +
      `mount() or another fixture.\nMount first, or give ${option} to TestBed.configureTestingModule() beforehand.`,
  );
}

/** What `mount` needs of TestBed. */
export interface TestBedNeeds {
  /** The mounted class and the stand-ins. */
  classes: Type<unknown>[];
  imports: unknown[];
  providers: unknown[];
  defer: 'play' | 'manual' | undefined;
}

const DEFER_BEHAVIORS = { play: DeferBlockBehavior.Playthrough, manual: DeferBlockBehavior.Manual };

/** A component that has its scope from an NgModule would lose it by being declared again. */
function undeclaredAmong(classes: Type<unknown>[], imports: unknown[]): Type<unknown>[] {
  return classes.filter((type) => {
    const def = declarableDefOf(type);
    const hasScope = 'directiveDefs' in def && def.directiveDefs;
    return !def.standalone && !hasScope && !typesInTestBed(imports).has(type);
  });
}

/**
 * Brings the classes, imports and providers into TestBed.
 * @returns what TestBed could no longer take, and the host has to import itself.
 */
export async function prepareTestBed(needs: TestBedNeeds): Promise<Type<unknown>[]> {
  const { classes, imports, providers, defer } = needs;
  const imported = [...classes.filter((type) => declarableDefOf(type).standalone), ...imports];
  let late: unknown[] = [];
  if (isTestBedOpen()) {
    const declarations = undeclaredAmong(classes, imports);
    const deferBlockBehavior = defer && DEFER_BEHAVIORS[defer];
    extendTestBed({ imports: imported, providers, declarations, deferBlockBehavior });
    await TestBed.compileComponents();
  } else {
    if (providers.length) throw tooLate('providers');
    if (imports.some((each) => typeof each !== 'function')) throw tooLate('modules with providers');
    if (defer && isDeferManual() !== (defer === 'manual')) {
      throw tooLate(`defer: '${defer}'`, 'deferBlockBehavior');
    }
    const known = typesInTestBed();
    late = imported.filter((each) => !known.has(each as Type<unknown>));
  }
  for (const type of classes) {
    const loadMetadata = metadataLoaderOf(type);
    if (loadMetadata) await loadMetadata();
  }
  return late as Type<unknown>[];
}

/** What the host's template can use, beside what TestBed has. */
export interface HostScope {
  imports: Type<unknown>[];
  plan: StubPlan;
}

/** Creates a template's views without rendering them. TestBed must be instantiated. */
export function createHost(
  template: string,
  { imports, plan }: HostScope,
  subject?: Type<unknown>,
): ComponentFixture<object> {
  const host = hostComponent(template, imports, plan.forHost(), subject);
  // TestBed takes earlier fixtures out of the document, after which they cannot be clicked or focused.
  // https://github.com/angular/angular/blob/v22.3.4/packages/platform-browser/testing/src/dom_test_component_renderer.ts
  const earlier = liveFixtures()
    .map(containerOf)
    .filter((element) => element.isConnected);
  try {
    return plan.isolate(() => TestBed.createComponent(host));
  } finally {
    for (const element of earlier.reverse()) {
      if (!element.isConnected) element.ownerDocument.body.prepend(element);
    }
  }
}

/** Creates a class on its element, or on an `<ng-template>` if it asks for a `TemplateRef`. */
export function createHostFor(
  type: Type<unknown>,
  element: HostElement,
  content: string | undefined,
  scope: HostScope,
): { fixture: ComponentFixture<object>; node: DebugNode } {
  const hasContext = [...element.attributes.keys()].some((name) => name.startsWith('let-'));
  const tag = hasContext || structural.has(type) ? 'ng-template' : element.tag;
  let fixture: ComponentFixture<object>;
  try {
    fixture = createHost(hostTemplate({ ...element, tag }, content), scope, type);
  } catch (error) {
    // No metadata shows an inject(TemplateRef), so it is found by trying a plain host first.
    const wantsTemplate = /NG0201: No provider (?:found )?for `?_?TemplateRef\b/.test(
      String(error),
    );
    if (!wantsTemplate || tag !== 'div' || isComponent(type)) throw error;
    structural.add(type);
    return createHostFor(type, element, content, scope);
  }
  const node = fixture.debugElement.queryAllNodes((each) => each.providerTokens.includes(type))[0];
  if (node) return { fixture, node };
  fixture.destroy();
  throw new Error(
    `The selector of ${nameOf(type)} does not match the host that mount() made:\n  ` +
      `${hostTemplate({ ...element, tag })}\nChange the attributes, or mount a template that uses it.`,
  );
}

/** Makes the host's fixture stand for the class that it holds, as one from TestBed would. */
export function presentAs(
  fixture: ComponentFixture<object>,
  node: DebugNode,
  target: DirectiveTarget,
): void {
  const host = fixture.componentRef;
  if (isComponent(target.type)) {
    fixture.debugElement = node as DebugElement;
    fixture.nativeElement = node.nativeNode;
    fixture.elementRef = new ElementRef(node.nativeNode);
  }
  fixture.componentInstance = target.instance;
  fixture.componentRef = Object.create(host, {
    instance: { value: target.instance },
    componentType: { value: target.type },
    location: { value: fixture.elementRef },
    injector: { value: node.injector },
    destroy: { value: () => host.destroy() },
    setInput: { value: (name: string, value: unknown) => target.set({ [publicKey(name)]: value }) },
  }) as ComponentRef<object>;
}
