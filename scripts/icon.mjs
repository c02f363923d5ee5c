// node scripts/icon.mjs draws renderer/icon.svg as the picture that the installers' icons come from.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { findProgram, ROOT } from './setup.mjs';

/** The largest that macOS shows. */
const SIZE_PIXELS = 1024;

const executablePath = process.env.CHIPBENCH_CHROMIUM ?? findProgram('chromium');
const browser = await chromium.launch({
  executablePath,
  args: ['--disable-background-networking'],
});
const page = await browser.newPage({ viewport: { width: SIZE_PIXELS, height: SIZE_PIXELS } });
const svg = readFileSync(join(ROOT, 'renderer', 'icon.svg'), 'utf8');
await page.setContent(`<body style="margin: 0; display: grid">${svg}`);
await page.screenshot({ path: join(ROOT, 'packaging', 'icon.png'), omitBackground: true });
await browser.close();
