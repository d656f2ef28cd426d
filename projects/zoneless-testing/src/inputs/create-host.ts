import type { ComponentRef, DebugElement, DebugNode, Type } from '@angular/core';
import { ElementRef, EnvironmentInjector } from '@angular/core';
import { TestBed, type ComponentFixture } from '@angular/core/testing';
import { definitionOf, isComponent, nameOf } from '../angular/directive-def';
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

const structural = new WeakSet<Type<unknown>>();

function tooLate(what: string): Error {
  return new Error(
    `mount() cannot add ${what}: TestBed is already instantiated, by TestBed.inject(), an earlier ` +
      'mount() or another fixture.\nMount first, or give them to TestBed.configureTestingModule() beforehand.',
  );
}

/**
 * Brings the subject, imports and providers into TestBed.
 * @returns what TestBed could no longer take, and the host has to import itself.
 */
export async function prepareTestBed(
  subject: Type<unknown> | undefined,
  imports: unknown[],
  providers: unknown[],
): Promise<Type<unknown>[]> {
  const def = subject && definitionOf(subject);
  const imported = def?.standalone ? [subject, ...imports] : imports;
  let late: unknown[] = [];
  if (isTestBedOpen()) {
    // A component that has its scope from an NgModule would lose it by being declared again.
    const undeclared =
      def && !def.standalone && !def.directiveDefs && !typesInTestBed(imports).has(def.type);
    extendTestBed({ imports: imported, providers, declarations: undeclared ? [subject] : [] });
    await TestBed.compileComponents();
  } else {
    if (providers.length) throw tooLate('providers');
    if (imports.some((each) => typeof each !== 'function')) throw tooLate('modules with providers');
    const known = typesInTestBed();
    late = imported.filter((each) => !known.has(each as Type<unknown>));
  }
  const loadMetadata = subject && metadataLoaderOf(subject);
  if (loadMetadata) await loadMetadata();
  return late as Type<unknown>[];
}

/** Creates a template's views without rendering them. */
export function createHost(
  template: string,
  imports: Type<unknown>[],
  subject?: Type<unknown>,
): ComponentFixture<object> {
  // Instantiating TestBed applies its overrides, which the host has to see.
  TestBed.inject(EnvironmentInjector);
  const host = hostComponent(template, imports, subject);
  // TestBed takes earlier fixtures out of the document, where they could not be clicked or focused.
  const earlier = liveFixtures()
    .map(containerOf)
    .filter((element) => element.isConnected);
  try {
    return TestBed.createComponent(host);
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
  imports: Type<unknown>[],
): { fixture: ComponentFixture<object>; node: DebugNode } {
  const hasContext = [...element.attributes.keys()].some((name) => name.startsWith('let-'));
  const tag = hasContext || structural.has(type) ? 'ng-template' : element.tag;
  let fixture: ComponentFixture<object>;
  try {
    fixture = createHost(hostTemplate({ ...element, tag }, content), imports, type);
  } catch (error) {
    // No metadata tells of an inject(TemplateRef): only trying does.
    const wantsTemplate = /NG0201: No provider (?:found )?for `?_?TemplateRef\b/.test(
      String(error),
    );
    if (!wantsTemplate || tag !== 'div' || isComponent(type)) throw error;
    structural.add(type);
    return createHostFor(type, element, content, imports);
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
