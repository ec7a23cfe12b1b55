// When the lab is asked how to prepare and map a recording, and what becomes of its answer.

import { defaultSelection, type Proposal, type Request } from '../../lab/types.ts';
import { type OpenRecording, type Settings, subjectOf, type Work } from './state.ts';

const has = (recording: OpenRecording, settings?: Settings): boolean =>
  recording.selection === settings?.selection && recording.analysis === settings.analysis;

export const isAwaiting = ({ recording }: Work): boolean => recording !== null && has(recording, recording.awaiting);

export function awaitingProposal(recording: OpenRecording): OpenRecording {
  return { ...recording, awaiting: { selection: recording.selection, analysis: recording.analysis } };
}

/** After a change of files or channels, it proposes afresh, unless that would undo something of the user's. */
export function reconsidered(old: OpenRecording, changed: OpenRecording = old): OpenRecording {
  return has(old, old.proposal) || has(old, old.awaiting) ? awaitingProposal(changed) : changed;
}

export function withCompanions(old: Work, companions: Work['companions']): Work {
  return { ...old, companions, recording: old.recording && reconsidered(old.recording) };
}

/** It keeps the choice of data, and what the user has marked bad. */
export function proposalRequest(current: Work): Request | null {
  const { files } = subjectOf(current);
  if (!files || !current.recording || !isAwaiting(current)) return null;
  const { selection, proposal } = current.recording;
  const { condition, channels, bad_spans_ms } = selection;
  const epochs =
    selection.epochs === proposal?.selection.epochs && proposal.advice.some(({ step }) => step === 'epochs')
      ? null
      : selection.epochs;
  const bads = selection.bads.filter((name) => !proposedBads(current.recording).includes(name));
  return { propose: { files, selection: { ...defaultSelection, condition, channels, bad_spans_ms, epochs, bads } } };
}

/** The bad channels that the lab found, and the user did not. */
const proposedBads = (recording: OpenRecording | null): string[] => recording?.proposal?.found_bad ?? [];

/** Without a proposal, the recording keeps the settings that it has. */
export function withProposal(old: Work, proposal: Proposal | null): Work {
  if (!old.recording || !isAwaiting(old)) return old;
  const settings = proposal && { selection: proposal.selection, analysis: proposal.analysis, proposal };
  return { ...old, recording: { ...old.recording, awaiting: undefined, ...settings } };
}
