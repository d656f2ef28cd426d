export * from './time';
export { advance as skip, default as drainAll } from './time';
export { flushMicrotasks as microtasks } from '@angular/core/testing';
