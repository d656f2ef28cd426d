interface Context {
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

/** Makes each builder of the Angular CLI run once. The Karma builder watches by default, and outlives Karma. */
export function stopBuildersWatching(exports: CreateBuilderModule): CreateBuilderModule {
  return {
    ...exports,
    createBuilder: (handler) =>
      exports.createBuilder((options, context) =>
        handler(withoutWatching(options, context), context),
      ),
  };
}
