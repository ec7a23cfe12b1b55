import { notice } from '../../app/notice.ts';
import type { Selection } from '../../lab/types.ts';
import type { Pair } from '../../views/placement.ts';
import type { OpenRecording } from './state.ts';

/** Data with other times get a fresh baseline, window and cursor. */
export function withSelection(old: OpenRecording, changes: Partial<Selection>): OpenRecording {
  const spanOf = (own: Selection): Pair => own.epochs?.span_ms ?? own.span_ms ?? old.summary.span_ms;
  const selection = { ...old.selection, ...changes };
  // Without epochs, a long recording is read in part.
  if (changes.epochs === null) {
    selection.span_ms ??= old.file.start?.[0].span_ms ?? null;
    selection.minus = undefined;
  }
  const [from, to] = spanOf(selection);
  if (spanOf(old.selection).join() === [from, to].join()) return { ...old, selection };
  const hasBefore = from < 0 && to > 0;
  const baseline_ms: Pair = hasBefore ? [Math.floor(from), 0] : [Math.floor(from), Math.ceil(to)];
  return {
    ...old,
    selection: {
      ...selection,
      noise_window_ms: hasBefore ? selection.noise_window_ms && baseline_ms : null,
      reject: selection.epochs || old.summary.content === 'trials' ? selection.reject : null,
    },
    analysis: { ...old.analysis, baseline_ms, window_ms: null, time_ms: null },
  };
}

/** Other channels or times give other independent components, so a choice among the old ones is dropped. */
function withMarks(old: OpenRecording, marks: Partial<Selection>): OpenRecording {
  if (old.selection.ica?.remove)
    notice.value = { text: 'The independent components are others now, so they are chosen afresh. Check the choice.' };
  const ica = old.selection.ica && { ...old.selection.ica, remove: null };
  return { ...old, selection: { ...old.selection, ...marks, ica } };
}

export const withBads = (old: OpenRecording, bads: string[]): OpenRecording => withMarks(old, { bads });
export const withBadSpans = (old: OpenRecording, bad_spans_ms: Pair[]): OpenRecording =>
  withMarks(old, { bad_spans_ms });

export function withChannels(old: OpenRecording, channels: Selection['channels']): OpenRecording {
  return { ...withMarks(old, { channels }), analysis: { ...old.analysis, sss: null, reference: null } };
}
