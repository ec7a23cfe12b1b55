import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Field } from '../../controls/field.ts';
import { RunContext, useNewRun } from '../../lab/useRun.ts';
import type { Pair } from '../../views/placement.ts';
import { Status } from '../../views/Status.tsx';
import { Actions } from './Actions.tsx';
import { AnalysisControls } from './AnalysisControls.tsx';
import { FilePanel } from './FilePanel.tsx';
import { openFiles } from './openFiles.ts';
import { SimulationControls } from './SimulationControls.tsx';
import { isMeg, subjectOf, type Work, work } from './state.ts';
import { Views } from './Views.tsx';

function timeSpan({ scenario, recording }: Work): Pair {
  if (recording) return recording.selection.span_ms ?? recording.summary.span_ms;
  const { start_ms, n_samples, sfreq_hz } = scenario.simulation.sampling;
  return [start_ms, start_ms + (1000 * (n_samples - 1)) / sfreq_hz];
}

export function Workbench(): JSX.Element {
  const run = useNewRun(() => ({ workbench: { ...subjectOf(work.value), view: work.value.view } }));
  const [dropping, setDropping] = useState(false);
  const all = Field.of(work);
  const [scenario, recording] = [all.at('scenario'), all.at('recording').present()];
  const analysis = recording?.at('analysis') ?? scenario.at('analysis');
  const span = timeSpan(all.value);
  const drag = (over: boolean) => (event: DragEvent) => {
    event.preventDefault();
    setDropping(over);
    if (event.type === 'drop') void openFiles([...(event.dataTransfer?.files ?? [])]);
  };
  return (
    <RunContext.Provider value={run}>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: dropping is a shortcut for the file input */}
      <div
        class={dropping ? 'page workbench dropping' : 'page workbench'}
        onDragOver={drag(true)}
        onDragLeave={drag(false)}
        onDrop={drag(false)}
      >
        <div class="intro with-actions">
          <h1>Workbench</h1>
          <Actions />
        </div>
        <aside class="sidebar" aria-label="Settings">
          <div class="panel main-controls">
            <FilePanel all={all} />
          </div>
          <div class="panel more-controls">
            {!recording && <SimulationControls scenario={scenario} />}
            <AnalysisControls
              analysis={analysis}
              ownSurfaces={Boolean(recording) && all.value.companions.some((file) => file.kind === 'set of surfaces')}
              isMeg={isMeg(all.value)}
              trueHead={recording ? null : scenario.value.simulation.head}
              span={span}
            />
          </div>
        </aside>
        <div class="content">
          <Views
            view={all.at('view')}
            analysis={analysis}
            sources={recording ? null : scenario.at('simulation').at('sources')}
            span={span}
          />
        </div>
        <Status />
      </div>
    </RunContext.Provider>
  );
}
