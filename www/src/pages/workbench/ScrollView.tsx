// A continuous recording, a few seconds at a time. A click marks a channel or a span bad.

import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useAddressed } from '../../app/useAddressed.ts';
import { Choice } from '../../controls/choices.tsx';
import { Field } from '../../controls/field.ts';
import { Quantity } from '../../controls/numbers.tsx';
import { defaultSelection, type Figure, type Request, type Scroll } from '../../lab/types.ts';
import { RunContext, useSideRun } from '../../lab/useRun.ts';
import { FigureView } from '../../views/FigureView.tsx';
import type { Pair } from '../../views/placement.ts';
import { isUnplanned } from './planning.ts';
import { withBadSpans, withBads } from './selection.ts';
import { type OpenRecording, subjectOf, work } from './state.ts';

type Mark = 'channel' | 'span';

const MARKED_MS = 1000;
const MARKS: { value: Mark; name: string }[] = [
  { value: 'channel', name: 'A channel' },
  { value: 'span', name: 'A second' },
];
const LENGTHS = [1, 2, 5, 10, 30].map((seconds) => ({ value: 1000 * seconds, name: `${seconds} s` }));
const GAINS = [0.2, 0.5, 1, 2, 5].map((value) => ({ value, name: `× ${value}` }));

/** Only what changes the traces is sent, so that nothing else draws them again. */
function request(view: Scroll): Request | null {
  const [{ files }, { recording }] = [subjectOf(work.value), work.value];
  if (!files || recording?.summary.content !== 'continuous' || isUnplanned(work.value)) return null;
  const { channels, bads, bad_spans_ms, band_hz, notch_hz, ica } = recording.selection;
  const selection = { ...defaultSelection, channels, bads, bad_spans_ms, band_hz, notch_hz, ica };
  return { scroll: { files, selection, view } };
}

/** A second click takes the mark back. */
function withMark(old: OpenRecording, mark: Mark, [seconds, lane]: Pair, figure: Figure): OpenRecording {
  const { bads, bad_spans_ms: spans } = old.selection;
  if (mark === 'channel') {
    const name = figure.targets.find(({ at }) => at[1] === Math.round(lane))?.name;
    return name ? withBads(old, bads.includes(name) ? bads.filter((other) => other !== name) : [...bads, name]) : old;
  }
  const time = Math.round(100 * seconds) * 10;
  const [first, last] = old.summary.span_ms;
  if (time < first || time > last) return old;
  const others = spans.filter(([from, to]) => time < from || time > to);
  return withBadSpans(
    old,
    others.length < spans.length ? others : [...spans, [time - MARKED_MS / 2, time + MARKED_MS / 2]],
  );
}

export function ScrollView({ recording }: { recording: Field<OpenRecording> }): JSX.Element {
  const [from, to] = recording.value.summary.span_ms;
  const length_ms = LENGTHS.findLast(({ value }) => value <= Math.min(10_000, to - from))?.value ?? 1000;
  const usual = { start_ms: from, length_ms, page: 0, gain: 1 };
  const shown = useAddressed(usual, (given) => (given.start_ms >= from && given.start_ms < to ? given : usual));
  const run = useSideRun(() => request(shown.value));
  const [view, mark] = [Field.of(shown, 'scroll.view'), Field.of(useSignal<Mark>('channel'), 'scroll.mark')];
  const starts: Pair = [from / 1000, Math.max(from, Math.ceil((to - view.value.length_ms) / 1000) * 1000) / 1000];
  const start = view
    .at('start_ms')
    .as(
      (ms) => ms / 1000,
      (seconds) => 1000 * seconds,
    )
    .clamped(starts);
  const move = (screens: number): void => start.update((old) => old + (screens * view.value.length_ms) / 1000);
  const count = run.readings.value.pages ?? 1;
  const pages = Array.from({ length: count }, (_, value) => ({ value, name: `${value + 1} of ${count}` }));
  return (
    <RunContext.Provider value={run}>
      <section class="scrolling" aria-label="The continuous recording">
        <FigureView
          id="scroll"
          shape="tall"
          onPick={(at, figure) => recording.update((old) => withMark(old, mark.value, at, figure))}
        />
        {run.failure.value && <p class="fault">{run.failure.value.message}</p>}
        <div class="panel toolbar">
          <div class="stepper">
            <button type="button" aria-label="Earlier" disabled={start.value <= starts[0]} onClick={() => move(-1)}>
              ‹
            </button>
            <Quantity label="Start" field={start} unit="s" range={starts} />
            <button type="button" aria-label="Later" disabled={start.value >= starts[1]} onClick={() => move(1)}>
              ›
            </button>
          </div>
          <Choice label="In view" field={view.at('length_ms')} options={LENGTHS} />
          <Choice label="Group of channels" field={view.at('page').clamped([0, count - 1])} options={pages} />
          <Choice label="Gain" field={view.at('gain')} options={GAINS} />
          <Choice label="A click marks as bad" field={mark} options={MARKS} />
        </div>
      </section>
    </RunContext.Provider>
  );
}
