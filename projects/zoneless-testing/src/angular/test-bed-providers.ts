import { getTestBed } from '@angular/core/testing';
import { privateApiError, requireMembers } from './private-api-error';

interface Compiler {
  configureTestingModule(definition: { providers: unknown[] }): void;
}

const sources = new Map<string, () => unknown[]>();

/**
 * Starts every testing module with `providers()`, so that those of a spec come later and win. A
 * `beforeEach` would miss `beforeAll`, and a spec that resets the TestBed itself.
 *
 * @param purpose A later call for the same purpose replaces this one.
 */
export function provideInEveryTestBed(providers: () => unknown[], purpose = 'team'): void {
  sources.set(purpose, providers);
  const testBed = getTestBed();
  if (Object.hasOwn(testBed, 'compiler')) return;
  const get = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(testBed), 'compiler')?.get;
  if (!get) throw privateApiError('TestBed.compiler');

  const prepared = new WeakSet<Compiler>();
  Object.defineProperty(testBed, 'compiler', {
    configurable: true,
    get() {
      const compiler: Compiler = get.call(testBed);
      if (!prepared.has(compiler)) {
        prepared.add(compiler);
        compiler.configureTestingModule({ providers: [...sources.values()].map((each) => each()) });
      }
      return compiler;
    },
  });
}

/**
 * Gives the components of JIT NgModules their scopes. TestBed tries that only once in a run, and
 * skips it if the first test injects without configuring.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/testing/src/test_bed.ts
 */
export function applyModuleScopes(): void {
  const testBed = getTestBed() as unknown as { checkGlobalCompilationFinished(): void };
  requireMembers(testBed, 'TestBed', ['checkGlobalCompilationFinished']);
  testBed.checkGlobalCompilationFinished();
}
