// The coordinating worker. It holds the session, runs one request at a time, and hands large scans to the pool.

import { expose, transfer } from 'comlink';
import initWhole, { type Host, Session } from '../../wasm/dipolab.js';
import initLanding, { Landing } from '../../wasm/landing.js';
import { fetchAsset, prefetchAsset } from './assets.ts';
import { asFailure, CANCELLED } from './failure.ts';
import { Pool } from './pool.ts';
import { breathe, type Job, Turn } from './turns.ts';
import type { Failure, Group, Report, Request } from './types.ts';
import type { Build } from './wasm.ts';

/** Of one run, for the benchmark and the browser's profiler. The landing module has no stages. */
interface Times {
  worker_ms: number;
  stages_ms: Record<string, number> | undefined;
}

export type LabEvent =
  | { kind: 'report'; report: Report }
  | { kind: 'progress'; stage: string; fraction: number }
  | { kind: 'done'; failure: Failure | null; times?: Times };

const PROGRESS_MS = 80;

/** The landing module leaves these out of its reports. */
const NOTHING: Partial<Report> = { addresses: {}, scenarios: {}, dipoles: [], kinds: [], notes: [], files: [] };

let session: Session | undefined;
let execute: (request: Request) => Promise<Times['stages_ms']>;
/** The landing module has no scan workers. */
let pool: Pool | undefined;
let emit: (job: number, event: LabEvent) => void;
let files = new Map<string, File>();
let current: Turn | undefined;
let waiting: Turn[] = [];
let lastProgress = 0;

function tell(stage: string, fraction: number): void {
  if (!current || performance.now() - lastProgress < PROGRESS_MS) return;
  lastProgress = performance.now();
  emit(current.job.id, { kind: 'progress', stage, fraction });
}

const host: Host = {
  get hasPool() {
    return Boolean(pool);
  },
  progress(stage, fraction) {
    tell(stage, fraction);
    return current?.check() ?? false;
  },
  asset: fetchAsset,
  anticipate: (geometryId, geometry, blocks) => pool?.anticipate(geometryId, geometry, blocks),
  async scan(geometryId, geometry, kernel, blocks) {
    const proceed = (fraction: number): boolean => {
      tell('Scanning', fraction);
      return Boolean(current?.goesOn);
    };
    return pool && (await current?.check()) ? pool.scan({ geometryId, geometry, kernel, blocks }, proceed) : null;
  },
  publish(part) {
    const report = { ...NOTHING, ...(part as Report) };
    if (!current) return;
    if (!report.continued) current.shown();
    const charts = report.figures.map((figure) => figure.chart.buffer);
    emit(current.job.id, transfer({ kind: 'report', report }, charts));
  },
  file: (key) => files.get(key),
};

async function takeTurns(): Promise<void> {
  for (current = waiting.shift(); current; current = waiting.shift()) {
    const { id, request } = current.job;
    const since = performance.now();
    current.begin();
    if ('workbench' in request || 'planned' in request) pool?.wake();
    // The outcome comes as an event, so that it cannot overtake the reports.
    const outcome = await execute(request).then(
      (stages_ms) => ({ failure: null, times: { worker_ms: performance.now() - since, stages_ms } }),
      (thrown) => ({ failure: asFailure(thrown) }),
    );
    emit(id, { kind: 'done', ...outcome });
    await breathe();
  }
}

/** Drops `owner`'s waiting job, and tells its running one to stop. Gives whether it had either. */
function interrupt(owner: number, how: 'replaced' | 'cancelled'): boolean {
  const dropped = waiting.filter((turn) => turn.job.owner === owner);
  waiting = waiting.filter((turn) => turn.job.owner !== owner);
  for (const turn of dropped) emit(turn.job.id, { kind: 'done', failure: CANCELLED });
  if (current?.job.owner === owner) current.interrupt(how);
  return current?.job.owner === owner || dropped.length > 0;
}

const api = {
  async start(build: Build, module: WebAssembly.Module, listener: typeof emit): Promise<void> {
    emit = listener;
    if (build === 'landing') {
      await initLanding({ module_or_path: module });
      const landing = new Landing(host);
      execute = (request) => landing.run('door' in request ? request.door : null);
    } else {
      await initWhole({ module_or_path: module });
      const whole = new Session(host);
      [session, execute] = [whole, (request) => whole.run(request)];
      if (typeof Worker !== 'undefined') pool = new Pool(module);
    }
  },

  submit(job: Job, open: Map<string, File>): void {
    files = open;
    const replaces = interrupt(job.owner, 'replaced');
    waiting.push(new Turn(job, replaces));
    if (!current) void takeTurns();
  },

  prefetch: prefetchAsset,

  cancel(owner: number): void {
    interrupt(owner, 'cancelled');
  },

  inspect(added: Map<string, File>): Group[] | Failure {
    for (const [key, file] of added) files.set(key, file);
    try {
      return session?.inspect([...added.keys()]);
    } catch (thrown) {
      return asFailure(thrown);
    }
  },
};

export type LabApi = typeof api;
expose(api);

// A panic inside a run surfaces here. As an error it reaches the page, which starts a new worker.
addEventListener('unhandledrejection', (event) => reportError(event.reason));
