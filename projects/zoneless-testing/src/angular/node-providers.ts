import { resolveForwardRef, type Provider, type Type } from '@angular/core';
import { copyOf } from './def-copies';
import { nameOf, type DirectiveDef } from './directive-def';
import { privateExport } from './private-exports';
import { decoratorOf, withProviderOverrides } from './test-bed-config';

/** What a component or directive provides on its element. */
export interface NodeProviders {
  providers: Provider[];
  viewProviders: Provider[];
}

/** A list of providers with no nested list or forward reference. */
export function flattenProviders(providers: readonly unknown[] = []): Provider[] {
  return providers
    .map(resolveForwardRef)
    .flatMap((each) => (Array.isArray(each) ? flattenProviders(each) : [each as Provider]));
}

/** What a provider provides. */
export function tokenOf(provider: Provider): unknown {
  return resolveForwardRef((provider as { provide?: unknown }).provide ?? provider);
}

/** What a class lists in its decorator, after TestBed's overrides; undefined if that is not on record. */
export function findProvidersOf(type: Type<unknown>): NodeProviders | undefined {
  const decorator = decoratorOf(type);
  if (!decorator) return undefined;
  return {
    providers: withProviderOverrides(flattenProviders(decorator.providers)),
    viewProviders: withProviderOverrides(flattenProviders(decorator.viewProviders)),
  };
}

/** As `findProvidersOf`, where an unknown list cannot be taken for an empty one. */
export function providersOf(type: Type<unknown>): NodeProviders {
  const found = findProvidersOf(type);
  if (found) return found;
  throw new Error(
    `Cannot tell what ${nameOf(type)} provides: its decorator metadata is absent.\n` +
      'Angular keeps it in development builds only. Turn off optimization for tests.',
  );
}

/** A copy of a definition with these providers in place of its own. */
export function withProviders(
  def: DirectiveDef,
  { providers, viewProviders }: NodeProviders,
): DirectiveDef {
  const copy = { ...copyOf(def), providersResolver: null, viewProvidersResolver: null };
  const feature = privateExport(
    'ɵɵProvidersFeature',
    'mounting with `stubs` or `componentProviders`',
  );
  feature(providers, viewProviders)(copy as never);
  return copy;
}
