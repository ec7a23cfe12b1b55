import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, chromium } from '../scripts/lib/browsers.mjs';

// WebGL runs on an emulated GPU. The rest of the page stays off it, where a frame would take 150 ms.
const EMULATED_WEBGL = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-accelerated-2d-canvas',
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
];

const UNUSED_FEATURES = [
  // Each window would load its address bar's menus as two pages, which cost as much as the workbench.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxFullPopup',
  'SpareRendererForSitePerProcess',
  // This list takes the place of Playwright's, so it repeats what the tests need of that.
  'AimEnabled',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  'SuppressFullscreenFromUnfocusedView',
  'ThirdPartyStoragePartitioning',
];

export default defineConfig({
  testDir: 'tests',
  outputDir: '../test-results',
  timeout: 120_000,
  expect: { timeout: 60_000 },
  // For two cores: a test spends part of its time waiting for a frame, or for its next poll.
  workers: 3,
  fullyParallel: true,
  forbidOnly: true,
  reporter: 'list',
  use: {
    serviceWorkers: 'block',
    viewport: { width: 1440, height: 900 },
    launchOptions: {
      executablePath: chromium(),
      args: [...CHROMIUM_FLAGS, ...EMULATED_WEBGL, `--disable-features=${UNUSED_FEATURES}`],
    },
  },
});
