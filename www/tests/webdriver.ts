// Plain WebDriver, for the browsers that Playwright drives only in builds of its own.

import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { serve } from '../../scripts/lib/server.mjs';
import { expect, fixture } from './support.ts';

const firefox = JSON.parse(readFileSync(fixture('../../webdriver.json'), 'utf8'))['moz:firefoxOptions'];

export const BROWSERS = {
  Firefox: {
    driver: process.env.GECKODRIVER,
    command: (driver, port) => [driver, '--host', '127.0.0.1', '--port', `${port}`, '--websocket-port', '0'],
    wanted: { 'moz:firefoxOptions': { ...firefox, args: ['-headless'] } },
  },
  WebKit: {
    driver: process.env.WEBKITDRIVER,
    command: (driver, port) => [
      'xvfb-run',
      '-a',
      '-s',
      '-screen 0 1440x1000x24',
      driver,
      '--host=127.0.0.1',
      `--port=${port}`,
    ],
    wanted: {},
  },
};

export async function drive({ driver, command, wanted }) {
  const free = await serve('.', 0);
  free.close();
  const [program, ...args] = command(driver, new URL(free.url).port);
  const running = spawn(program, args, { stdio: 'ignore', detached: true });
  const ask = async (path: string, body?: object, method = body ? 'POST' : 'GET') => {
    const { value } = await (
      await fetch(free.url + path, {
        method,
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      })
    ).json();
    if (value?.error) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  };
  let session = '';
  const quit = async () => {
    await ask(session, undefined, 'DELETE').catch(() => {});
    process.kill(-running.pid);
  };
  try {
    await expect(() => ask('status')).toPass({ timeout: 30_000 });
    session = `session/${(await ask('session', { capabilities: { alwaysMatch: wanted } })).sessionId}`;
    await ask(`${session}/window/rect`, { width: 1440, height: 1000 });
  } catch (thrown) {
    await quit();
    throw thrown;
  }
  const send = (path: string, body?: object) => ask(`${session}/${path}`, body);
  const find = (value: string) => send('element', { using: value.startsWith('//') ? 'xpath' : 'css selector', value });
  const on = async (selector: string, action: string, body = {}) =>
    send(`element/${Object.values(await find(selector))[0]}/${action}`, body);
  return {
    quit,
    send,
    go: (url: string) => send('url', { url }),
    /** The value of an expression in the page. */
    read: (expression: string) => send('execute/sync', { script: `return ${expression}`, args: [] }),
    click: (selector: string) => on(selector, 'click'),
    type: (selector: string, text: string) => on(selector, 'value', { text }),
    async drag(selector: string, x: number, y: number) {
      const actions = [
        { type: 'pointerMove', origin: await find(selector), x: 0, y: 0 },
        { type: 'pointerDown', button: 0 },
        ...[0, 1].map(() => ({ type: 'pointerMove', origin: 'pointer', x: x / 2, y: y / 2, duration: 50 })),
        { type: 'pointerUp', button: 0 },
      ];
      await send('actions', { actions: [{ type: 'pointer', id: 'mouse', actions }] });
    },
  };
}
