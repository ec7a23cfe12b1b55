// One worker of the scan pool.

import { expose, transfer } from 'comlink';
import init, { ScanWorker } from '../../wasm/dipolab.js';

let scanner: ScanWorker | undefined;

const api = {
  async start(module: WebAssembly.Module): Promise<void> {
    await init({ module_or_path: module });
    scanner = new ScanWorker();
  },
  prepare(geometryId: string, geometry: Uint8Array, kernel: Uint8Array): void {
    scanner?.prepare(geometryId, geometry, kernel);
  },
  scan(blocks: Uint32Array): Float64Array {
    const values = scanner?.scan(blocks) ?? new Float64Array();
    return transfer(values, [values.buffer]);
  },
};

export type ScanApi = typeof api;
expose(api);
