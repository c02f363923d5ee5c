import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/window',
  testMatch: '*.spec.ts',
  tsconfig: './test/tsconfig.json',
  timeout: 120_000,
  expect: { timeout: 15_000 },
  workers: 1,
  reporter: 'list',
  forbidOnly: true,
  // Every test runs in the real Electron window, and again through the browser host.
  projects: [{ name: 'electron' }, { name: 'browser' }],
});
