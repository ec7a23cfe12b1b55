// The npm package: recordings, lead fields, studies and scenarios on the calling thread, in Node or in a browser bundle.

import init, * as wasm from '../www/wasm/dipolab.js';

/** Written out one by one, so that a bundler finds and copies each file. @type {Record<string, URL>} */
const FILES = {
  wasm: new URL('../www/wasm/dipolab_bg.wasm', import.meta.url),
  atlas: new URL('../assets/atlas.bin', import.meta.url),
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

/** @template T @param {() => T | Promise<T>} run @returns {Promise<T>} */
async function inWasm(run) {
  loading ??= read('wasm').then((bytes) => init({ module_or_path: bytes }));
  await loading.catch((error) => {
    loading = undefined;
    throw error;
  });
  try {
    return await run();
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
    const { message, field } = /** @type {{ message: string, field: string | null }} */ (thrown);
    throw Object.assign(new Error(message), field ? { field } : {});
  }
}

/** JSON would turn NaN into null, which asks for a default. @param {unknown} settings */
function asJson(settings) {
  return JSON.stringify(settings, (key, value) => {
    if (typeof value !== 'number' || Number.isFinite(value)) return value;
    throw new Error(`The setting \`${key}\` is ${value}. Give a finite number.`);
  });
}

/** What is behind each recording. Its memory is freed with it. @type {WeakMap<object, wasm.OpenRecording>} */
const opened = new WeakMap();

/** @param {object} recording */
function behind(recording) {
  const handle = opened.get(recording);
  if (!handle)
    throw new Error('This is not a recording. Give what `await openRecording(files)` gave, not a copy of it.');
  return handle;
}

/** @param {number} seed */
function requireSeed(seed) {
  if (!Number.isInteger(seed) || seed < 0 || seed >= 2 ** 32) {
    throw new Error(`The seed is ${seed}. Give a whole number from 0 to ${2 ** 32 - 1}.`);
  }
}

/** @type {typeof import('./index.d.mts').exampleRecording} */
export async function exampleRecording(seed = 1) {
  requireSeed(seed);
  return { name: 'simulated-example_raw.fif', bytes: await inWasm(() => wasm.exampleRecording(host, seed)) };
}

/** @type {typeof import('./index.d.mts').runStudy} */
export async function runStudy(id, { seed = 1, realistic, channels, runs } = {}) {
  requireSeed(seed);
  const changes = JSON.stringify({ realistic: id === 'arena' ? undefined : realistic, channels, runs });
  return inWasm(() => wasm.runStudy(host, String(id), seed, changes));
}

/** @type {typeof import('./index.d.mts').runScenario} */
export async function runScenario(scenario) {
  const json = typeof scenario === 'string' ? scenario : JSON.stringify(scenario ?? null);
  return inWasm(() => wasm.runScenario(host, json));
}

/** @type {typeof import('./index.d.mts').openRecording} */
export async function openRecording(files) {
  const remedy =
    'Give a list of files, as in [{ name: "x-ave.fif", bytes }], with bytes in a Uint8Array or ArrayBuffer.';
  if (!Array.isArray(files)) throw new Error(`The files are not a list. ${remedy}`);
  const contents = files.map((file, index) => {
    const bytes = file?.bytes;
    if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    if (bytes instanceof ArrayBuffer) return new Uint8Array(bytes);
    throw new Error(`File ${index + 1} has no bytes. ${remedy}`);
  });
  const names = files.map(({ name }, index) => String(name ?? `File ${index + 1}`));
  return inWasm(() => {
    const handle = new wasm.OpenRecording(names, contents);
    const recording = Object.freeze({ ...handle.summary(), events_ms: handle.events() });
    opened.set(recording, handle);
    return recording;
  });
}

/** @type {typeof import('./index.d.mts').analyse} */
export async function analyse(recording, analysis, data) {
  return inWasm(() => behind(recording).analyse(host, asJson(analysis ?? {}), asJson(data ?? {})));
}

/** @type {typeof import('./index.d.mts').leadField} */
export async function leadField(sensors, options) {
  if (typeof sensors === 'string') return inWasm(() => wasm.leadField(host, asJson({ ...options, sensors })));
  return inWasm(() => behind(sensors).leadField(host, asJson(options ?? {})));
}
