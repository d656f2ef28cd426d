const { process } = globalThis as Record<string, any>; // eslint-disable-line @typescript-eslint/no-explicit-any

/** Node's own modules, loaded past the bundler. Undefined in a browser. */
export const node = process?.getBuiltinModule && {
  process,
  load: (name: string) => process.getBuiltinModule(name),
  /** True under Vitest, where the specs run on Node's own global object. */
  sharesGlobals: 'setImmediate' in globalThis,
};
