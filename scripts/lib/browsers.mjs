// The browsers that tests and benchmarks drive. None is downloaded.

import { existsSync } from 'node:fs';
import { cargoTool } from './rust.mjs';
import { installSystem, isRoot, which } from './shell.mjs';

export const CHROMIUM_FLAGS = ['--disable-background-networking', '--disable-component-update', '--disable-sync'];

function findChromium() {
  const usual = [
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:/Program Files/Google/Chrome/Application/chrome.exe',
  ];
  return (
    process.env.CHROMIUM ?? which('chromium', 'chromium-browser', 'google-chrome', 'chrome') ?? usual.find(existsSync)
  );
}

function findFirefox() {
  const usual = ['/Applications/Firefox.app/Contents/MacOS/firefox', 'C:/Program Files/Mozilla Firefox/firefox.exe'];
  return which('firefox', 'firefox-esr') ?? usual.find(existsSync);
}

/** @returns {string} */
export function chromium() {
  if (!findChromium())
    installSystem(['chromium', 'fonts-dejavu-core'], 'Chromium or Chrome (or set CHROMIUM to its path)');
  return findChromium() ?? 'chromium';
}

/** @returns {string} */
export function chromedriver() {
  const find = () => process.env.CHROMEDRIVER ?? which('chromedriver');
  if (!find()) installSystem(['chromium-driver'], "your Chrome's chromedriver (or set CHROMEDRIVER to its path)");
  return find() ?? 'chromedriver';
}

/** Undefined without Firefox. */
export function geckodriver() {
  if (!findFirefox() && isRoot && which('apt-get')) installSystem(['firefox-esr'], 'Firefox');
  return findFirefox() && (which('geckodriver') ?? cargoTool('geckodriver', 'geckodriver'));
}

/** Undefined without WebKitGTK and a virtual screen for it, as off Linux. */
export function webkitDriver() {
  const find = () => which('xvfb-run') && which('WebKitWebDriver');
  if (!find() && isRoot && which('apt-get')) installSystem(['webkit2gtk-driver', 'xvfb', 'xauth'], 'WebKit');
  return find();
}

/** Playwright is imported late: on a first run it is not installed when this file loads. */
export async function launchChromium() {
  return (await import('@playwright/test')).chromium.launch({ executablePath: chromium(), args: CHROMIUM_FLAGS });
}
