import {
  ANIMATION_MODULE_TYPE,
  NgModule,
  provideZonelessChangeDetection,
  resolveForwardRef,
  VERSION,
  type Component,
  type NgModuleRef,
  type Provider,
  type Type,
} from '@angular/core';
import { getTestBed, type ComponentFixture, type TestModuleMetadata } from '@angular/core/testing';
import { isComponent } from './directive-def';
import { isDestroyed } from './fixture';
import { requireMembers } from './private-api-error';
import { findPrivateExport } from './private-exports';

interface Resolver<Decorator> {
  resolve(type: Type<unknown>): Decorator | null;
}

interface TestBedCompiler {
  imports: unknown[];
  declarations: unknown[];
  providers: unknown[];
  testModuleType: Type<unknown>;
  deferBlockBehavior: TestModuleMetadata['deferBlockBehavior'];
  animationsEnabled?: boolean;
  rethrowApplicationTickErrors: boolean;
  resolvers: Record<'component' | 'directive', Resolver<Component>> & {
    module: Resolver<NgModule>;
  };
  hasProviderOverrides(providers: Provider[]): boolean;
  getOverriddenProviders(providers: Provider[]): Provider[];
}

interface PrivateTestBed {
  compiler: TestBedCompiler;
  _testModuleRef: NgModuleRef<unknown> | null;
  _activeFixtures: ComponentFixture<unknown>[];
  _instanceTeardownOptions?: TestModuleMetadata['teardown'];
  _instanceErrorOnUnknownElementsOption?: boolean;
  _instanceErrorOnUnknownPropertiesOption?: boolean;
  _previousErrorOnUnknownElementsOption?: boolean;
  _previousErrorOnUnknownPropertiesOption?: boolean;
  _instanceInferTagName?: boolean;
}

const TEST_BED_MEMBERS: (keyof PrivateTestBed)[] = [
  'compiler',
  '_testModuleRef',
  '_activeFixtures',
  '_instanceTeardownOptions',
  '_instanceErrorOnUnknownElementsOption',
  '_instanceErrorOnUnknownPropertiesOption',
  '_previousErrorOnUnknownElementsOption',
  '_previousErrorOnUnknownPropertiesOption',
];
const COMPILER_MEMBERS: (keyof TestBedCompiler)[] = [
  'imports',
  'declarations',
  'providers',
  'testModuleType',
  'deferBlockBehavior',
  'rethrowApplicationTickErrors',
  'resolvers',
  'hasProviderOverrides',
  'getOverriddenProviders',
];

function testBed(): PrivateTestBed {
  const bed = getTestBed() as unknown as PrivateTestBed;
  requireMembers(bed, 'TestBed', TEST_BED_MEMBERS);
  requireMembers(bed.compiler, 'TestBedCompiler', COMPILER_MEMBERS);
  // Early Angular 20 has neither of these options.
  if (VERSION.major !== '20') {
    requireMembers(bed, 'TestBed', ['_instanceInferTagName']);
    requireMembers(bed.compiler, 'TestBedCompiler', ['animationsEnabled']);
  }
  return bed;
}

/** Whether TestBed can still be configured. */
export function isTestBedOpen(): boolean {
  return testBed()._testModuleRef === null;
}

/** The fixtures of this test that have not been destroyed. */
export function liveFixtures(): ComponentFixture<unknown>[] {
  return testBed()._activeFixtures.filter((fixture) => !isDestroyed(fixture));
}

/** The decorator of a component or directive with TestBed's overrides, if the build has kept it. */
export function decoratorOf(type: Type<unknown>): Component | undefined {
  const { resolvers } = testBed().compiler;
  return resolvers[isComponent(type) ? 'component' : 'directive'].resolve(type) ?? undefined;
}

/** A class's providers after `TestBed.overrideProvider`. */
export function withProviderOverrides(providers: Provider[]): Provider[] {
  const { compiler } = testBed();
  return compiler.hasProviderOverrides(providers)
    ? compiler.getOverriddenProviders(providers)
    : providers;
}

let mountDefaults: Type<unknown> | undefined;

/**
 * Adds to the testing module and makes it zoneless and unanimated, unless the spec has chosen otherwise.
 * A plain second `configureTestingModule` would put every option back to its default.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/testing/src/test_bed.ts
 */
