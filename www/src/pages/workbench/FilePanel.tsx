import type { JSX } from 'preact';
import { Choice } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantities } from '../../controls/numbers.tsx';
import { fileProblems, openFiles, opening } from './openFiles.ts';
import type { OpenRecording, Work } from './state.ts';

function Chip({ kind, name, onClose }: { kind: string; name: string; onClose: () => void }): JSX.Element {
  return (
    <div class="chip">
      <span>
        <small>{kind}</small> {name}
      </span>
      <button type="button" class="quiet" aria-label={`Close ${name}`} onClick={onClose}>
        ×
      </button>
    </div>
  );
}

function RecordingControls({ recording }: { recording: Field<OpenRecording> }): JSX.Element {
  const { conditions, channels, sfreq_hz, span_ms } = recording.value.summary;
  const selection = recording.at('selection');
  const span = selection.at('span_ms').present();
  const modalities = (['meg', 'eeg'] as const).map((value) => ({
    value,
    name: `${value.toUpperCase()}, ${channels[value]} channels`,
    unavailable: channels[value] === 0 && 'none in this file',
  }));
  return (
    <>
      <p class="hint">
        {((span_ms[1] - span_ms[0]) / 1000).toFixed(1)} s at {sfreq_hz.toFixed(0)} Hz.
      </p>
      {conditions.length > 0 && (
        <Choice
          label="Condition"
          field={selection.at('condition')}
          options={conditions.map((name) => ({ value: name, name }))}
        />
      )}
      <Choice
        label="Channels"
        field={selection.at('channels').or(channels.meg > 0 ? 'meg' : 'eeg')}
        options={modalities}
      />
      {span && <Quantities label="Part to read" field={span} parts={['from', 'to']} unit="ms" step={1000} />}
    </>
  );
}

export function FilePanel({ all }: { all: Field<Work> }): JSX.Element {
  const [recording, companions] = [all.at('recording').present(), all.at('companions')];
  const covariance = companions.value.some((file) => file.kind === 'covariance');
  const choose = (input: HTMLInputElement): void => {
    void openFiles([...(input.files ?? [])]);
    input.value = '';
  };
  return (
    <>
      <label class="drop">
        <input type="file" multiple onChange={(event) => choose(event.currentTarget)} />
        <strong>{opening.value ? 'Opening…' : 'Open or drop files'}</strong>
        <span>A FIF recording and its covariance, or a scenario. Nothing is uploaded.</span>
      </label>
      {fileProblems.value.map((problem) => (
        <p key={problem} class="fault" role="alert">
          {problem}
        </p>
      ))}
      {recording && (
        <Chip kind="recording" name={recording.value.file.name} onClose={() => all.at('recording').set(null)} />
      )}
      {companions.value.map((file) => (
        <Chip
          key={file.key}
          kind={file.kind}
          name={file.name}
          onClose={() => companions.update((old) => old.filter((own) => own !== file))}
        />
      ))}
      {companions.value.length > 0 && !recording && <p class="hint">Now open the recording that goes with this.</p>}
      {recording && !covariance && (
        <p class="hint">Without a covariance, noise is taken as 20 fT, 5 fT/cm and 0.2 µV.</p>
      )}
      {recording && <RecordingControls recording={recording} />}
    </>
  );
}
