import { computed, effect, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import { createContext } from 'preact';
import { useContext, useLayoutEffect, useState } from 'preact/hooks';
import type { LabClient } from './client.ts';
import { Run, type RunState } from './run.ts';
import type { Request } from './types.ts';

/** The state of the page on show, if it computes anything. */
export const pageState: Signal<ReadonlySignal<RunState> | null> = signal(null);
export const RunContext = createContext<Run>(new Run());

/** Runs `request`, and again whenever the signals that it reads change what it says. For null it runs nothing. */
export function useSideRun(request: () => Request | null, client?: LabClient): Run {
  const [run] = useState(() => new Run(client));
  useLayoutEffect(() => {
    const text = computed(() => JSON.stringify(request()));
    const stop = effect(() => {
      if (text.value !== 'null') run.start(JSON.parse(text.value));
    });
    return () => {
      stop();
      run.stop();
    };
  }, [run]);
  return run;
}

export function usePageState(state: ReadonlySignal<RunState>): void {
  useLayoutEffect(() => {
    pageState.value = state;
    return () => {
      if (pageState.peek() === state) pageState.value = null;
    };
  }, [state]);
}

/** The same as `useSideRun`, for the run that gives the page its state. */
export function useNewRun(request: () => Request | null, client?: LabClient): Run {
  const run = useSideRun(request, client);
  usePageState(run.state);
  return run;
}

export function useRun(): Run {
  return useContext(RunContext);
}
