// Shares a scan's blocks among workers. Block b always goes to worker b mod n, which keeps its lead fields.

import { type Remote, wrap } from 'comlink';
import type { ScanApi } from './scan.worker.ts';

/** Blocks in one message: about 15 ms of a whole-head scan, which is how soon a cancel is heard. */
const CHUNK = 8;
const MOST_WORKERS = 8;
/** Workers that have had nothing to do for this long give back their memory. Starting again takes a tenth of a second. */
const IDLE_MS = 60_000;

interface Member {
  worker: Worker;
  api: Remote<ScanApi>;
  started: Promise<void>;
}

export interface Job {
  geometryId: string;
  geometry: Uint8Array;
  kernel: Uint8Array;
  blocks: Uint32Array;
}

export class Pool {
  private members: Member[] = [];
  private retirement: ReturnType<typeof setTimeout> | undefined;
  private onDeath: () => void = () => {};

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly size: number = Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS),
  ) {}

  /** Starts the workers if they are not running. */
  wake(): void {
    this.retireLater();
    while (this.members.length < this.size) {
      const worker = new Worker(new URL('./scan.worker.ts', import.meta.url), { type: 'module' });
      worker.onerror = (event) => {
        event.preventDefault();
        this.onDeath();
        this.stop();
      };
      const api = wrap<ScanApi>(worker);
      this.members.push({ worker, api, started: api.start(this.module) });
    }
  }

  /** Sends at once, without a turn of the event loop: the caller is about to be busy. A scan reports any failure. */
  anticipate(geometryId: string, geometry: Uint8Array, blocks: number): void {
    this.wake();
    for (const [index, { api }] of this.members.entries()) {
      const share = [...Array(blocks).keys()].filter((block) => block % this.size === index);
      api.anticipate(geometryId, geometry, share).catch(() => {});
    }
  }

  private retireLater(): void {
    clearTimeout(this.retirement);
    this.retirement = setTimeout(() => this.stop(), IDLE_MS);
  }

  private stop(): void {
    for (const { worker } of this.members.splice(0)) worker.terminate();
  }

  /** `proceed` hears the fraction done, and answers whether to go on. Gives null if it said no. */
  async scan(job: Job, proceed: (fraction: number) => boolean): Promise<Float64Array | null> {
    this.wake();
    clearTimeout(this.retirement);
    let values = new Float64Array();
    let done = 0;
    const work = async ({ api, started }: Member, index: number): Promise<void> => {
      const slots = [...job.blocks.keys()].filter((slot) => (job.blocks[slot] ?? 0) % this.size === index);
      await started;
      void api.prepare(job.geometryId, job.geometry, job.kernel);
      // Two messages in flight, so that a worker never waits for this thread.
      const lane = async (): Promise<void> => {
        while (slots.length > 0 && proceed(done / job.blocks.length)) {
          const chunk = slots.splice(0, CHUNK);
          const part = await api.scan(Uint32Array.from(chunk, (slot) => job.blocks[slot] ?? 0));
          const width = part.length / chunk.length;
          if (values.length === 0) values = new Float64Array(width * job.blocks.length);
          for (const [at, slot] of chunk.entries())
            values.set(part.subarray(at * width, (at + 1) * width), slot * width);
          done += chunk.length;
        }
      };
      await Promise.all([lane(), lane()]);
    };
    try {
      await new Promise((resolve, reject) => {
        this.onDeath = () => reject(new Error());
        Promise.all(this.members.map(work)).then(resolve, reject);
      });
    } catch (cause) {
      this.stop();
      throw new Error('A scan worker stopped, perhaps for lack of memory. Try again, or use a coarser grid.', {
        cause,
      });
    }
    this.retireLater();
    return done === job.blocks.length ? values : null;
  }
}
