// One worker of the scan pool.

import { expose, transfer } from 'comlink';
import init, { ScanWorker } from '../../wasm/dipolab.js';

/** The longest that a worker works ahead. It hears no cancel meanwhile. */
const AHEAD_MS = 60;

let scanner: ScanWorker | undefined;

const api = {
  async start(module: WebAssembly.Module): Promise<void> {
    await init({ module_or_path: module });
    scanner = new ScanWorker();
  },
  prepare(geometryId: string, geometry: Uint8Array, kernel: Uint8Array): void {
    scanner?.prepare(geometryId, geometry);
    scanner?.ask(kernel);
  },

  anticipate(geometryId: string, geometry: Uint8Array, blocks: number[]): void {
    const until = performance.now() + AHEAD_MS;
    scanner?.prepare(geometryId, geometry);
    for (const block of blocks) if (performance.now() < until) scanner?.anticipate(block);
  },
  scan(blocks: Uint32Array): Float64Array {
    const values = scanner?.scan(blocks) ?? new Float64Array();
    return transfer(values, [values.buffer]);
  },
};

export type ScanApi = typeof api;
expose(api);
