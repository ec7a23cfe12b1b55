// Running other programs, on any operating system.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** @typedef {Record<string, string | undefined>} Env */

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const recordings = resolve(root, process.env.DIPOLAB_RECORDINGS ?? '../shared/recordings');
export const isWindows = process.platform === 'win32';
export const isRoot = process.getuid?.() === 0;
const isCi = Boolean(process.env.CI);
/** Tools are built once for all clones. */
export const cache = join(
  process.env.XDG_CACHE_HOME ?? process.env.LOCALAPPDATA ?? join(homedir(), '.cache'),
  'dipolab',
);

/** @param {string} message @returns {never} */
export function stop(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/** Progress goes to standard error, so that a script's result can be piped. @param {string} title */
export function announce(title) {
  console.error(`\n== ${title}`);
}

/** A printed skip for users, a failure in CI. @param {string} what @param {string} remedy */
export function skip(what, remedy) {
  if (isCi) stop(`${what} cannot run. ${remedy}`);
  console.error(`\nSkipped: ${what}. ${remedy}`);
}

/** Runs a program and says whether it succeeded. @param {string} program @param {string[]} args @param {Env} [env] */
export function attempt(program, args, env = {}) {
  return spawnSync(program, args, { cwd: root, stdio: ['ignore', 2, 2], env: { ...process.env, ...env } }).status === 0;
}

/** Runs a program, and stops if it fails. @param {string} program @param {string[]} args @param {Env} [env] */
export function run(program, args, env = {}) {
  if (!attempt(program, args, env)) stop(`Failed: ${program} ${args.join(' ')}`);
}

/** As `run`, while the caller goes on. @param {string} program @param {string[]} args @param {Env} [env] */
export async function runMeanwhile(program, args, env = {}) {
  const child = spawn(program, args, { cwd: root, stdio: ['ignore', 2, 2], env: { ...process.env, ...env } });
  const [status] = await once(child, 'exit');
  if (status !== 0) stop(`Failed: ${program} ${args.join(' ')}`);
}

/** A program's output, or undefined if it fails. @param {string} program @param {string[]} args @param {Env} [env] */
export function output(program, args, env = {}) {
  const result = spawnSync(program, args, {
    cwd: root,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: { ...process.env, ...env },
  });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/** @param {string} name */
export function executable(name) {
  return isWindows ? `${name}.exe` : name;
}

/** The first of these programs that is on the PATH. @param {string[]} names */
export function which(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, executable(name)))).find(existsSync);
}

/** Runs the command of an installed npm package. @param {string} name @param {string} command @param {string[]} args @param {Env} [env] */
export function runPackage(name, command, args, env = {}) {
  const folder = join(root, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  run(process.execPath, [join(folder, typeof bin === 'string' ? bin : bin[command]), ...args], env);
}

/** Installs Debian packages as root; anyone else is told the command. @param {string[]} packages @param {string} purpose */
export function installSystem(packages, purpose) {
  const args = ['install', '-y', '--no-install-recommends', '--no-remove', ...packages];
  if (!isRoot || !which('apt-get')) {
    stop(
      `Missing: ${purpose}. On Debian, run this and try again:\n  sudo apt-get update && sudo apt-get ${args.join(' ')}`,
    );
  }
  announce(`Installing ${purpose}`);
  run('apt-get', ['update']);
  run('apt-get', args, { DEBIAN_FRONTEND: 'noninteractive' });
}
