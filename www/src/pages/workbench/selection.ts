import { notice } from '../../app/notice.ts';
import type { Selection } from '../../lab/types.ts';
import type { Pair } from '../../views/placement.ts';
import type { OpenRecording } from './state.ts';

export function spanOf({ selection, summary }: OpenRecording): Pair {
  return selection.epochs?.span_ms ?? selection.span_ms ?? summary.span_ms;
}

/** With other epochs, or another part to read. Times that the data no longer have are dropped. */
export function withTimes(old: OpenRecording, changes: Partial<Pick<Selection, 'epochs' | 'span_ms'>>): OpenRecording {
  const ofTrials = changes.epochs === null && { minus: undefined, reject: null };
  const selection = { ...old.selection, ...changes, ...ofTrials };
  const [from, to] = spanOf({ ...old, selection });
  const hasSameOrigin = Boolean(old.selection.epochs) === Boolean(selection.epochs);
  const kept = <T extends Pair | number | null>(times: T): T | null =>
    hasSameOrigin && [times ?? []].flat().every((time) => time >= from && time <= to) ? times : null;
  const { baseline_ms, window_ms, time_ms } = old.analysis;
  return {
    ...old,
    selection: { ...selection, noise_window_ms: kept(selection.noise_window_ms) },
    analysis: { ...old.analysis, baseline_ms: kept(baseline_ms), window_ms: kept(window_ms), time_ms: kept(time_ms) },
  };
}

/** Choosing what is subtracted turns the difference around. */
export function withMinuend(old: OpenRecording, name: string): OpenRecording {
  const { epochs, condition, minus } = old.selection;
  const chosen = epochs ? { epochs: { ...epochs, event: name } } : { condition: name };
  const before = epochs?.event ?? condition ?? old.summary.conditions[0];
  return { ...old, selection: { ...old.selection, ...chosen, minus: minus === name ? before : minus } };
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
