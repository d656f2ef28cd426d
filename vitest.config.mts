import { defineConfig } from 'vitest/config';

// Read by @angular/build:unit-test.
export default defineConfig({
  test: { sequence: { shuffle: !process.env['ZT_IN_ORDER'] }, testTimeout: 30_000 },
});
