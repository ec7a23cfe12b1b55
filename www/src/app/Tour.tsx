import { type Signal, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { load, store } from './storage.ts';

const STEPS = [
  { shows: '', text: 'New here? Everything on this page is computed live, in your browser.' },
  {
    shows: '[data-figure=map-point]',
    text: 'Drag a numbered source, or focus it and use the arrow keys. Every figure follows.',
  },
  {
    shows: '.main-controls',
    text: 'Slide the phase to 90°, and the first map finds both sources. More settings are folded below.',
  },
  { shows: '.question', text: 'Dotted words and question marks open a short definition.' },
  {
    shows: '.masthead nav',
    text: 'There are four more papers, exercises, and a workbench for your own set-ups and recordings.',
  },
];

/** Null once it has been seen. A page inside a frame belongs to someone's lesson, and has no tour. */
export const tourStep: Signal<number | null> = signal(load('toured') || self !== top ? null : 0);

export function Tour(): JSX.Element | null {
  const index = tourStep.value ?? -1;
  const step = STEPS[index];
  useEffect(() => {
    const target = step?.shows ? document.querySelector(step.shows) : null;
    target?.setAttribute('data-toured', '');
    target?.scrollIntoView({ block: 'center' });
    return () => target?.removeAttribute('data-toured');
  }, [step]);
  if (!step) return null;
  const go = (next: number): void => {
    tourStep.value = next < STEPS.length ? next : null;
    store('toured', true);
  };
  const last = index === STEPS.length - 1;
  return (
    <section class="panel tour" aria-label="Tour">
      <p aria-live="polite">{step.text}</p>
      <div class="buttons">
        <button type="button" class="primary" onClick={() => go(index + 1)}>
          {index === 0 ? 'Take the tour' : last ? 'Done' : `Next (${index} of ${STEPS.length - 1})`}
        </button>
        {!last && (
          <button type="button" onClick={() => go(STEPS.length)}>
            Skip
          </button>
        )}
      </div>
    </section>
  );
}
