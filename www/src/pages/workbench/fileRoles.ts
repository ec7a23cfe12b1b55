// Which opened file is the recording, and which go with it. The order in which they come does not matter.

import type { OpenFile } from '../../lab/client.ts';
import { defaultScenario, defaultSelection } from '../../lab/types.ts';
import { bareName } from './folders.ts';
import { NOTHING_SAID } from './request.ts';
import { freshView, type SetAside, type Work, withoutRecording } from './state.ts';

/** From this likeness on, a recording says of itself that it is an empty room. */
const NAMED_ROOM = 2;

const asRoom = (file: OpenFile): OpenFile => ({ ...file, kind: 'empty room', recording: null });
const isNamedRoom = (file: OpenFile): boolean => file.room_likeness >= NAMED_ROOM;

/** Of two recordings that come together, the one that is more like an empty room is the other's. */
export function withRoles(opened: OpenFile[], open?: OpenFile): OpenFile[] {
  const [first, second, third] = opened.filter((file) => file.recording);
  if (!first || third) return opened;
  if (second) {
    if (first.room_likeness === second.room_likeness) return opened;
    const room = first.room_likeness > second.room_likeness ? first : second;
    return opened.map((file) => (file === room ? asRoom(file) : file));
  }
  // One after the other, the room has to say that it is one.
  const coils = first.recording?.channels.meg;
  if (!coils || !open?.recording?.channels.meg || isNamedRoom(first) === isNamedRoom(open)) return opened;
  if (isNamedRoom(first)) return opened.map((file) => (file === first ? asRoom(file) : file));
  return coils === open.recording.channels.meg ? [asRoom(open), ...opened] : opened;
}

/** As "s2-cov.fif" is for "s2_raw.fif". */
function isNamedFor({ name }: OpenFile, recordingName: string): boolean {
  const stem = bareName(name)
    .toLowerCase()
    .replace(/([-_](cov|trans|bem|electrodes|sensors))?\.[^.]*(\.gz)?$/, '');
  const rest = bareName(recordingName).toLowerCase();
  return rest.startsWith(stem) && /^[-_.]/.test(rest.slice(stem.length));
}

/** One of each kind: the latest. */
export function withCompanions(old: Work, added: OpenFile[]): Work {
  const companions = [...new Map([...old.companions, ...added].map((file) => [file.kind, file])).values()];
  const setAside = old.setAside.filter(({ file }) => !companions.some(({ kind }) => kind === file.kind));
  return { ...old, companions, setAside };
}

export function withFiles(old: Work, opened: OpenFile[]): Work {
  const file = opened.findLast(({ recording }) => recording);
  const companions = opened.filter(({ recording, sources }) => !recording && sources.length === 0);
  const sources = opened.flatMap((table) => table.sources);
  if (!file && sources.length > 0) {
    const scenario = { ...old.scenario, simulation: { ...old.scenario.simulation, sources } };
    return withCompanions({ ...withoutRecording(old), scenario }, companions);
  }
  if (!file?.recording) return withCompanions(old, companions);

  // What was opened with this recording's empty room was meant for the recording.
  const wasRoom = companions.some(({ key }) => key === old.recording?.file.key);
  const closed = wasRoom ? old : withoutRecording(old);
  const cameEarly = (aside: SetAside): boolean =>
    isNamedFor(aside.file, file.name) && !isNamedFor(aside.file, aside.recordingName);
  const early = closed.setAside.filter(cameEarly).map((aside) => aside.file);
  const settings = { selection: defaultSelection, analysis: defaultScenario.analysis, request: NOTHING_SAID };
  const recording = { file, summary: file.recording, ...settings };
  return withCompanions({ ...closed, recording, view: freshView(old) }, [...early, ...companions]);
}

/** The open recording, read again with parts that came later. What the user has said of it stays. */
export function withLateParts(old: Work, file: OpenFile): Work {
  if (!old.recording || !file.recording) return old;
  return { ...old, recording: { ...old.recording, file, summary: file.recording, events: undefined } };
}
