// The settings and the views, which the workbench and the exercises share.

import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { draftRules, RulesContext } from '../../controls/access.ts';
import type { Field } from '../../controls/field.ts';
import { Sheet } from '../../controls/Sheet.tsx';
import { Status } from '../../views/Status.tsx';
import { AnalysisControls } from './AnalysisControls.tsx';
import { Comparison } from './Comparison.tsx';
import { Extras } from './Extras.tsx';
import { ExplorePanel } from './explore/ExplorePanel.tsx';
import { PlanList } from './PlanList.tsx';
import { PreparationControls } from './PreparationControls.tsx';
import { SimulationControls } from './SimulationControls.tsx';
import { isMeg, timeSpan, type Work } from './state.ts';
import { Views } from './Views.tsx';

interface Props {
  all: Field<Work>;
  /** Above the settings. */
  top?: ComponentChildren;
  /** Whether further questions can be asked of the map. */
  explores?: boolean;
  /** Below the views. */
  children?: ComponentChildren;
}

export function Settings({ all }: { all: Field<Work> }): JSX.Element {
  const [scenario, recording] = [all.at('scenario'), all.at('recording').present()];
  const [analysis, span] = [recording?.at('analysis') ?? scenario.at('analysis'), timeSpan(all.value)];
  // A plan's switches are not in an exercise's link. The same settings have controls below.
  const isExercise = Boolean(useContext(RulesContext) ?? draftRules.value);
  const ownSurfaces = Boolean(recording) && all.value.companions.some((file) => file.kind === 'set of surfaces');
  return (
    <div class="panel more-controls">
      {recording && !isExercise && <PlanList recording={recording} />}
      {recording ? <PreparationControls recording={recording} /> : <SimulationControls scenario={scenario} />}
      <AnalysisControls
        analysis={analysis}
        trueHead={recording ? null : scenario.value.simulation.head}
        ownSurfaces={ownSurfaces}
        isMeg={isMeg(all.value)}
        span={span}
      />
    </div>
  );
}

export function Bench({ all, top, explores, children }: Props): JSX.Element {
  const [scenario, recording, view] = [all.at('scenario'), all.at('recording').present(), all.at('view')];
  const [analysis, span] = [recording?.at('analysis') ?? scenario.at('analysis'), timeSpan(all.value)];
  const sources = recording ? null : scenario.at('simulation').at('sources');
  return (
    <>
      <Sheet>
        {top && <div class="panel main-controls">{top}</div>}
        <Settings all={all} />
      </Sheet>
      <div class="content">
        <Views view={view} analysis={analysis} sources={sources} span={span}>
          {(crosshair, time) => (
            <>
              <Comparison analysis={analysis.value} crosshair={crosshair} time={time} sources={sources} />
              {explores && <ExplorePanel analysis={analysis} crosshair={crosshair} />}
            </>
          )}
        </Views>
        <Extras view={view} isRecorded={Boolean(recording)} offers={explores} />
        {children}
      </div>
      <Status />
    </>
  );
}
