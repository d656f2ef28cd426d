import { isDevMode } from '@angular/core';

/** A decorator for a setter: it logs each value that fails the test, in development mode only. */
function check(isValid: (value: unknown) => boolean, expected: string) {
  return (_: object, name: string, descriptor: PropertyDescriptor): void => {
    const { set } = descriptor;
    descriptor.set = function (value: unknown) {
      if (isDevMode() && !isValid(value))
        console.error(`${name} must be ${expected}, not ${JSON.stringify(value)}`);
      set?.call(this, value);
    };
  };
}

export const OfType = (type: 'number' | 'string') =>
  check((value) => typeof value === type, `a ${type}`);

export const InRange = (min: number, max: number) =>
  check((value) => Number(value) >= min && Number(value) <= max, `from ${min} to ${max}`);
