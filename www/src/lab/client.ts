// The page's side of a worker. An owner's newest request replaces its older ones, and a dead worker is started again.

import { proxy, type Remote, wrap } from 'comlink';
import { asFailure } from './failure.ts';
import type { LabApi, LabEvent } from './lab.worker.ts';
import type { Inspection, Report, Request } from './types.ts';
import { wasm } from './wasm.ts';

export type Listener = (event: LabEvent) => void;

interface Job {
  owner: object;
  started: number;
  request: Request;
  listener: Listener;
}

export interface OpenFile extends Inspection {
  /** Names the file in requests. */
  key: string;
  name: string;
}

/** Runs `use` once the worker has started. Rejects if the worker dies first. */
type Call = <T>(use: (api: Remote<LabApi>) => Promise<T>) => Promise<T>;

export class LabClient {
  private readonly files = new Map<string, File>();
  private connection: Call | undefined;
  private running: Job | undefined;
  private waiting: Job[] = [];

  private connect(): Call {
    const worker = new Worker(new URL('./lab.worker.ts', import.meta.url), { type: 'module' });
    const api = wrap<LabApi>(worker);
    const started = wasm.then((module) =>
      api.start(
        module,
        proxy((event: LabEvent) => this.hear(event)),
      ),
    );
    const calls = new Set<(reason: Error) => void>();
    worker.onerror = (event) => {
      event.preventDefault();
      worker.terminate();
      this.connection = undefined;
      const cause = event.message ? ` (${event.message})` : '';
      const error = new Error(`The computation stopped${cause}. Your settings are kept: try again.`);
      for (const reject of calls) reject(error);
      if (this.running) this.fail(this.running, error);
    };
    return (use) =>
      new Promise((resolve, reject) => {
        calls.add(reject);
        started
          .then(() => use(api))
          .then(resolve, reject)
          .finally(() => calls.delete(reject));
      });
  }

  private async call<T>(use: (api: Remote<LabApi>) => Promise<T>): Promise<T> {
    this.connection ??= this.connect();
    return this.connection(use);
  }

  private fail(job: Job, thrown: unknown): void {
    if (this.running === job) this.hear({ kind: 'done', failure: asFailure(thrown) });
  }

  private hear(event: LabEvent): void {
    const job = this.running;
    if (event.kind === 'done') {
      // The last run's time, for the benchmark and the browser's profiler.
      performance.clearMeasures('dipolab-run');
      performance.measure('dipolab-run', { start: job?.started });
      this.startWaiting();
    }
    job?.listener(event);
  }

  private startWaiting(): void {
    const job = this.waiting.shift();
    this.running = job;
    if (!job) return;
    job.started = performance.now();
    this.call((api) => api.run(job.request, this.files)).catch((thrown) => this.fail(job, thrown));
  }

  /** Drops `owner`'s waiting request, and tells its running one to stop. */
  private interrupt(owner: object, how: 'replaced' | 'cancelled'): void {
    this.waiting = this.waiting.filter((job) => job.owner !== owner);
    // If the worker has died, the run itself reports it.
    if (this.running?.owner === owner) this.call((api) => api.interrupt(how)).catch(() => {});
  }

  submit(owner: object, request: Request, listener: Listener): void {
    this.interrupt(owner, 'replaced');
    this.waiting.push({ owner, request, listener, started: 0 });
    if (!this.running) this.startWaiting();
  }

  cancel(owner: object): void {
    this.interrupt(owner, 'cancelled');
  }

  /** For a request with one answer, which nothing replaces. Rejects with a `Failure`. */
  ask(request: Request): Promise<Report> {
    return new Promise((resolve, reject) =>
      this.submit({}, request, (event) => {
        if (event.kind === 'report') resolve(event.report);
        else if (event.kind === 'done') reject(event.failure);
      }),
    );
  }

  /** Rejects with a `Failure` if the file cannot be used. */
  async openFile(file: File): Promise<OpenFile> {
    const key = `file ${this.files.size}`;
    this.files.set(key, file);
    const found = await this.call(async (api) => api.inspect(key, file));
    if ('cancelled' in found) throw found;
    return { ...found, key, name: file.name };
  }
}

/** What the page shows. */
export const lab = new LabClient();
/** Sweeps, which must not hold up the page. Its workers start only when it is used. */
export const background = new LabClient();
