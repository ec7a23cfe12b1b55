// Runs the lessons' set-ups without a browser, through the page's own wasm module.

import { readFileSync } from 'node:fs';
import { allowed, forGroup, startOf, withKnobs } from '../src/pages/live/setup.ts';
import { initSync, Session } from '../wasm/dipolab.js';

const read = (path: string) => readFileSync(new URL(path, import.meta.url));
initSync({ module: read('../wasm/dipolab_bg.wasm') });

const files = new Map<string, File>();
const bytesOf = new WeakMap<object, Uint8Array>();
let reports = [];

const session = new Session({
  hasPool: false,
  progress: () => true,
  scan: async () => null,
  anticipate() {},
  asset: async (name) => read(`../../assets/${name}.bin`),
  publish: (report) => reports.push(report),
  file: (key) => files.get(key),
});

// A worker reads files at once, which Node cannot.
Object.assign(globalThis, {
  FileReaderSync: class {
    readAsArrayBuffer = (part) => bytesOf.get(part).slice().buffer;
  },
});

function fileOf(bytes: Uint8Array<ArrayBuffer>) {
  const slice = (from, to) => {
    const part = new Blob();
    bytesOf.set(part, bytes.subarray(from, to));
    return part;
  };
  return Object.assign(new File([bytes], 'example_raw.fif'), { slice });
}

async function ask(request) {
  reports = [];
  await session.run(JSON.parse(JSON.stringify(request))).catch((failure) => {
    throw new Error(failure.message);
  });
  return reports;
}

/** `moves` has a value for some knobs, by their labels. A menu's is the name of an option. */
export function valuesFor({ knobs }, moves) {
  for (const label of Object.keys(moves))
    if (!knobs.some((knob) => knob.label === label)) throw new Error(`There is no knob “${label}”.`);
  const value = (knob) => {
    if (!(knob.label in moves)) return startOf(knob);
    if (knob.kind !== 'menu') return moves[knob.label];
    const index = knob.options.findIndex(({ name }) => name === moves[knob.label]);
    if (index < 0) throw new Error(`There is no option “${moves[knob.label]}”.`);
    return index;
  };
  return knobs.map((knob) => allowed(knob, value(knob)));
}

/** The numbers of a set-up, with its figures' captions under `says`. */
export async function run(setup, moves = {}, group = 0) {
  const settings = withKnobs(forGroup(setup, setup.varies ?? [], group), setup.knobs, valuesFor(setup, moves));
  const key = `example ${settings.scenario.seed}`;
  if (settings.scenario.data && !files.has(key))
    files.set(key, fileOf((await ask({ example: { seed: settings.scenario.seed } }))[0].files[0].bytes));
  const parts = await ask({ workbench: { ...settings, files: settings.scenario.data ? [key] : null } });
  const says = Object.fromEntries(parts.flatMap(({ figures }) => figures.map(({ id, summary }) => [id, summary])));
  return Object.assign(
    {
      says,
      addresses: Object.assign({}, ...parts.map(({ addresses }) => addresses)),
      dipoles: parts.flatMap(({ dipoles }) => dipoles),
    },
    ...parts.flatMap(({ readings, metrics }) => [readings, metrics]),
  );
}
