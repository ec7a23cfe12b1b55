// What the lab proposes for an opened recording. Each step can be switched off here, and changed in the controls below.

import type { JSX } from 'preact';
import { Group } from '../../controls/Control.tsx';
import { Toggle } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { defaultScenario, type Proposal, type ProposedStep } from '../../lab/types.ts';
import { entryNamed, entryOf } from './methods.ts';
import { awaitingProposal } from './proposing.ts';
import { withBads, withSelection } from './selection.ts';
import type { OpenRecording } from './state.ts';

/** On while the setting has a value; switching it on gives it the proposed one. */
function switchFor<T>(setting: Field<T | null>, proposed: T | null): Field<boolean> {
  return setting.as(
    (value) => value !== null,
    (on) => (on ? proposed : null),
  );
}

function switchOf(step: ProposedStep, recording: Field<OpenRecording>, proposal: Proposal): Field<boolean> {
  const [selection, analysis] = [recording.at('selection'), recording.at('analysis')];
  const found = proposal.found_bad;
  switch (step) {
    case 'band':
      return switchFor(selection.at('band_hz'), proposal.selection.band_hz);
    case 'notch':
      return switchFor(selection.at('notch_hz'), proposal.selection.notch_hz);
    case 'ica':
      return switchFor(selection.at('ica'), proposal.selection.ica);
    case 'reject':
      return switchFor(selection.at('reject'), proposal.selection.reject);
    case 'noise':
      return switchFor(selection.at('noise_window_ms'), proposal.selection.noise_window_ms);
    case 'baseline':
      return analysis.at('baseline_ms').as(
        (span) => String(span) === String(proposal.analysis.baseline_ms),
        (on) => (on ? proposal.analysis.baseline_ms : null),
      );
    case 'bads':
      return recording.as(
        (own) => found.every((name) => own.selection.bads.includes(name)),
        (on, old) =>
          withBads(old, [...old.selection.bads.filter((name) => !found.includes(name)), ...(on ? found : [])]),
      );
    case 'epochs':
      return recording.as(
        (own) => own.selection.epochs?.event === proposal.selection.epochs?.event,
        (on, old) => withSelection(old, { epochs: on ? proposal.selection.epochs : null }),
      );
    case 'space':
      return analysis.at('space').as(
        ({ kind }) => kind === proposal.analysis.space.kind,
        (on) => (on ? proposal.analysis : defaultScenario.analysis).space,
      );
    case 'method':
      return analysis.as(
        ({ method }) => entryOf(method) === entryOf(proposal.analysis.method),
        (on, old) => {
          const other = entryNamed(proposal.analysis.method.kind === 'lcmv' ? 'sloreta' : 'lcmv').method;
          return { ...old, method: on ? proposal.analysis.method : other, instant: on && proposal.analysis.instant };
        },
      );
  }
}

function Jump({ to, name }: { to: string; name: string }): JSX.Element {
  return (
    <button type="button" onClick={() => document.querySelector(to)?.scrollIntoView()}>
      {name}
    </button>
  );
}

export function ProposalList({ recording }: { recording: Field<OpenRecording> }): JSX.Element {
  const { proposal, selection, summary } = recording.value;
  return (
    <Group title="Proposed for this recording" open>
      {proposal?.advice.map(({ step, action, reason }) => (
        <Toggle
          key={step}
          label={action}
          hint={reason}
          field={switchOf(step, recording, proposal).named(`proposed_${step}`)}
        />
      ))}
      <div class="buttons">
        {summary.content === 'continuous' && <Jump to=".scrolling" name="See the recording" />}
        {selection.ica && <Jump to=".components" name="See the components" />}
        <button type="button" onClick={() => recording.update(awaitingProposal)}>
          {proposal ? 'Propose again' : 'Propose settings'}
        </button>
      </div>
    </Group>
  );
}
