// Installs Dipolab outside the checkout in each of four ways, and uses it. The git routes take the last commit.
// `npm run packages -- tarball crate` tries only those.

import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from './lib/browsers.mjs';
import { targetFolder } from './lib/rust.mjs';
import { serve } from './lib/server.mjs';
import { announce, executable, output, root, run, runPackage, stop } from './lib/shell.mjs';
import { npm } from './lib/site.mjs';

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const repository = pathToFileURL(root).href;
// The scenario needs the template head, so it shows that the assets came along.
const SCENARIO = {
  version: 1,
  analysis: { space: { kind: 'brain', step_mm: 15 } },
  simulation: {
    head: { kind: 'fitted_sphere' },
    sources: [
      {
        position_mm: [-30, 0, 75],
        orientation: [0, 1, 0],
        amplitude_nam: 50,
        waveform: { kind: 'sine', frequency_hz: 10, phase_deg: 0 },
      },
    ],
  },
};
const PROGRAM = `import { runScenario, runStudy } from 'dipolab';
Promise.all([runStudy('coherent', { seed: 1 }), runScenario(${JSON.stringify(SCENARIO)})])
  .then((both) => console.log(JSON.stringify(both)));`;

/** @param {import('../npm/index.d.mts').Outcome[]} outcomes */
function check([study, scenario]) {
  assert.deepEqual([study?.study, study?.seed, study?.metrics.error_point_mm], ['coherent', 1, 0]);
  assert.ok(Number(scenario?.metrics.error_mm) < 15);
}

/** @param {string} folder */
async function useBundle(folder) {
  writeFileSync(join(folder, 'index.html'), '<script type="module" src="./main.mjs"></script>');
  runPackage('vite', 'vite', ['build', folder, '--logLevel', 'warn']);
  const [server, browser] = await Promise.all([serve(join(folder, 'dist'), 0), launchChromium()]);
  const page = await browser.newPage();
  const printed = page.waitForEvent('console', (message) => message.type() === 'log');
  await page.goto(server.url);
  check(JSON.parse((await printed).text()));
  await browser.close();
  server.close();
}

/** @param {string} folder @param {string} source */
async function useNpmPackage(folder, source) {
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  npm(['install', '--prefix', folder, source]);
  writeFileSync(join(folder, 'main.mjs'), PROGRAM);
  // With nothing but Node on the PATH.
  const env = { PATH: dirname(process.execPath) };
  check(JSON.parse(spawnSync(process.execPath, ['main.mjs'], { cwd: folder, env, encoding: 'utf8' }).stdout));
  writeFileSync(join(folder, 'typed.mts'), PROGRAM);
  runPackage('typescript', 'tsc', ['--noEmit', '--strict', '--module', 'nodenext', join(folder, 'typed.mts')]);
  await useBundle(folder);
  const server = spawn(process.execPath, [join(folder, 'node_modules/dipolab/scripts/serve.mjs'), '--port', '0']);
  const url = /http\S+/.exec(String(await once(server.stdout, 'data')))?.[0] ?? '';
  const html = await (await fetch(url)).text().finally(() => server.kill());
  assert.match(html, /Content-Security-Policy/);
}

/** @param {string} folder @param {string[]} source */
function useCrate(folder, source) {
  run('cargo', ['install', ...source, '--root', folder], { CARGO_TARGET_DIR: targetFolder });
  writeFileSync(join(folder, 'scenario.json'), JSON.stringify(SCENARIO));
  const commands = [
    ['study', 'coherent'],
    ['run', join(folder, 'scenario.json')],
  ];
  check(commands.map((args) => JSON.parse(output(join(folder, 'bin', executable('dipolab')), args) ?? 'null')));
}

/** @type {Record<string, (folder: string) => Promise<void> | void>} */
const routes = {
  tarball(folder) {
    npm(['pack', '--silent', '--pack-destination', folder]);
    return useNpmPackage(folder, join(folder, `dipolab-${version}.tgz`));
  },
  'npm-git': (folder) => useNpmPackage(folder, `git+${repository}`),
  crate(folder) {
    run('cargo', ['package', '--no-verify', '--allow-dirty']);
    run('tar', ['-xzf', join(targetFolder, 'package', `dipolab-${version}.crate`), '-C', folder]);
    useCrate(folder, ['--path', join(folder, `dipolab-${version}`)]);
  },
  'cargo-git': (folder) => useCrate(folder, ['--git', repository]),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(routes);
const outside = mkdtempSync(join(tmpdir(), 'dipolab-packages-'));
for (const name of chosen) {
  announce(name);
  const route = routes[name] ?? stop(`There is no route "${name}". Choose from ${Object.keys(routes).join(', ')}.`);
  mkdirSync(join(outside, name));
  await route(join(outside, name));
}
rmSync(outside, { recursive: true });
announce(`Passed: ${chosen.join(', ')}`);
