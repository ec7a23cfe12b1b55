import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, chromium } from '../scripts/lib/browsers.mjs';

// WebGL runs on an emulated GPU. The rest of the page stays off it, where a frame would take 150 ms.
const EMULATED_WEBGL = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
];

/** These wait on one thread most of the time, so `npm test` runs two at once. */
const COURSE = /(claims|course|lecturers)\.spec/;

export default defineConfig({
  testDir: 'tests',
  outputDir: '../test-results',
  timeout: 120_000,
  expect: { timeout: 60_000 },
  workers: 1,
  projects: [
    { name: 'pages', testIgnore: COURSE },
    { name: 'course', testMatch: COURSE, fullyParallel: true },
  ],
  forbidOnly: true,
  reporter: 'list',
  use: {
    serviceWorkers: 'block',
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: chromium(), args: [...CHROMIUM_FLAGS, ...EMULATED_WEBGL] },
  },
});
