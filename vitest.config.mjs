import { defineConfig } from 'vitest/config';
import { alias } from './scripts/aliases.mjs';

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['{shared,main,renderer,test}/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // By default a core is kept free, which on a machine with two halves the speed.
    maxWorkers: '100%',
    // Tests across processes and pseudo-terminals can miss a deadline on a busy machine.
    retry: 1,
    testTimeout: 60_000,
    hookTimeout: 30_000,
  },
});
