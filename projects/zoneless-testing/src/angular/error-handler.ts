import { ErrorHandler, type Injector } from '@angular/core';
import { getTestBed } from '@angular/core/testing';
import { GlobalPatches } from '../clock/global-patches';
import { privateApiError } from './private-api-error';
import { tokenIn } from './injector-records';

/** While above 0, the error goes on to a caller or to a `@boundary`, which may handle it. */
let passingOn = 0;

function whilePassingOn<T>(work: () => T): T {
  passingOn++;
  try {
    return work();
  } finally {
    passingOn--;
  }
}

/**
 * TestBed logs an error before it rethrows it. The class that does so is not exported.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/testing/src/application_error_handler.ts
 */
function markRethrownErrors(): void {
  const testBed = Object.getPrototypeOf(getTestBed()) as object;
  const descriptor = Object.getOwnPropertyDescriptor(testBed, 'testModuleRef');
  const get = descriptor?.get;
  if (!get) throw privateApiError('TestBed.testModuleRef');
  Object.defineProperty(testBed, 'testModuleRef', {
    ...descriptor,
    get() {
      const moduleRef: { injector: Injector } = get.call(this);
      const rethrower = tokenIn(moduleRef.injector, ({ name }) =>
        name.includes('TestBedApplicationErrorHandler'),
      );
      if (!rethrower) throw privateApiError('TestBedApplicationErrorHandler');
      new GlobalPatches().intercept(rethrower.prototype, 'handleError', (args, handle) =>
        whilePassingOn(() => handle(args)),
      );
      Object.defineProperty(testBed, 'testModuleRef', descriptor);
      return moduleRef;
    },
  });
}

function specWantsErrorsLogged(): boolean {
  const { _compiler } = getTestBed() as { _compiler?: { rethrowApplicationTickErrors?: boolean } };
  return _compiler?.rethrowApplicationTickErrors === false;
}

/**
 * Sends `report` the errors that end at Angular's default `ErrorHandler`, which only logs them: those of
 * render hooks and of `output()` listeners among others. A handler or a spy of the spec's is left alone.
 */
export function watchErrorHandler(report: (error: unknown) => void): void {
  markRethrownErrors();
  const { prototype } = ErrorHandler;
  const log = prototype.handleError;
  prototype.handleError = function handleError(this: ErrorHandler, error: unknown) {
    log.call(this, error);
    const isDefault = Object.getPrototypeOf(this) === prototype && this.handleError === handleError;
    if (isDefault && !passingOn && !specWantsErrorsLogged()) report(error);
  };
  // A `@boundary` prefers this to `handleError`, for an error that it has caught.
  // https://github.com/angular/angular/blob/v22.3.4/packages/core/src/render3/instructions/boundary.ts
  if ('onViewError' in prototype) return;
  Object.defineProperty(prototype, 'onViewError', {
    configurable: true,
    writable: true,
    value(this: ErrorHandler, error: unknown) {
      whilePassingOn(() => this.handleError(error));
    },
  });
}
