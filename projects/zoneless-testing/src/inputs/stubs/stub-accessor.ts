import { ElementRef, getDebugNode, inject, type Type } from '@angular/core';
import { hostDirectivesOf } from '../../angular/directive-def';
import { findProvidersOf, tokenOf } from '../../angular/node-providers';

// The classes and tokens of @angular/forms are known by their shape: a project need not have it.

/** Whether a class, or a host directive of it, connects its element to a form control. */
export function isValueAccessor(type: Type<unknown>): boolean {
  return [type, ...hostDirectivesOf(type).map((host) => host.directive)].some(
    (each) =>
      ('writeValue' in each.prototype && 'registerOnChange' in each.prototype) ||
      findProvidersOf(each)?.providers.some(
        (provider) => Reflect.get(Object(tokenOf(provider)), '_desc') === 'NgValueAccessor',
      ),
  );
}

function isNgControl(token: unknown): token is Type<{ valueAccessor: unknown }> {
  const members = typeof token === 'function' ? Object(token.prototype) : {};
  return 'hasError' in members && 'statusChanges' in members && !('formDirective' in members);
}

/** The value accessor of a stub. */
export class StubAccessor {
  value: unknown;
  isDisabled = false;
  onChange: ((value: unknown) => void) | undefined;
  onTouched: (() => void) | undefined;

  /** Becomes the accessor of the form directive on the node that is being created, if it has one. */
  static inject(): StubAccessor | undefined {
    const node = getDebugNode(inject(ElementRef).nativeElement);
    const token = node?.providerTokens.find(isNgControl);
    return token && (inject(token).valueAccessor = new StubAccessor());
  }

  writeValue(value: unknown): void {
    this.value = value;
  }

  registerOnChange(listener: (value: unknown) => void): void {
    this.onChange = listener;
  }

  registerOnTouched(listener: () => void): void {
    this.onTouched = listener;
  }

  setDisabledState(isDisabled: boolean): void {
    this.isDisabled = isDisabled;
  }
}
