// The page's side of a worker. A dead worker is started again.

import { proxy, type Remote, wrap } from 'comlink';
import { asFailure } from './failure.ts';
import type { LabApi, LabEvent } from './lab.worker.ts';
import type { Job } from './turns.ts';
import type { Inspection, Report, Request } from './types.ts';
import { type Build, loadWasm } from './wasm.ts';

export type Listener = (event: LabEvent) => void;

interface Submitted {
  job: Job;
  since: number;
  listener: Listener;
}

export interface OpenFile extends Inspection {
  /** Names the file in requests. */
  key: string;
  name: string;
  /** Its own, and then the others that were read with it. */
  files: File[];
}

export interface Refusal {
  file: File;
  parts: File[];
  message: string;
}

/** Runs `use` once the worker has started. Rejects if the worker dies first. */
type Call = <T>(use: (api: Remote<LabApi>) => Promise<T>) => Promise<T>;

let lastId = 0;

/** For a new owner of jobs, or a job. */
export function newId(): number {
  return ++lastId;
}

export class LabClient {
  private readonly files = new Map<string, File>();
  /** By id, the oldest first. */
  private readonly unfinished = new Map<number, Submitted>();
  private connection: Call | undefined;

  constructor(private readonly build: Build) {}

  private connect(): Call {
    const worker = new Worker(new URL('./lab.worker.ts', import.meta.url), { type: 'module' });
    const api = wrap<LabApi>(worker);
    const listener = proxy((id: number, event: LabEvent) => this.hear(id, event));
    const started = loadWasm(this.build).then((module) => api.start(this.build, module, listener));
    const calls = new Set<(reason: unknown) => void>();
    const die = (reason: unknown): void => {
      worker.terminate();
      if (this.connection !== call) return;
      this.connection = undefined;
      for (const reject of calls) reject(reason);
      // The oldest job was running. The others get a new worker.
      const [running, ...waiting] = this.unfinished.values();
      for (const { job } of waiting) this.send(job);
      if (running) this.hear(running.job.id, { kind: 'done', failure: asFailure(reason) });
    };
    const call: Call = (use) =>
      new Promise((resolve, reject) => {
        calls.add(reject);
        started
          .then(() => use(api))
          .then(resolve, reject)
          .finally(() => calls.delete(reject));
      });
    started.catch(die);
    worker.onerror = (event) => {
      event.preventDefault();
      const cause = event.message ? ` (${event.message})` : '';
      die(new Error(`The computation stopped${cause}. Your settings are kept: try again.`));
    };
    return call;
  }

  private async call<T>(use: (api: Remote<LabApi>) => Promise<T>): Promise<T> {
    this.connection ??= this.connect();
    return this.connection(use);
  }

  private send(job: Job): void {
    // This fails only with the worker, whose death deals with its jobs.
    this.call((api) => api.submit(job, this.files)).catch(() => {});
  }

  private hear(id: number, event: LabEvent): void {
    const submitted = this.unfinished.get(id);
    if (submitted && event.kind === 'done') {
      this.unfinished.delete(id);
      // The time of the last run of each kind, for the benchmark and the browser's profiler.
      const [kind] = Object.keys(submitted.job.request);
      const name = `dipolab-${kind === 'planned' ? 'workbench' : kind}`;
      performance.clearMeasures(name);
      performance.measure(name, { start: submitted.since, detail: event.times });
    }
    submitted?.listener(event);
  }

  /** The request replaces `owner`'s older ones. */
  submit(owner: number, request: Request, listener: Listener): void {
    const job = { id: newId(), owner, request };
    this.unfinished.set(job.id, { job, listener, since: performance.now() });
    this.send(job);
  }

  cancel(owner: number): void {
    this.connection?.((api) => api.cancel(owner)).catch(() => {});
  }

  prefetch(asset: string): Promise<void> {
    return this.call((api) => api.prefetch(asset));
  }

  /** For a request with one answer, which nothing replaces. Rejects with a `Failure`. */
  ask(request: Request): Promise<Report> {
    return new Promise((resolve, reject) =>
      this.submit(newId(), request, (event) => {
        if (event.kind === 'report') resolve(event.report);
        else if (event.kind === 'done') reject(event.failure);
      }),
    );
  }

  /** Reads files together, since many formats keep one recording in several. */
  async openFiles(files: File[]): Promise<{ opened: OpenFile[]; refused: Refusal[] }> {
    const added = new Map(files.map((file, index) => [`file ${this.files.size + index}`, file]));
    for (const [key, file] of added) this.files.set(key, file);
    const groups = await this.call(async (api) => api.inspect(added));
    if ('cancelled' in groups) throw groups;
    const [opened, refused]: [OpenFile[], Refusal[]] = [[], []];
    for (const { files: places, key, inspection, failure } of groups) {
      const [file, ...parts] = places.flatMap((place) => files[place] ?? []);
      if (file && inspection) opened.push({ ...inspection, key, name: file.name, files: [file, ...parts] });
      else if (file) refused.push({ file, parts, message: asFailure(failure).message });
    }
    return { opened, refused };
  }
}

// A client's workers start only when it is used.

/** What the pages show. */
export const lab = new LabClient('whole');
/** The front door. */
export const landing = new LabClient('landing');
/** Sweeps and the second part of a study, which must not hold up the page. */
export const background = new LabClient('whole');
