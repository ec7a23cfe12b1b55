import type { Failure } from './types.ts';

/** Whatever was thrown, as something to show. */
export function asFailure(thrown: unknown): Failure {
  if (typeof thrown === 'object' && thrown !== null && 'cancelled' in thrown) return thrown as Failure;
  return { message: thrown instanceof Error ? thrown.message : String(thrown), field: null, cancelled: false };
}

export const CANCELLED: Failure = { message: 'The run was cancelled.', field: null, cancelled: true };
