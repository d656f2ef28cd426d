// Each copy has its own clock and configuration, so the setup of one would silently miss the other.
const LOADED = Symbol.for('zoneless-testing');

if (LOADED in globalThis) {
  console.warn(
    'zoneless-testing was loaded a second time. The setup and the clean-up after each test reach only ' +
      'one copy. Install one version of it. On Vitest, list each package that imports it, such as a ' +
      "team's preset, under test.server.deps.inline.",
  );
} else {
  Object.defineProperty(globalThis, LOADED, { value: true });
}
