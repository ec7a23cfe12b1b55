// What the user has said of how to analyse a recording. The lab's plan chooses the rest, and the page chooses nothing.

import { STEP_KEYS } from '../../lab/tables.ts';
import type { Analysis, Epochs, Method, Selection, Step } from '../../lab/types.ts';

export type OptionalStep = keyof typeof STEP_KEYS;

export interface Settings {
  selection: Selection;
  analysis: Analysis;
}

export interface UserRequest {
  data: Partial<Omit<Selection, 'epochs'> & { epochs: Partial<Epochs> | null }>;
  analysis: Partial<Omit<Analysis, 'method'> & { method: Partial<Method> }>;
  /** These steps keep what was said of them, for when they are switched on again. */
  without: OptionalStep[];
  /** The times that were said before the epochs were last switched, which count from the other origin. */
  otherTimes?: Pick<UserRequest, 'data' | 'analysis'>;
}

export const NOTHING_SAID: UserRequest = { data: {}, analysis: {}, without: [] };

const STEPS = Object.keys(STEP_KEYS) as OptionalStep[];
/** They count from the event, or without epochs from the recording's start. */
const TIMES = ['baseline_ms', 'window_ms', 'time_ms', 'noise_window_ms', 'span_ms', 'pulse_ms', 'joins_ms'];
/** The settings of a method that the plan chooses, until their own controls are touched. */
const SUITED = ['reg', 'control_ms'];

export const isOptional = (step: Step): step is OptionalStep => step in STEP_KEYS;

function omitting<T extends object>(keys: T, unwanted: string[]): Partial<T> {
  return Object.fromEntries(Object.entries(keys).filter(([key]) => !unwanted.includes(key))) as Partial<T>;
}

export function forgetting(old: UserRequest, keys: string[]): UserRequest {
  return { ...old, data: omitting(old.data, keys), analysis: omitting(old.analysis, keys) };
}

export function withStep(old: UserRequest, step: OptionalStep, isOn: boolean): UserRequest {
  const without = STEPS.filter((other) => (other === step ? !isOn : old.without.includes(other)));
  if (step !== 'epochs') return { ...old, without };
  const { data, analysis } = forgetting(old, TIMES);
  return {
    data: { ...data, ...old.otherTimes?.data },
    analysis: { ...analysis, ...old.otherTimes?.analysis },
    without,
    otherTimes: forgetting({ ...old, otherTimes: undefined }, Object.keys({ ...data, ...analysis })),
  };
}

/** A step whose setting becomes null is switched off, and one that gets a value is switched on. */
export function saying(old: UserRequest, data: UserRequest['data'], analysis: UserRequest['analysis']): UserRequest {
  const said: Record<string, unknown> = { ...data, ...analysis };
  const touched = STEPS.filter((step) => step !== 'bads' && STEP_KEYS[step] in said);
  const off = touched.filter((step) => said[STEP_KEYS[step]] === null);
  const offKeys = off.map((step) => STEP_KEYS[step]);
  return {
    ...old,
    data: { ...old.data, ...omitting(data, offKeys) },
    analysis: { ...old.analysis, ...omitting(analysis, offKeys) },
    without: STEPS.filter((step) => (touched.includes(step) ? off : old.without).includes(step)),
  };
}

/** The name of a method that has such settings. */
function suitedName(method: Method): string | undefined {
  if (method.kind === 'minimum_norm') return method.standardization === 'sloreta' ? 'sloreta' : undefined;
  return method.kind === 'lcmv' || method.kind === 'dics' ? method.kind : undefined;
}

/** What the user has said of a method, once a control has changed it from `old` to `changed`. */
export function methodSaid(request: UserRequest, old: Method, changed: Method): Partial<Method> {
  if (!suitedName(changed)) return changed;
  const [before, after, said]: Record<string, unknown>[] = [old, changed, request.analysis.method ?? {}];
  const isUntouched = (key: string): boolean =>
    !(said && key in said) && JSON.stringify(before?.[key]) === JSON.stringify(after?.[key]);
  return omitting(changed, suitedName(old) === suitedName(changed) ? SUITED.filter(isUntouched) : SUITED);
}

/** A saved scenario leaves nothing open. */
export function repeating({ selection, analysis }: Settings): UserRequest {
  return saying({ ...NOTHING_SAID, without: ['bads'] }, { pulse_ms: null, joins_ms: null, ...selection }, analysis);
}

/** Leaves every step open again. It keeps which data are meant, what was marked bad, and any question. */
export function reopened({ data, analysis }: UserRequest): UserRequest {
  const { condition, minus, channels, bads, bad_spans_ms, needs } = data;
  const epochs = data.epochs?.event === undefined ? undefined : { event: data.epochs.event };
  return {
    data: { condition, minus, channels, bads, bad_spans_ms, needs, epochs },
    analysis: { explore: analysis.explore },
    without: [],
  };
}

/** As the lab takes it. Files that a scenario needs are asked for on the page, and do not stop the map. */
export function asSent(request: UserRequest, isContinuous: boolean): { data: object; analysis: object } {
  const { without } = request;
  const off = without.filter((step) => step !== 'bads').map((step) => STEP_KEYS[step]);
  const ofTrials = isContinuous && without.includes('epochs') ? ['minus', 'reject', 'average_first'] : [];
  const { data, analysis } = forgetting(request, [...off, ...ofTrials, 'needs']);
  return { data: { ...data, without }, analysis };
}
