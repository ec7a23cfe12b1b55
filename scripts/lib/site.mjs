// Builds www/dist.

import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cargoWasm } from './rust.mjs';
import { announce, root, run, runPackage } from './shell.mjs';

export const dist = join(root, 'www', 'dist');
/** Cargo's arguments for the program that writes the modules' JavaScript. */
export const BINDINGS = ['--locked', '--profile', 'tool', '--package', 'dipolab-bindings', '--example', 'bindings'];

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

/** The library is compiled once, and linked into each crate of wasm/. */
function buildWasm() {
  announce('Building the wasm modules');
  // The library's compilation leaves a core idle at times. `cargo run` below waits for this, and tells of any failure.
  spawn('cargo', ['build', ...BINDINGS], { cwd: root, stdio: 'ignore' })
    .on('error', () => {})
    .unref();
  const folder = cargoWasm('build', ['--profile', 'web', '--package', 'dipolab-whole', '--package', 'dipolab-landing']);
  const out = join(root, 'www', 'wasm');
  for (const [crate, name] of Object.entries({ dipolab_whole: 'dipolab', dipolab_landing: 'landing' })) {
    const compiled = join(folder, 'web', `${crate}.wasm`);
    whenChanged(compiled, join(out, `.built-${name}`), () => {
      run('cargo', ['run', ...BINDINGS, '--', compiled, out, name]);
    });
  }
}

export function buildSite() {
  installPackages();
  buildWasm();
  announce('Building the page');
  runPackage('vite', 'vite', ['build', 'www', '--logLevel', 'warn']);
}
