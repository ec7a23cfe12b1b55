// A Rust compiler for wasm, and the tools that go with it.

import { existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import {
  announce,
  attempt,
  cache,
  executable,
  installSystem,
  output,
  root,
  run,
  runMeanwhile,
  stop,
  which,
} from './shell.mjs';

const WASM = 'wasm32-unknown-unknown';
export const targetFolder = resolve(root, process.env.CARGO_TARGET_DIR ?? 'target');
const tools = join(cache, 'tools');
const DEBIAN_PACKAGES = ['rustc-web', 'cargo-web', 'rust-web-src', 'rust-web-clippy', 'lld-22'];

/** @typedef {{ cargo: string, flags: string[], env: import('./shell.mjs').Env, folder: string }} WasmToolchain */

/** Builds a cargo tool into the cache, unless it is there. Unoptimised, it is ready far sooner. @param {string} crate @param {string} command @param {string} [version] */
export function cargoTool(crate, command, version) {
  const path = join(tools, 'bin', executable(command));
  const found = output(path, ['--version']);
  if (found === undefined || (version && !found.endsWith(version))) {
    announce(`Building ${crate} (a few minutes, once)`);
    const pin = version ? ['--version', version] : [];
    run('cargo', ['install', crate, ...pin, '--bin', command, '--debug', '--force', '--root', tools], {
      CARGO_TARGET_DIR: undefined,
    });
  }
  return path;
}

/** It must match the crate exactly. */
function wasmTestRunner() {
  const version = /name = "wasm-bindgen"\s+version = "(.+)"/.exec(readFileSync(join(root, 'Cargo.lock'), 'utf8'))?.[1];
  return cargoTool('wasm-bindgen-cli', 'wasm-bindgen-test-runner', version);
}

function hasWasmTarget() {
  return existsSync(join(output('rustc', ['--print', 'sysroot']) ?? '', 'lib', 'rustlib', WASM));
}

/** @param {string} name @param {string} program */
function debianProgram(name, program) {
  return output('dpkg', ['-L', name])
    ?.split('\n')
    .find((path) => path.endsWith(`bin/${program}`));
}

/** Where rustup cannot download, Debian's compiler builds the standard library from source. */
function debianToolchain() {
  const [rustc, cargo] = [debianProgram('rustc-web', 'rustc'), debianProgram('cargo-web', 'cargo')];
  if (!rustc || !cargo || DEBIAN_PACKAGES.some((name) => !output('dpkg', ['-L', name]))) return undefined;
  const env = {
    RUSTC: rustc,
    RUSTC_BOOTSTRAP: '1',
    // Cargo looks for clippy in its home first, which would be rustup's, unless the PATH puts that later.
    PATH: [dirname(rustc), process.env.PATH].join(delimiter),
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: 'wasm-ld-22',
  };
  return { cargo, flags: ['-Zbuild-std=std,panic_abort'], env };
}

/** @returns {WasmToolchain} */
function wasmToolchain() {
  if (!which('cargo')) stop('Rust is missing. Install it from https://rustup.rs and try again.');
  const rustup = { cargo: 'cargo', flags: [], env: {} };
  let found = hasWasmTarget() ? rustup : debianToolchain();
  if (!found && attempt('rustup', ['target', 'add', WASM])) found = rustup;
  if (!found) installSystem(DEBIAN_PACKAGES, `a Rust compiler for wasm (\`rustup target add ${WASM}\` failed)`);
  found ??= debianToolchain() ?? stop("Debian's Rust compiler is installed, but cannot be found.");
  // Two compilers in one folder would rebuild each other's work.
  const folder = join(targetFolder, 'wasm');
  const env = {
    ...found.env,
    CARGO_TARGET_DIR: folder,
    // Either of these, meant for the user's own processor, would replace the flag below.
    RUSTFLAGS: undefined,
    CARGO_ENCODED_RUSTFLAGS: undefined,
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: '-Ctarget-feature=+simd128',
  };
  return { cargo: found.cargo, flags: [...found.flags, '--target', WASM], env, folder: join(folder, WASM) };
}

/** Runs a cargo command for wasm. @param {string} command @param {string[]} args */
export function cargoWasm(command, args) {
  const toolchain = wasmToolchain();
  run(toolchain.cargo, [command, ...toolchain.flags, ...args], toolchain.env);
  return toolchain.folder;
}

/** Runs tests in Node, or in the browser whose driver is given. @param {string[]} targets @param {import('./shell.mjs').Env} [driver] */
export function testWasm(targets, driver) {
  const { cargo, flags, env } = wasmToolchain();
  return runMeanwhile(cargo, ['test', ...flags, '--profile', 'web', ...targets], {
    ...env,
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER: wasmTestRunner(),
    WASM_BINDGEN_TEST_TIMEOUT: '300',
    CHROMEDRIVER: undefined,
    GECKODRIVER: undefined,
    ...driver,
  });
}

/** The command and the examples as the tests build them; `cargo build` would compile the crate once more. */
export function testedProgram() {
  run('cargo', ['test', '--locked', '--no-run']);
  return join(targetFolder, 'debug', executable('dipolab'));
}
