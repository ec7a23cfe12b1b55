import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, chromium } from '../scripts/lib/browsers.mjs';

// Compositing the page on an emulated GPU would take half of the tests' time.
const ONLY_WEBGL_EMULATED = ['--disable-gpu-compositing', '--disable-gpu-rasterization'];

export default defineConfig({
  testDir: 'tests',
  outputDir: '../test-results',
  timeout: 120_000,
  expect: { timeout: 60_000 },
  workers: 1,
  forbidOnly: true,
  reporter: 'list',
  use: {
    serviceWorkers: 'block',
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: chromium(), args: [...CHROMIUM_FLAGS, ...ONLY_WEBGL_EMULATED] },
  },
});
