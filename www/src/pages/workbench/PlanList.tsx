// The plan of an opened recording. A step can be switched off here, and changed in the controls below.

import type { JSX } from 'preact';
import { Group } from '../../controls/Control.tsx';
import { Toggle } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import type { Choice } from '../../lab/types.ts';
import { isOptional, NOTHING_SAID, type OptionalStep, reopened, withStep } from './request.ts';
import { withBads } from './selection.ts';
import type { OpenRecording } from './state.ts';

function switchOf(step: OptionalStep, recording: Field<OpenRecording>): Field<boolean> {
  return recording.as(
    ({ request }) => !request?.without.includes(step),
    (isOn, old) => ({
      // Other bad channels give other components.
      ...(step === 'bads' ? withBads(old, old.selection.bads) : old),
      request: withStep(old.request ?? NOTHING_SAID, step, isOn),
    }),
  );
}

const reasonFor = ({ by, reason, is_on }: Choice): string => (by === 'user' && is_on ? 'Your choice.' : reason);

function Jump({ to, name }: { to: string; name: string }): JSX.Element {
  return (
    <button type="button" onClick={() => document.querySelector(to)?.scrollIntoView()}>
      {name}
    </button>
  );
}

export function PlanList({ recording }: { recording: Field<OpenRecording> }): JSX.Element {
  const { plan, selection, summary } = recording.value;
  const choices = plan?.choices ?? [];
  const reopen = (): void => recording.update((old) => ({ ...old, request: reopened(old.request ?? NOTHING_SAID) }));
  return (
    <Group title="The plan for this recording" open>
      {choices.map(
        (choice) =>
          isOptional(choice.step) && (
            <div key={choice.step} data-step={choice.step}>
              <Toggle
                label={choice.action}
                hint={reasonFor(choice)}
                field={switchOf(choice.step, recording).named(`plan_${choice.step}`)}
              />
            </div>
          ),
      )}
      <ul class="plan-facts">
        {choices
          .filter(({ step }) => !isOptional(step))
          .map((choice) => (
            <li key={choice.step}>
              {choice.action} <span class="hint">{reasonFor(choice)}</span>
            </li>
          ))}
      </ul>
      <div class="buttons">
        {summary.content === 'continuous' && <Jump to=".scrolling" name="See the recording" />}
        {selection.ica && <Jump to=".components" name="See the components" />}
        <button type="button" onClick={reopen}>
          Propose again
        </button>
      </div>
    </Group>
  );
}
