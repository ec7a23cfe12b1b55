import { effect } from '@preact/signals';
import { Run } from '../../lab/run.ts';
import type { Request } from '../../lab/types.ts';

/** A finished run, which is not shown. Rejects with a `Failure`. */
export function runOnce(request: Request, signal?: AbortSignal): Promise<Run> {
  const run = new Run();
  run.start(request);
  signal?.addEventListener('abort', () => run.state.peek() === 'busy' && run.stop());
  return new Promise((resolve, reject) => {
    effect(() => {
      if (run.state.value === 'ready') resolve(run);
      else if (run.state.value !== 'busy') reject(run.failure.peek() ?? new Error('It was skipped.'));
    });
  });
}
