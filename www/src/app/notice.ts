// Messages that go when their subject does: on leaving the page, or at the next change that the person makes to it.

import { type Signal, signal } from '@preact/signals';
import { asFailure } from '../lab/failure.ts';
import { watchActivity } from './activity.ts';

export interface Notice {
  text: string;
  isProblem?: boolean;
  action?: { name: string; run: () => void };
}

const messages: { shown: Signal<unknown>; isOvertaken: () => boolean }[] = [];

export function passingMessage<T>(): Signal<T | null> {
  const message = { shown: signal<T | null>(null), isOvertaken: watchActivity() };
  message.shown.subscribe(() => {
    message.isOvertaken = watchActivity();
  });
  messages.push(message);
  return message.shown;
}

/** A change keeps the messages that it brought itself. */
export function withdrawMessages(on: 'leaving' | 'change'): void {
  for (const { shown, isOvertaken } of messages) if (on === 'leaving' || isOvertaken()) shown.value = null;
}

/** A line under the header, for what concerns the page as a whole. */
export const notice: Signal<Notice | null> = passingMessage();

export function complain(thrown: unknown, after = ''): void {
  notice.value = { text: `${asFailure(thrown).message} ${after}`, isProblem: true };
}
