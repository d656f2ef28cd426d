import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const library = join(import.meta.dirname, '../..');

export default defineConfig({
  resolve: {
    alias: {
      'zoneless-testing/vitest': join(library, 'vitest/public-api.ts'),
      'zoneless-testing': join(library, 'src/public-api.ts'),
    },
  },
  test: {
    root: import.meta.dirname,
    globals: true,
    environment: 'jsdom',
    setupFiles: ['vitest-setup.ts'],
    maxWorkers: 1,
  },
});
