// The mains, independent components, and spoilt trials.

import type { JSX } from 'preact';
import { about } from '../../controls/about.ts';
import { Optional } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantity } from '../../controls/numbers.tsx';
import { defaultRejection, defaultUnmixing } from '../../lab/types.ts';
import type { OpenRecording } from './state.ts';

export function ArtefactControls({ recording }: { recording: Field<OpenRecording> }): JSX.Element {
  const { summary } = recording.value;
  const selection = recording.at('selection');
  const isMeg = summary.channels.meg > 0 && selection.value.channels !== 'eeg';
  const limits = isMeg ? (['field_ft', 'gradient_ft_cm'] as const) : (['potential_uv'] as const);
  return (
    <>
      <Optional label="Notch the mains" field={selection.at('notch_hz')} start={50}>
        {(mains) => <Quantity {...about('notch_hz')} field={mains} />}
      </Optional>
      {summary.content !== 'average' && (
        <Optional label="Remove independent components" field={selection.at('ica')} start={defaultUnmixing}>
          {(ica) => (
            <Quantity
              {...about('ica.components')}
              field={ica
                .as(
                  ({ components }) => components,
                  (components) => ({ components, remove: null }),
                )
                .named('components')}
              hint="Choose among them below the map."
            />
          )}
        </Optional>
      )}
      {(selection.value.epochs || summary.content === 'trials') && (
        <Optional label="Reject trials by amplitude" field={selection.at('reject')} start={defaultRejection}>
          {(reject) => limits.map((key) => <Quantity key={key} {...about(`reject.${key}`)} field={reject.at(key)} />)}
        </Optional>
      )}
    </>
  );
}
