// The results of a page's latest request, as signals. Old results stay until new ones replace them.

import { batch, type Signal, signal } from '@preact/signals';
import { type LabClient, lab, newId } from './client.ts';
import type { LabEvent } from './lab.worker.ts';
import type { Failure, Figure, Proposal, Report, Request, Scenario } from './types.ts';

export type RunState = 'busy' | 'ready' | 'error' | 'cancelled';
export type Triple = [number, number, number];

export interface ShownFigure extends Figure {
  /** The request that it answers. */
  turn: number;
}

/** With nothing to add, nothing renders again. */
function addTo<T extends object>(held: Signal<T>, more: T): void {
  if (Object.keys(more).length > 0) held.value = { ...held.peek(), ...more };
}

export class Run {
  readonly state: Signal<RunState> = signal('busy');
  readonly failure: Signal<Failure | null> = signal(null);
  readonly progress: Signal<{ stage: string; fraction: number } | null> = signal(null);
  readonly metrics: Signal<Report['metrics']> = signal({});
  readonly readings: Signal<Report['readings']> = signal({});
  readonly positions: Signal<Report['positions_mm']> = signal({});
  readonly addresses: Signal<Report['addresses']> = signal({});
  readonly dipoles: Signal<Report['dipoles']> = signal([]);
  readonly kinds: Signal<Report['kinds']> = signal([]);
  readonly notes: Signal<string[]> = signal([]);
  readonly scenario: Signal<Scenario | null> = signal(null);
  readonly scenarios: Signal<Report['scenarios']> = signal({});
  readonly proposal: Signal<Proposal | null> = signal(null);
  readonly fields: Signal<Report['fields']> = signal(null);
  /** Counts requests. */
  readonly turn: Signal<number> = signal(0);
  private readonly figures = new Map<string, Signal<ShownFigure | undefined>>();
  private readonly id = newId();
  private request: Request | undefined;

  constructor(private readonly client: LabClient = lab) {}

  figure(id: string): Signal<ShownFigure | undefined> {
    const known = this.figures.get(id) ?? signal(undefined);
    this.figures.set(id, known);
    return known;
  }

  allFigures(): ShownFigure[] {
    return [...this.figures.values()].flatMap((figure) => figure.peek() ?? []);
  }

  /** Metrics and readings together. */
  get numbers(): Report['metrics'] {
    return { ...this.readings.value, ...this.metrics.value };
  }

  start(request: Request): void {
    this.request = request;
    const turn = this.turn.peek() + 1;
    const parts: Report[] = [];
    batch(() => {
      this.turn.value = turn;
      this.state.value = 'busy';
    });
    this.client.submit(this.id, request, (event) => batch(() => this.hear(event, turn, parts)));
  }

  again(): void {
    if (this.request) this.start(this.request);
  }

  stop(): void {
    this.client.cancel(this.id);
    this.state.value = 'cancelled';
  }

  private hear(event: LabEvent, turn: number, parts: Report[]): void {
    if (event.kind === 'progress') {
      this.progress.value = event;
    } else if (event.kind === 'report') {
      parts.push(event.report);
      this.show(event.report, turn);
    } else if (turn === this.turn.peek()) {
      this.finish(event.failure, turn, parts);
    }
  }

  private show(report: Report, turn: number): void {
    for (const figure of report.figures) this.figure(figure.id).value = { ...figure, turn };
    addTo(this.metrics, report.metrics);
    addTo(this.readings, report.readings);
    addTo(this.positions, report.positions_mm);
    addTo(this.addresses, report.addresses);
    addTo(this.scenarios, report.scenarios);
    this.fields.value = report.fields;
    this.scenario.value = report.scenario ?? this.scenario.peek();
    if (report.proposal && turn === this.turn.peek()) this.proposal.value = report.proposal;
    this.failure.value = null;
  }

  private finish(failure: Failure | null, turn: number, parts: Report[]): void {
    this.progress.value = null;
    this.failure.value = failure?.cancelled ? null : failure;
    this.state.value = failure ? (failure.cancelled ? 'cancelled' : 'error') : 'ready';
    if (failure) return;
    // What this request did not give belongs to earlier settings.
    for (const figure of this.figures.values()) if (figure.peek()?.turn !== turn) figure.value = undefined;
    this.metrics.value = Object.assign({}, ...parts.map((part) => part.metrics));
    this.readings.value = Object.assign({}, ...parts.map((part) => part.readings));
    this.positions.value = Object.assign({}, ...parts.map((part) => part.positions_mm));
    this.addresses.value = Object.assign({}, ...parts.map((part) => part.addresses));
    this.dipoles.value = parts.flatMap((part) => part.dipoles);
    this.kinds.value = parts.flatMap((part) => part.kinds);
    this.notes.value = [...new Set(parts.flatMap((part) => part.notes))];
  }
}
