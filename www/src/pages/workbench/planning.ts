// The controls show the plan. A change to one becomes part of the request, and the lab's new plan then fills in the rest.

import { lab } from '../../lab/client.ts';
import type { Planned } from '../../lab/run.ts';
import { STEP_KEYS } from '../../lab/tables.ts';
import type { Choice, Request } from '../../lab/types.ts';
import { asSent, forgetting, methodSaid, type OptionalStep, saying, type UserRequest, withStep } from './request.ts';
import { spanOf } from './selection.ts';
import { filesOf, type OpenRecording, type ShownChoice, type Work, work } from './state.ts';

/** Null for a simulation, and in an exercise, whose settings are complete. */
export function planRequest(current: Work): Extract<Request, { planned: object }> | null {
  const [{ recording, view }, files] = [current, filesOf(current)];
  if (!recording?.request || !files) return null;
  return { planned: { request: asSent(recording.request, recording.summary.content === 'continuous'), files, view } };
}

/** All that a plan depends on. */
const subjectText = (asked: Request | null): string | undefined =>
  asked && 'planned' in asked ? JSON.stringify([asked.planned.request, asked.planned.files]) : undefined;

/** Whether the settings are still those from before the recording's first plan. */
export const isUnplanned = ({ recording }: Work): boolean => Boolean(recording?.request && !recording.plan);

/** A step that was switched off keeps the words that it had. */
function worded(choices: Choice[], earlier: ShownChoice[] = []): ShownChoice[] {
  return choices.map((choice) => {
    const before = choice.is_on ? undefined : earlier.find(({ step }) => step === choice.step);
    return before
      ? { ...before, reason: choice.reason || before.reason, is_on: false, wasOn: before.is_on || before.wasOn }
      : choice;
  });
}

/** It changes nothing if the plan answers another request, or is there already. */
export function withPlan(old: Work, { plan, request }: Planned): Work {
  const [{ recording }, answers] = [old, subjectText(request)];
  if (!recording || answers !== subjectText(planRequest(old)) || answers === recording.plan?.answers) return old;
  const { selection, found_bad } = plan;
  // A scenario that left its head open is saved as it came.
  const analysis = recording.request?.analysis.head === null ? { ...plan.analysis, head: null } : plan.analysis;
  const choices = worded(plan.choices, recording.plan?.choices);
  return { ...old, recording: { ...recording, selection, analysis, plan: { choices, found_bad, answers } } };
}

/** For what is saved: the work, with the plan of its latest change if that can be made. */
export async function plannedWork(): Promise<Work> {
  const [current, request] = [work.peek(), planRequest(work.peek())];
  if (!request || subjectText(request) === current.recording?.plan?.answers) return current;
  const plan = (await lab.ask(request).catch(() => undefined))?.plan;
  return plan ? withPlan(current, { plan, request }) : current;
}

function differences<T extends object>(old: T, changed: T): Partial<T> {
  const keys = Object.keys({ ...old, ...changed }) as (keyof T)[];
  const differing = keys.filter((key) => JSON.stringify(old[key]) !== JSON.stringify(changed[key]));
  return Object.fromEntries(differing.map((key) => [key, changed[key]])) as Partial<T>;
}

/** The step whose control is switched on again. It gets back what the plan had, not a first value of the control's. */
function resumedStep(
  request: UserRequest,
  old: OpenRecording,
  changes: Record<string, unknown>,
): OptionalStep | undefined {
  const before: Record<string, unknown> = { ...old.selection, ...old.analysis };
  const wasOn = (step: OptionalStep): boolean =>
    Boolean(old.plan?.choices.some((choice) => choice.step === step && choice.wasOn));
  return request.without.find((step) => wasOn(step) && before[STEP_KEYS[step]] === null && changes[STEP_KEYS[step]]);
}

function requestAfter(request: UserRequest, old: OpenRecording, changed: OpenRecording): UserRequest {
  if (Boolean(old.selection.epochs) !== Boolean(changed.selection.epochs)) {
    const switched = withStep(request, 'epochs', Boolean(changed.selection.epochs));
    return { ...switched, data: { ...switched.data, epochs: request.data.epochs ?? {} } };
  }
  const data = differences(old.selection, changed.selection);
  const analysis: UserRequest['analysis'] = differences(old.analysis, changed.analysis);
  if (analysis.method) analysis.method = methodSaid(request, old.analysis.method, changed.analysis.method);
  // SSS goes with the channels that it was for, and is open again for others.
  if (data.channels && analysis.sss === null)
    return saying(forgetting(request, ['sss']), data, { ...analysis, sss: undefined });
  if (spanOf(old).join() !== spanOf(changed).join()) {
    // Times that fell outside the new span are open again.
    const outside = Object.entries({ ...data, ...analysis }).flatMap(([key, value]) => (value === null ? key : []));
    const { epochs, span_ms } = data;
    return saying(forgetting(request, outside), epochs ? { epochs } : { span_ms }, {});
  }
  const resumed = resumedStep(request, old, { ...data, ...analysis });
  if (resumed) return withStep(request, resumed, true);
  const [found, bads] = [old.plan?.found_bad ?? [], data.bads];
  if (!bads) return saying(request, data, analysis);
  // To use again a channel that was found bad, the user takes over the whole list.
  if (!found.every((name) => bads.includes(name))) return withStep(saying(request, data, analysis), 'bads', false);
  const named = bads.filter((name) => !found.includes(name));
  return saying(request, { ...data, bads: named }, analysis);
}

/** Takes what a control has changed in a recording's settings as said by the user. */
export function withChangesSaid(changed: Work, old: Work): Work {
  const [before, after] = [old.recording, changed.recording];
  if (!before || !after?.request || before.file !== after.file) return changed;
  if (before.selection === after.selection && before.analysis === after.analysis) return changed;
  const plan = after.plan && { ...after.plan, answers: undefined };
  return { ...changed, recording: { ...after, request: requestAfter(after.request, before, after), plan } };
}
