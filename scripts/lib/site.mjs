// Builds www/dist.

import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cargoWasm, wasmBindgen } from './rust.mjs';
import { announce, root, run, runPackage } from './shell.mjs';

export const dist = join(root, 'www', 'dist');

/** Runs `make` unless it has already run on this content of `input`. @param {string} input @param {string} stamp @param {() => void} make */
function whenChanged(input, stamp, make) {
  const digest = createHash('sha256').update(readFileSync(input)).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  make();
  writeFileSync(stamp, digest);
}

/** @param {string[]} args */
export function npm(args) {
  const script = process.env.npm_execpath;
  if (script) run(process.execPath, [script, ...args]);
  else run('npm', args);
}

export function installPackages() {
  whenChanged(join(root, 'package-lock.json'), join(root, 'node_modules', '.dipolab'), () => {
    announce('Installing npm packages');
    npm(['ci', '--include=dev', '--ignore-scripts']);
  });
}

/** @param {string} name Of the files in www/wasm. @param {string} profile @param {string[]} flags For rustc. */
function buildWasm(name, profile, flags) {
  announce(`Building ${name}.wasm`);
  const folder = cargoWasm('rustc', ['--lib', '--profile', profile, '--crate-type', 'cdylib', '--', ...flags]);
  const [compiled, out] = [join(folder, profile, 'dipolab.wasm'), join(root, 'www', 'wasm')];
  whenChanged(compiled, join(out, `.built-${name}`), () => {
    const options = ['--target', 'web', '--omit-default-module-path', '--remove-name-section', '--out-name', name];
    run(wasmBindgen('wasm-bindgen'), [compiled, ...options, '--out-dir', out]);
  });
}

export function buildSite() {
  installPackages();
  buildWasm('dipolab', 'web', []);
  buildWasm('landing', 'landing', ['--cfg', 'landing']);
  announce('Building the page');
  runPackage('vite', 'vite', ['build', 'www', '--logLevel', 'warn']);
}
