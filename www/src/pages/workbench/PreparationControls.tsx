// From an opened file to the data that are analysed.

import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { complain } from '../../app/notice.ts';
import { about } from '../../controls/about.ts';
import { Action, Control, Group } from '../../controls/Control.tsx';
import { Choice, type Option, Optional, Toggle } from '../../controls/choices.tsx';
import { type Field, items } from '../../controls/field.ts';
import { Quantities } from '../../controls/numbers.tsx';
import { lab } from '../../lab/client.ts';
import type { Modality } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import type { Pair } from '../../views/placement.ts';
import { ArtefactControls } from './ArtefactControls.tsx';
import { spanOf, withBadSpans, withBads, withChannels, withMinuend, withTimes } from './selection.ts';
import { type OpenRecording, subjectOf, work } from './state.ts';

/** `minuend` is the one among `names` that is subtracted from. */
function Subtraction({
  minus,
  names,
  minuend,
}: {
  minus: Field<string | undefined>;
  names: string[];
  minuend: string;
}): JSX.Element | null {
  const others = names
    .filter((name) => name !== minuend || name === minus.value)
    .map((name) => ({ value: name as string | undefined, name }));
  return others.length > 0 ? (
    <Choice label="Subtract" field={minus} options={[{ value: undefined, name: 'Nothing' }, ...others]} />
  ) : null;
}

function EpochControls({ recording }: { recording: Field<OpenRecording> }): JSX.Element {
  const looking = useSignal(false);
  const { events } = recording.value;
  const epochs = recording
    .as(
      (old) => old.selection.epochs,
      (changed, old) => withTimes(old, { epochs: changed }),
    )
    .named('epochs');
  const find = async (): Promise<void> => {
    const { files } = subjectOf(work.peek());
    if (!files || looking.value) return;
    looking.value = true;
    const { readings } = await lab.ask({ events: { files } }).finally(() => {
      looking.value = false;
    });
    const [event] = Object.keys(readings);
    recording.update((old) =>
      !files.includes(old.file.key)
        ? old
        : {
            ...(event && !old.selection.epochs ? withTimes(old, { epochs: { event, span_ms: [-200, 500] } }) : old),
            events: readings,
          },
    );
  };
  // A scenario can bring its epochs before the events have been counted.
  const uncounted = !events && epochs.value !== null;
  useEffect(() => {
    if (uncounted) find().catch(complain);
  }, [uncounted]);
  if (!events)
    return (
      <Action
        path={epochs.named('on').path}
        name={looking.value ? 'Looking for events…' : 'Average around events'}
        onClick={() => find().catch(complain)}
      />
    );
  const options = Object.entries(events).map(([value, count]) => ({ value, name: `${value} (${count} times)` }));
  return (
    <Optional
      label="Average around events"
      field={epochs}
      start={{ event: options[0]?.value ?? '', span_ms: [-200, 500] as Pair }}
      unavailable={options.length === 0 && 'The file has no triggers or annotations.'}
    >
      {(cut) => (
        <>
          <Choice
            label="Event"
            field={recording
              .as(
                () => cut.value.event,
                (name, old) => withMinuend(old, name),
              )
              .named('epochs.event')}
            options={options}
          />
          <Subtraction
            minus={recording.at('selection').at('minus')}
            names={Object.keys(events)}
            minuend={cut.value.event}
          />
          <Quantities {...about('epochs.span_ms')} field={cut.at('span_ms')} parts={['from', 'to']} />
        </>
      )}
    </Optional>
  );
}

function BadChannels({ bads }: { bads: Field<string[]> }): JSX.Element {
  const names = (useRun().figure('traces').value?.targets ?? [])
    .map(({ name }) => name)
    .filter((name) => !bads.value.includes(name));
  const add = bads.as<string>(
    () => '',
    (name, old) => (name ? [...old, name] : old),
  );
  return (
    <>
      <Choice
        label="Mark a channel bad"
        field={add}
        options={[{ value: '', name: 'Choose…' }, ...names.map((name) => ({ value: name, name }))]}
      />
      <div class="buttons">
        {(bads.isFree ? bads.value : []).map((name) => (
          <button
            type="button"
            key={name}
            aria-label={`Use ${name} again`}
            onClick={() => bads.update((old) => old.filter((other) => other !== name))}
          >
            {name} ×
          </button>
        ))}
      </div>
    </>
  );
}

