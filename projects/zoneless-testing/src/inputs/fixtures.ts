import { ComponentRef, type DebugElement, type Type } from '@angular/core';
import type { ComponentFixture } from '@angular/core/testing';
import type { DirectiveDef } from '../angular/directive-def';
import { isDestroyed } from '../angular/fixture';
import { describeValue } from './describe';
import { DirectiveTarget, type InputTarget } from './input-target';

/** What `TestBed.createDirective` returns, from Angular 22.2 on. */
export interface DirectiveFixtureLike<D> {
  directiveInstance: D;
  debugElement: DebugElement;
  onDestroy(callback: () => void): void;
}

const targets = new WeakMap<object, InputTarget>();
const hosts = new WeakMap<object, ComponentRef<object>>();
const defs = new WeakMap<object, DirectiveDef | undefined>();

/** Records what `mount` made for a fixture. */
export function registerMounted(
  fixture: object,
  host: ComponentRef<object>,
  target: InputTarget,
  def?: DirectiveDef,
): void {
  targets.set(fixture, target);
  hosts.set(fixture, host);
  defs.set(fixture, def);
}

/** The copy of a definition that `mount` rendered, for stubs or component providers. */
export function mountedDefOf(fixture: object): DirectiveDef | undefined {
  return defs.get(fixture);
}

/** The generated host of a fixture that `mount` made. */
export function mountHostOf(fixture: object): ComponentRef<object> | undefined {
  return hosts.get(fixture);
}

/** The outermost element of a fixture: after `mount`, the one around the mounted element. */
export function containerOf(fixture: { nativeElement: HTMLElement }): HTMLElement {
  return hosts.get(fixture)?.location.nativeElement ?? fixture.nativeElement;
}

/** Throws unless a value is a fixture that has not been destroyed. */
export function assertFixture(
  value: unknown,
  caller: string,
): asserts value is ComponentFixture<unknown> {
  const { debugElement, whenStable, fixture } = Object(value) as Record<string, unknown>;
  if (debugElement === undefined || typeof whenStable !== 'function') {
    throw new TypeError(
      `${caller} needs a fixture, but got ${describeValue(value)}.` +
        (fixture ? ' Pass its fixture property.' : ''),
    );
  }
  if (isDestroyed(value as object)) {
    throw new Error(`${caller} got a fixture that has been destroyed. Is it from an earlier test?`);
  }
}

function createTarget(fixture: ComponentFixture<unknown>): InputTarget {
  const ref = fixture.componentRef as ComponentRef<object> | undefined;
  if (ref instanceof ComponentRef) {
    const onDestroy = ref.onDestroy.bind(ref);
    return new DirectiveTarget(ref.componentType, ref.instance, ref.injector, onDestroy, ref);
  }
  const directive = fixture as unknown as DirectiveFixtureLike<object>;
  return new DirectiveTarget(
    directive.directiveInstance.constructor as Type<unknown>,
    directive.directiveInstance,
    directive.debugElement.injector,
    (callback) => directive.onDestroy(callback),
  );
}

/** What takes the inputs of a fixture, whoever created it. */
export function targetOf(fixture: ComponentFixture<unknown>): InputTarget {
  if (!targets.has(fixture)) targets.set(fixture, createTarget(fixture));
  return targets.get(fixture)!;
}

/** Destroys a fixture whose test has failed already, or that only served a probe. */
export function discard(fixture: ComponentFixture<unknown>): void {
  try {
    fixture.destroy();
  } catch {
    // ngOnDestroy may rely on the initialisation that failed; that first error is the one to see.
  }
}
