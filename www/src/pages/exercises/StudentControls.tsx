import type { JSX } from 'preact';
import { type Rules, RulesContext } from '../../controls/access.ts';
import type { Field } from '../../controls/field.ts';
import { Settings } from '../workbench/Bench.tsx';
import type { Work } from '../workbench/state.ts';
import { ThresholdControl, TimeControl, ViewControls } from '../workbench/ViewControls.tsx';

/** Every control that an author can mark, for an exercise that is not on the whole workbench. */
export function StudentControls({ all, rules }: { all: Field<Work>; rules: Rules }): JSX.Element {
  return (
    <RulesContext.Provider value={rules}>
      <TimeControl all={all} />
      <Settings all={all}>
        <details class="group looking">
          <summary>What is shown</summary>
          <div class="group-body">
            <ThresholdControl view={all.at('view')} />
            <ViewControls all={all} />
          </div>
        </details>
      </Settings>
    </RulesContext.Provider>
  );
}
