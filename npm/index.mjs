// The npm package: studies and scenarios on the calling thread, in Node or in a browser bundle.

import init, { Session } from '../www/wasm/dipolab.js';

/** Written out one by one, so that a bundler finds and copies each file. @type {Record<string, URL>} */
const FILES = {
  wasm: new URL('../www/wasm/dipolab_bg.wasm', import.meta.url),
  cortex: new URL('../assets/cortex.bin', import.meta.url),
  head: new URL('../assets/head.bin', import.meta.url),
  t1: new URL('../assets/t1.bin', import.meta.url),
};

/** @param {string} name @returns {Promise<Uint8Array>} */
async function read(name) {
  const url = FILES[name];
  if (!url) throw new Error(`The package has no file "${name}".`);
  // Not an import, which a bundler would try to follow.
  if (url.protocol === 'file:') return process.getBuiltinModule('node:fs/promises').readFile(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} could not be downloaded (${response.status}). Serve it with the bundle.`);
  return new Uint8Array(await response.arrayBuffer());
}

/** @type {import('../www/wasm/dipolab.js').Host} */
const host = {
  hasPool: false,
  progress: () => true,
  scan: () => Promise.resolve(null),
  anticipate() {},
  asset: read,
  publish() {},
  file: () => undefined,
};

/** @type {Promise<unknown> | undefined} */
let loading;

/** @param {(session: Session) => Promise<import('./index.d.mts').Outcome>} run */
async function inSession(run) {
  loading ??= read('wasm').then((bytes) => init({ module_or_path: bytes }));
  await loading.catch((error) => {
    loading = undefined;
    throw error;
  });
  const session = new Session(host);
  try {
    return await run(session);
  } catch (thrown) {
    throw thrown instanceof Error ? thrown : new Error(/** @type {{ message: string }} */ (thrown).message);
  } finally {
    session.free();
  }
}

/** @type {typeof import('./index.d.mts').runStudy} */
export async function runStudy(id, { seed = 1 } = {}) {
  if (!Number.isInteger(seed) || seed < 0 || seed >= 2 ** 32) {
    throw new Error(`The seed is ${seed}. Give a whole number from 0 to ${2 ** 32 - 1}.`);
  }
  return inSession((session) => session.study(String(id), seed));
}

/** @type {typeof import('./index.d.mts').runScenario} */
export async function runScenario(scenario) {
  const json = typeof scenario === 'string' ? scenario : JSON.stringify(scenario ?? null);
  return inSession((session) => session.scenario(json));
}
