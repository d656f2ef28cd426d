import type { HttpRequest } from '@angular/common/http';
import { Injector, type PendingTasks } from '@angular/core';
import type { Observable } from 'rxjs';
import { instanceIn } from './injector-records';

/** Angular's own `HttpHandler`, which runs the interceptors. */
export interface InterceptingHandler {
  readonly pendingTasks?: PendingTasks;
  handle(request: HttpRequest<unknown>): Observable<unknown>;
}

/** A bundler may decorate the name of a class. */
const HANDLER_TOKEN = /^_?HttpHandler\d*$/;

const isHandler = (value: unknown): value is object =>
  !!(value as Partial<InterceptingHandler>)?.handle;

/** A spec may provide a handler of its own. */
const isAngulars = (handler: object): boolean => Object.hasOwn(handler, 'pendingTasks');

/** The handler that `injector` has handed out, if that is not the one which the library knows. */
export function unknownHttpHandler(injector: Injector): object | undefined {
  const handler = instanceIn(injector, ({ name }) => HANDLER_TOKEN.test(name));
  return isHandler(handler) && !isAngulars(handler) ? handler : undefined;
}

/**
 * Gives `found` the prototype of that handler, when an injector first hands one out. Importing its class
 * would cost each Jest spec file more than the whole of this library does.
 */
export function onHttpHandler(found: (prototype: InterceptingHandler) => void): void {
  const injectors = Object.getPrototypeOf(Injector.create({ providers: [] })) as {
    get(token: unknown, ...rest: unknown[]): unknown;
  };
  const { get } = injectors;
  let isFound = false;
  injectors.get = function getAndLook(token, ...rest) {
    const value = get.call(this, token, ...rest);
    if (isFound || typeof token !== 'function' || !HANDLER_TOKEN.test(token.name)) return value;
    if (!isHandler(value) || !isAngulars(value)) return value;
    isFound = true;
    if (injectors.get === getAndLook) injectors.get = get;
    found(Object.getPrototypeOf(value));
    return value;
  };
}
