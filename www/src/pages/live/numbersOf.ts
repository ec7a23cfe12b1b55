import { effect } from '@preact/signals';
import { Run } from '../../lab/run.ts';
import type { Report, Request } from '../../lab/types.ts';

/** Of one run, which is not shown. Rejects with a `Failure`. */
export function numbersOf(request: Request, signal?: AbortSignal): Promise<Report['metrics']> {
  const run = new Run();
  run.start(request);
  signal?.addEventListener('abort', () => run.state.peek() === 'busy' && run.stop());
  return new Promise((resolve, reject) => {
    effect(() => {
      if (run.state.value === 'ready') resolve(run.numbers);
      else if (run.state.value !== 'busy') reject(run.failure.peek() ?? new Error('It was skipped.'));
    });
  });
}
