import { defineConfig } from 'vitest/config';

// ZT_SEED repeats the order of an earlier run.
const seed = Number(process.env['ZT_SEED'] ?? Date.now());

// Read by @angular/build:unit-test.
export default defineConfig({
  test: { sequence: { shuffle: !process.env['ZT_IN_ORDER'], seed }, testTimeout: 30_000 },
});