function BadSpans({ spans, start }: { spans: Field<Pair[]>; start: number }): JSX.Element {
  const count = spans.named('count');
  return (
    <>
      <Control path={spans.path} />
      {items(spans).map((span, index) => (
        <div class="nested" key={span.path}>
          <Quantities {...about('bad_spans_ms')} label={`Bad span ${index + 1}`} field={span} parts={['from', 'to']} />
          <Action
            path={count.path}
            name={`Remove bad span ${index + 1}`}
            onClick={() => count.update((old) => old.toSpliced(index, 1))}
          />
        </div>
      ))}
      <Action
        path={count.path}
        name="Mark a span bad"
        onClick={() => count.update((old) => [...old, [start, start + 500]])}
      />
    </>
  );
}

export function PreparationControls({ recording }: { recording: Field<OpenRecording> }): JSX.Element {
  const { summary, analysis } = recording.value;
  const { conditions, channels, sfreq_hz, head_shape_center_mm: center } = summary;
  const selection = recording.at('selection');
  const span = recording.as(spanOf, (span_ms, old) => withTimes(old, { span_ms })).named('span_ms');
  const modality = recording.as(
    (old) => old.selection.channels ?? (channels.meg > 0 ? 'meg' : 'eeg'),
    (chosen, old) => withChannels(old, chosen),
  );
  const modalities: Option<Modality>[] = (['meg', 'eeg'] as const).map((value) => ({
    value,
    name: `${value.toUpperCase()}, ${channels[value]} channels`,
    unavailable: channels[value] === 0 && 'none in this file',
  }));
  if (channels.meg > 0 && channels.eeg > 0) modalities.push({ value: 'both', name: 'MEG and EEG together' });
  const bads = recording
    .as(
      (old) => old.selection.bads,
      (names, old) => withBads(old, names),
    )
    .named('selection.bads');
  const badSpans = recording
    .as(
      (old) => old.selection.bad_spans_ms,
      (spans, old) => withBadSpans(old, spans),
    )
    .named('selection.bad_spans_ms');
  const useShape = (): void =>
    recording
      .at('analysis')
      .at('head')
      .set(center && { kind: 'sphere', origin_mm: center, shells: null });
  return (
    <Group title="Prepare the data" open>
      {conditions.length > 0 && (
        <Choice
          label="Condition"
          field={recording
            .as(
              (old) => old.selection.condition ?? '',
              (name, old) => withMinuend(old, name),
            )
            .named('selection.condition')}
          options={conditions.map((name) => ({ value: name, name }))}
        />
      )}
      <Subtraction
        minus={selection.at('minus')}
        names={conditions}
        minuend={selection.value.condition ?? conditions[0] ?? ''}
      />
      <Choice label="Channels" field={modality.named('channels')} options={modalities} />
      {conditions.length === 0 && <EpochControls recording={recording} />}
      {(summary.content === 'continuous' || selection.value.span_ms) && !selection.value.epochs && (
        <Quantities {...about('data.span_ms')} field={span} parts={['from', 'to']} />
      )}
      <Optional
        label="Band-pass"
        field={selection.at('band_hz')}
        start={[1, Math.min(40, Math.floor(sfreq_hz / 3))] as Pair}
      >
        {(band) => <Quantities {...about('band_hz')} field={band} parts={['from', 'to']} />}
      </Optional>
      <ArtefactControls recording={recording} />
      <Optional
        label="Estimate the noise from the data"
        field={selection.at('noise_window_ms')}
        start={analysis.baseline_ms ?? summary.span_ms}
      >
        {(window) => <Quantities {...about('noise_window_ms')} field={window} parts={['from', 'to']} />}
      </Optional>
      {(selection.value.epochs || summary.content === 'trials') && (
        <Toggle
          label="Covariance of the average"
          field={selection.at('average_first')}
          hint="Otherwise beamformers and MUSIC use the single trials, which keep what is not locked to the event."
        />
      )}
      <BadChannels bads={bads} />
      {summary.content === 'continuous' && (
        <BadSpans spans={badSpans} start={Math.floor(selection.value.span_ms?.[0] ?? 0)} />
      )}
      {center && <Action path="head shape" name="Fit the sphere to the head shape" onClick={useShape} />}
    </Group>
  );
}
