import { type Signal, signal } from '@preact/signals';
import { asFailure } from '../lab/failure.ts';

export interface Notice {
  text: string;
  isProblem?: boolean;
  action?: { name: string; run: () => void };
}

/** A line under the header, for what concerns the page as a whole. */
export const notice: Signal<Notice | null> = signal(null);

export function complain(thrown: unknown, after = ''): void {
  notice.value = { text: `${asFailure(thrown).message} ${after}`, isProblem: true };
}