export function extendTestBed(
  additions: Pick<
    TestModuleMetadata,
    'imports' | 'declarations' | 'providers' | 'deferBlockBehavior'
  >,
): void {
  const bed = testBed();
  const { compiler } = bed;
  const before = { ...bed };
  getTestBed().configureTestingModule({
    ...additions,
    teardown: bed._instanceTeardownOptions,
    errorOnUnknownElements: bed._instanceErrorOnUnknownElementsOption,
    errorOnUnknownProperties: bed._instanceErrorOnUnknownPropertiesOption,
    inferTagName: bed._instanceInferTagName,
    deferBlockBehavior: additions.deferBlockBehavior ?? compiler.deferBlockBehavior,
    animationsEnabled: compiler.animationsEnabled,
    rethrowApplicationErrors: compiler.rethrowApplicationTickErrors,
  } as TestModuleMetadata);
  // TestBed's reset restores these values, and the second call has overwritten them with the spec's
  // choice.
  bed._previousErrorOnUnknownElementsOption = before._previousErrorOnUnknownElementsOption;
  bed._previousErrorOnUnknownPropertiesOption = before._previousErrorOnUnknownPropertiesOption;

  mountDefaults ??= NgModule({
    providers: [
      provideZonelessChangeDetection(),
      // Material and the CDK would wait for animations, which never end in jsdom.
      { provide: ANIMATION_MODULE_TYPE, useValue: 'NoopAnimations' },
    ],
  })(class MountDefaults {}) as Type<unknown>;
  // The first import has the lowest precedence.
  if (!compiler.imports.includes(mountDefaults)) compiler.imports.unshift(mountDefaults);
}

function typesIn(list: unknown): Type<unknown>[] {
  return [typeof list === 'function' ? list() : (list ?? [])]
    .flat(Infinity)
    .map((entry) => resolveForwardRef(entry?.ngModule ?? entry));
}

function moduleDefOf(type: Type<unknown>): Record<string, unknown> | undefined {
  return Reflect.get(type, 'ɵmod') as Record<string, unknown> | undefined;
}

/** What an NgModule exports. An AOT build can leave that out of the definition, and keep the decorator. */
export function exportsOf(module: Type<unknown>): Type<unknown>[] {
  const defined = typesIn(moduleDefOf(module)?.['exports']);
  if (defined.length) return defined;
  return typesIn(testBed().compiler.resolvers.module.resolve(module)?.exports);
}

/** Whether the testing module itself declares a class, and so gives it its scope. */
export function isDeclaredInTestBed(type: Type<unknown>): boolean {
  return typesIn(testBed().compiler.declarations).includes(type);
}

/** Every class that the testing module imports or declares, itself or through its modules. */
export function typesInTestBed(alsoImported: unknown[] = []): Set<Type<unknown>> {
  const { imports, declarations } = testBed().compiler;
  const types = new Set(typesIn([imports, declarations, alsoImported]));
  for (const type of types) {
    const def = moduleDefOf(type);
    if (!def) continue;
    for (const key of ['imports', 'declarations', 'exports']) {
      typesIn(def[key]).forEach((each) => types.add(each));
    }
  }
  return types;
}

/**
 * Drops the cached scopes of the two modules that TestBed makes for a test: the testing module and
 * its first import. Angular 20 caches them in a Map, which would keep each test's injector in
 * memory.
 * https://github.com/angular/angular/blob/20.0.0/packages/core/src/render3/deps_tracker/deps_tracker.ts
 */
function forgetScopes({ testModuleType }: TestBedCompiler): void {
  const tracker = findPrivateExport('ɵdepsTracker');
  if (!tracker) return;
  const [rootScope] = typesIn(moduleDefOf(testModuleType)?.['imports']);
  tracker.clearScopeCacheFor(testModuleType);
  if (rootScope) tracker.clearScopeCacheFor(rootScope);
}

/** What a template declared in the testing module can use. TestBed must be instantiated. */
export function testBedScope(): { imports: unknown[]; schemas: unknown[] } {
  const { compiler } = testBed();
  const def = moduleDefOf(compiler.testModuleType);
  requireMembers(def, 'the definition of an NgModule', ['declarations', 'imports', 'schemas']);
  forgetScopes(compiler);
  return {
    imports: [...typesIn(def!['imports']), ...typesIn(def!['declarations']), ...compiler.imports],
    schemas: (def!['schemas'] as unknown[] | null) ?? [],
  };
}

/**
 * Marks the state of an open TestBed. The function returned destroys the injector made since then
 * and opens TestBed again, with the providers that it had and its overrides.
 */
export function checkpointTestBed(): () => void {
  const bed = testBed();
  const { compiler } = bed;
  const providerCount = compiler.providers.length;
  return () => {
    const moduleRef = bed._testModuleRef;
    bed._testModuleRef = null;
    compiler.providers.length = providerCount;
    forgetScopes(compiler);
    moduleRef?.destroy();
  };
}
