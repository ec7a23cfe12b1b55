// Whose turn it is in the coordinating worker. An owner's newest request replaces its older ones.

import type { Request } from './types.ts';

/** A replaced run may still finish its first figures within this time, so that dragging always shows something. */
const GRACE_MS = 350;
/** While a drag goes on, the slow parts of a run wait this long for the next move, which leaves the cores to the page. */
const REST_MS = 100;
/** How often a run lets messages in. */
const BREATH_MS = 5;

export interface Job {
  id: number;
  owner: number;
  request: Request;
}

/** Lets waiting messages in. Unlike a timer, a channel has no least delay. */
const breaths = new MessageChannel();
export function breathe(): Promise<unknown> {
  return new Promise((resolve) => {
    breaths.port1.onmessage = resolve;
    breaths.port2.postMessage(null);
  });
}

/** One job's time in the worker, and whether it should go on. */
export class Turn {
  private started = 0;
  private lastBreath = 0;
  private hasShown = false;
  private stopped: 'replaced' | 'cancelled' | undefined;
  private wake: (() => void) | undefined;

  /** `restsLater` is for a job that replaced another, as each move of a drag does. */
  constructor(
    readonly job: Job,
    private restsLater: boolean,
  ) {}

  begin(): void {
    this.started = performance.now();
  }

  /** The first figures are out. */
  shown(): void {
    this.hasShown = true;
    this.lastBreath = 0;
  }

  interrupt(how: 'replaced' | 'cancelled'): void {
    if (this.stopped !== 'cancelled') this.stopped = how;
    this.wake?.();
  }

  get goesOn(): boolean {
    if (this.stopped !== 'replaced') return !this.stopped;
    return !this.hasShown && performance.now() - this.started < GRACE_MS;
  }

  /** `goesOn`, after any wait that is due. */
  check(): boolean | Promise<boolean> {
    if (!this.goesOn) return false;
    if (performance.now() - this.lastBreath < BREATH_MS) return true;
    return (this.hasShown && this.restsLater ? this.rest() : breathe()).then(() => {
      this.lastBreath = performance.now();
      return this.goesOn;
    });
  }

  private rest(): Promise<void> {
    this.restsLater = false;
    return new Promise((resolve) => {
      this.wake = resolve;
      setTimeout(resolve, REST_MS);
    });
  }
}
