import { readSteering } from '../results';

interface Context {
  target?: { project: string; target: string };
  builder?: { optionSchema?: { properties?: object } };
}

type Handler = (options: object, context: Context) => unknown;

interface CreateBuilderModule {
  createBuilder(handler: Handler): unknown;
}

function withoutWatching(options: object, { builder }: Context): object {
  const known = builder?.optionSchema?.properties ?? {};
  const names = ['watch', 'watchAll'].filter((name) => name in known || name in options);
  return { ...options, ...Object.fromEntries(names.map((name) => [name, false])) };
}

let runningTarget: string | undefined;

/** The `project:target` whose builder started last in this process. */
export function currentTarget(): string | undefined {
  return runningTarget;
}

interface CacheModule {
  normalizeCacheOptions(...parameters: unknown[]): unknown;
}

/** The CLI turns its build cache off under `CI=true`. Where only we have set that, the cache stays on. */
export function keepBuildCache(exports: CacheModule): CacheModule {
  if (!readSteering().isCiOurs) return exports;
  return {
    ...exports,
    normalizeCacheOptions(...parameters) {
      const { CI } = process.env;
      delete process.env['CI'];
      try {
        return exports.normalizeCacheOptions(...parameters);
      } finally {
        if (CI !== undefined) process.env['CI'] = CI;
      }
    },
  };
}

/** Makes each builder of the Angular CLI run once. The Karma builder watches by default, and outlives Karma. */
export function stopBuildersWatching(exports: CreateBuilderModule): CreateBuilderModule {
  return {
    ...exports,
    createBuilder: (handler) =>
      exports.createBuilder((options, context) => {
        const { target } = context;
        if (target) runningTarget = `${target.project}:${target.target}`;
        return handler(withoutWatching(options, context), context);
      }),
  };
}

interface GlobModule {
  glob(...parameters: unknown[]): Promise<string[]>;
}

/**
 * In Angular 20 and 21, the webpack builder loads specs in the order in which the disk lists them. Jasmine
 * numbers and shuffles tests by that order, and only it tells two Karma tests with the same titles apart.
 * https://github.com/angular/angular-cli/blob/v21.2.0/packages/angular/build/src/builders/unit-test/test-discovery.ts
 */
export function sortFoundFiles(exports: GlobModule): GlobModule {
  return { ...exports, glob: async (...parameters) => (await exports.glob(...parameters)).sort() };
}
