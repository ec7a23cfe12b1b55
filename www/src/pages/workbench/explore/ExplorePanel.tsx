// Further questions to the map on show. Each is answered by a run of its own, so the map never waits for it.

import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Field } from '../../../controls/field.ts';
import type { Triple } from '../../../lab/run.ts';
import type { Analysis, Explore, Playhead, Request } from '../../../lab/types.ts';
import { RunContext, useRun, useSideRun } from '../../../lab/useRun.ts';
import { Notes } from '../../../views/Status.tsx';
import { isUnplanned } from '../planning.ts';
import { subjectOf, timeSpan, work } from '../state.ts';
import { Dipoles, Network, Resolution, Rhythms, Sensitivity, Series, Track } from './Answers.tsx';
import { Film } from './Film.tsx';
import type { Choices } from './PlaceControls.tsx';
import { QUESTIONS } from './questions.ts';

interface Props {
  analysis: Field<Analysis>;
  crosshair: Field<Triple>;
}

function request(kind: Explore['kind'], playhead: Playhead): Request | null {
  const subject = subjectOf(work.value);
  if (isUnplanned(work.value) || subject.scenario.analysis.explore?.kind !== kind) return null;
  return { explore: { ...subject, view: work.value.view, playhead } };
}

function Progress(): JSX.Element {
  const run = useRun();
  const [failure, progress] = [run.failure.value, run.progress.value];
  return (
    <>
      <div class="answer-progress" data-busy={run.state.value === 'busy'}>
        <span>{progress?.stage ?? 'Computing'}</span>
        <progress aria-label="Progress of this answer" value={progress?.fraction ?? 0} />
      </div>
      {failure && (
        <p class="fault" role="alert">
          {failure.message}
        </p>
      )}
    </>
  );
}

function Answer({
  asked,
  analysis,
  crosshair,
  choices,
}: Props & { asked: Field<Explore>; choices: Choices }): JSX.Element {
  const { kind } = asked.value;
  const playhead = useSignal<Playhead>({ frame: null, threshold_percent: 30 });
  const run = useSideRun(() => request(kind, playhead.value));
  const film = asked.when('film');
  const [series, rhythms, network] = [asked.when('series'), asked.when('rhythms'), asked.when('network')];
  const [dipoles, track, resolution] = [asked.when('dipoles'), asked.when('track'), asked.when('resolution')];
  return (
    <RunContext.Provider value={run}>
      <div class="answer" data-answer={run.state.value}>
        <div class="answer-head">
          <p class="hint">{QUESTIONS[kind].about}</p>
          <Progress />
        </div>
        <Notes />
        {film && (
          <Film
            step={film.at('step_ms')}
            playhead={playhead}
            crosshair={crosshair}
            isGrid={analysis.value.space.kind !== 'cortex'}
          />
        )}
        {series && <Series asked={series} choices={choices} />}
        {rhythms && <Rhythms asked={rhythms} choices={choices} />}
        {network && <Network asked={network} choices={choices} />}
        {dipoles && <Dipoles asked={dipoles} />}
        {track && <Track asked={track} />}
        {resolution && <Resolution asked={resolution} choices={choices} method={analysis.at('method')} />}
        {kind === 'sensitivity' && <Sensitivity crosshair={crosshair} />}
      </div>
    </RunContext.Provider>
  );
}

export function ExplorePanel({ analysis, crosshair }: Props): JSX.Element {
  const run = useRun();
  const explore = analysis.at('explore');
  const asked = explore.present();
  // Each question keeps its settings while another is shown, as long as the data are the same.
  const earlier = useRef(new Map<string, Explore>());
  const channels = (run.figure('traces').value?.targets ?? []).map(({ name }) => name);
  const choices = {
    crosshair: crosshair.value,
    peak: run.positions.value.peak,
    hasRegions: 'peak' in run.addresses.value,
    channels,
  };
  const toggle = (kind: Explore['kind']): void => {
    const { scenario, recording } = work.peek();
    const { sfreq_hz } = recording?.summary ?? scenario.simulation.sampling;
    const sources = recording ? undefined : scenario.simulation.sources.length;
    const situation = { ...choices, sources, analysis: analysis.value, span: timeSpan(work.peek()), sfreq_hz };
    const keyOf = (question: Explore['kind']): string =>
      [question, recording?.file.key, situation.span, sfreq_hz, choices.hasRegions].join();
    if (asked) earlier.current.set(keyOf(asked.value.kind), asked.value);
    const next = earlier.current.get(keyOf(kind)) ?? QUESTIONS[kind].start(situation);
    explore.set(asked?.value.kind === kind ? undefined : next);
  };
  return (
    <section class="panel exploring" aria-label="Explore">
      <div class="questions pills">
        <h2>Explore</h2>
        {(Object.keys(QUESTIONS) as Explore['kind'][]).map((kind) => (
          <button type="button" key={kind} aria-pressed={asked?.value.kind === kind} onClick={() => toggle(kind)}>
            {QUESTIONS[kind].name}
          </button>
        ))}
      </div>
      {asked && (
        <Answer key={asked.value.kind} asked={asked} analysis={analysis} crosshair={crosshair} choices={choices} />
      )}
    </section>
  );
}
