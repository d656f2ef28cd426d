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
    dir: import.meta.dirname,
    globals: true,
    environment: 'jsdom',
    setupFiles: [join(import.meta.dirname, 'vitest-setup.ts')],
    maxWorkers: 1,
  },
});
