import { defineConfig } from 'vitest/config';

// Read by @angular/build:unit-test.
export default defineConfig({ test: { sequence: { shuffle: true }, testTimeout: 30_000 } });
