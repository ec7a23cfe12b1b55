// The page's side of the worker. An owner's newest request replaces its older ones, and a dead worker is started again.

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

interface Connection {
  /** Runs `use` once the worker has started. Rejects if the worker dies first. */
  call<T>(use: (api: Remote<LabApi>) => Promise<T>): Promise<T>;
}

const files = new Map<string, File>();
let filesSeen = 0;
let connection: Connection | undefined;
let running: Job | undefined;
let waiting: Job[] = [];

function connect(): Connection {
  const worker = new Worker(new URL('./lab.worker.ts', import.meta.url), { type: 'module' });
  const api = wrap<LabApi>(worker);
  const started = wasm.then((module) => api.start(module, proxy(hear)));
  const calls = new Set<(reason: Error) => void>();
  worker.onerror = (event) => {
    event.preventDefault();
    worker.terminate();
    connection = undefined;
    const cause = event.message ? ` (${event.message})` : '';
    for (const reject of calls)
      reject(new Error(`The computation stopped${cause}. Your settings are kept: try again.`));
  };
  return {
    call: (use) =>
      new Promise((resolve, reject) => {
        calls.add(reject);
        started
          .then(() => use(api))
          .then(resolve, reject)
          .finally(() => calls.delete(reject));
      }),
  };
}

async function call<T>(use: (api: Remote<LabApi>) => Promise<T>): Promise<T> {
  connection ??= connect();
  return connection.call(use);
}

function hear(event: LabEvent): void {
  const job = running;
  if (event.kind === 'done') {
    // The last run's time, for the benchmark and the browser's profiler.
    performance.clearMeasures('dipolab-run');
    performance.measure('dipolab-run', { start: job?.started });
    startWaiting();
  }
  job?.listener(event);
}

function startWaiting(): void {
  const job = waiting.shift();
  running = job;
  if (!job) return;
  job.started = performance.now();
  call((api) => api.run(job.request, files)).catch((thrown) => {
    if (running === job) hear({ kind: 'done', failure: asFailure(thrown) });
  });
}

/** Drops `owner`'s waiting request, and tells its running one to stop. */
function interrupt(owner: object, how: 'replaced' | 'cancelled'): void {
  waiting = waiting.filter((job) => job.owner !== owner);
  // If the worker has died, the run itself reports it.
  if (running?.owner === owner) call((api) => api.interrupt(how)).catch(() => {});
}

export function submit(owner: object, request: Request, listener: Listener): void {
  interrupt(owner, 'replaced');
  waiting.push({ owner, request, listener, started: 0 });
  if (!running) startWaiting();
}

export function cancel(owner: object): void {
  interrupt(owner, 'cancelled');
}

/** For a request with one answer, which nothing replaces. Rejects with a `Failure`. */
export function ask(request: Request): Promise<Report> {
  return new Promise((resolve, reject) =>
    submit({}, request, (event) => {
      if (event.kind === 'report') resolve(event.report);
      else if (event.kind === 'done') reject(event.failure);
    }),
  );
}

export interface OpenFile extends Inspection {
  /** Names the file in requests. */
  key: string;
  name: string;
}

/** Rejects with a `Failure` if the file cannot be used. */
export async function openFile(file: File): Promise<OpenFile> {
  const key = `file ${filesSeen++}`;
  const found = await call(async (api) => api.inspect(key, file));
  if ('cancelled' in found) throw found;
  files.set(key, file);
  return { ...found, key, name: file.name };
}
