import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/window',
  testMatch: '*.spec.ts',
  tsconfig: './test/tsconfig.json',
  timeout: 120_000,
  expect: { timeout: 15_000 },
  workers: 1,
  // A busy machine can miss a deadline. A test that needs its second try is listed as flaky.
  retries: 1,
  reporter: 'list',
  forbidOnly: true,
  // Every test runs in the real Electron window. The browser host shows the same page, so it repeats
  // only those with its own dialogs, downloads, reloads and ways of carrying data.
  projects: [
    { name: 'electron' },
    {
      name: 'browser',
      testMatch: /(adc|bringUp|faults|registers|figures|instruments|seizureLabels)\.spec\.ts$/,
    },
  ],
});
