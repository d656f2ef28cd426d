import { defineConfig } from 'vitest/config';

// The parts that run in Node alone: the migration, the schematics and the ESLint plugin.
export default defineConfig({
  test: {
    include: ['projects/zoneless-testing/test/node/**/*.spec.ts'],
    globalSetup: 'projects/zoneless-testing/test/node/cli/build-once.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
