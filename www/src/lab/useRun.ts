import { computed, effect, type Signal, signal } from '@preact/signals';
import { createContext } from 'preact';
import { useContext, useLayoutEffect, useState } from 'preact/hooks';
import type { LabClient } from './client.ts';
import { Run } from './run.ts';
import type { Request } from './types.ts';

/** The run of the page on show, if it has one. */
export const activeRun: Signal<Run | null> = signal(null);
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

/** The same for the run that gives the page its state. */
export function useNewRun(request: () => Request | null, client?: LabClient): Run {
  const run = useSideRun(request, client);
  useLayoutEffect(() => {
    activeRun.value = run;
    return () => {
      if (activeRun.peek() === run) activeRun.value = null;
    };
  }, [run]);
  return run;
}

export function useRun(): Run {
  return useContext(RunContext);
}
