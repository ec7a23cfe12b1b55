// The coordinating worker. It holds the session, runs one request at a time, and hands large scans to the pool.

import { expose, transfer } from 'comlink';
import init, { type Host, Session } from '../../wasm/dipolab.js';
import { fetchAsset } from './assets.ts';
import { asFailure } from './failure.ts';
import { Pool } from './pool.ts';
import type { Failure, Inspection, Report, Request } from './types.ts';

export type LabEvent =
  | { kind: 'report'; report: Report }
  | { kind: 'progress'; stage: string; fraction: number }
  | { kind: 'done'; failure: Failure | null };

/** A replaced run may still finish its first figures within this time, so that dragging always shows something. */
const GRACE_MS = 350;
const BREATH_MS = 5;
const PROGRESS_MS = 80;

let session: Session;
let pool: Pool;
let emit: (event: LabEvent) => void;
let files = new Map<string, File>();
let current = { started: 0, published: false, replaced: false, cancelled: false };
let [lastBreath, lastProgress] = [0, 0];

function proceed(stage: string, fraction: number): boolean {
  const now = performance.now();
  if (now - lastProgress > PROGRESS_MS) {
    lastProgress = now;
    emit({ kind: 'progress', stage, fraction });
  }
  return !(current.cancelled || (current.replaced && (current.published || now - current.started > GRACE_MS)));
}

/** Lets waiting messages in. Unlike a timer, a channel has no least delay. */
const breaths = new MessageChannel();
function breathe(): Promise<unknown> {
  return new Promise((resolve) => {
    breaths.port1.onmessage = resolve;
    breaths.port2.postMessage(null);
  });
}

const host: Host = {
  hasPool: typeof Worker !== 'undefined',
  progress(stage, fraction) {
    if (performance.now() - lastBreath < BREATH_MS) return proceed(stage, fraction);
    return breathe().then(() => {
      lastBreath = performance.now();
      return proceed(stage, fraction);
    });
  },
  asset: fetchAsset,
  scan: (geometryId, geometry, kernel, blocks) =>
    pool.scan({ geometryId, geometry, kernel, blocks }, (fraction) => proceed('Scanning', fraction)),
  publish(part) {
    const report = part as Report;
    current.published = true;
    lastBreath = 0;
    emit(
      transfer(
        { kind: 'report', report },
        report.figures.map((figure) => figure.chart.buffer),
      ),
    );
  },
  file: (key) => files.get(key),
};

const api = {
  async start(module: WebAssembly.Module, listener: (event: LabEvent) => void): Promise<void> {
    await init({ module_or_path: module });
    [session, pool, emit] = [new Session(host), new Pool(module), listener];
  },
  /** The outcome comes as an event, so that it cannot overtake the reports. */
  async run(request: Request, open: Map<string, File>): Promise<void> {
    files = open;
    current = { started: performance.now(), published: false, replaced: false, cancelled: false };
    if ('workbench' in request && host.hasPool) pool.wake();
    emit({ kind: 'done', failure: await session.run(request).then(() => null, asFailure) });
  },
  interrupt(how: 'replaced' | 'cancelled'): void {
    current[how] = true;
  },
  inspect(key: string, file: File): Inspection | Failure {
    files.set(key, file);
    try {
      return session.inspect(key);
    } catch (thrown) {
      return asFailure(thrown);
    }
  },
};

export type LabApi = typeof api;
expose(api);
// A panic inside a run surfaces here. As an error it reaches the page, which starts a new worker.
addEventListener('unhandledrejection', (event) => reportError(event.reason));
