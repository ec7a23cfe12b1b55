import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { scenarioNumbers } from '../../../wasm/dipolab.js';
import { useAddressed } from '../../app/useAddressed.ts';
import { Choice } from '../../controls/choices.tsx';
import { Field } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import { background } from '../../lab/client.ts';
import { Run } from '../../lab/run.ts';
import type { NamedNumber, Scenario } from '../../lab/types.ts';
import { RunContext, useRun } from '../../lab/useRun.ts';
import { FigureView } from '../../views/FigureView.tsx';
import type { Pair } from '../../views/placement.ts';
import { methodNames } from './methods.ts';
import { metricOptions } from './metrics.ts';

export function SweepPanel({ scenario }: { scenario: Scenario }): JSX.Element {
  const metrics = metricOptions(useRun().metrics.value, methodNames(scenario.analysis)).filter(
    ({ value }) => !value.endsWith('share_percent'),
  );
  const [run] = useState(() => new Run(background));
  useEffect(() => () => run.stop(), [run]);
  const state = useAddressed({
    setting: 'simulation.sources[0].amplitude_nam',
    range: [2, 40] as Pair,
    steps: 6,
    seeds: 3,
    metric: 'correlation',
  });
  const numbers: NamedNumber[] = useMemo(() => scenarioNumbers(scenario), [scenario]);
  const all = Field.of(state, 'view.sweep');
  const setting = all.as(
    (old) => old.setting,
    (chosen, old) => {
      const now = numbers.find(({ path }) => path === chosen)?.value;
      const range: Pair = now ? [Number((0.5 * now).toPrecision(4)), Number((1.5 * now).toPrecision(4))] : [0, 1];
      return { ...old, setting: chosen, range };
    },
  );
  const asked = JSON.stringify([scenario, state.value]);
  const [answered, setAnswered] = useState(asked);
  const unit = numbers.find(({ path }) => path === setting.value)?.unit;
  const start = (): void => {
    const {
      range: [from, to],
      steps,
      ...sweep
    } = state.value;
    const values = Array.from({ length: Math.min(steps, 201) }, (_, step) =>
      Number((from + ((to - from) * step) / Math.max(steps - 1, 1)).toPrecision(8)),
    );
    setAnswered(asked);
    run.start({ sweep: { scenario, sweep: { ...sweep, values } } });
  };
  const [started, busy] = [run.turn.value > 0, run.turn.value > 0 && run.state.value === 'busy'];
  return (
    <details class="panel group">
      <summary>Sweep a setting</summary>
      <div class="toolbar">
        <Choice
          label="Setting to sweep"
          field={setting}
          options={numbers.map(({ path, name }) => ({ value: path, name }))}
        />
        <Quantities label="Values" unit={unit} field={all.at('range')} parts={['from', 'to']} />
        <Choice label="Metric to plot" field={all.at('metric')} options={metrics} />
        <Quantity label="Steps" field={all.at('steps')} whole />
        <Quantity label="Runs at each step" field={all.at('seeds')} whole />
        <div class="buttons">
          <button type="button" class="primary" onClick={busy ? () => run.stop() : start}>
            {busy ? 'Stop the sweep' : 'Run the sweep'}
          </button>
          {busy && (
            <progress
              aria-label="Sweep"
              value={run.progress.value?.stage === 'Sweeping' ? run.progress.value.fraction : undefined}
            />
          )}
        </div>
      </div>
      <RunContext.Provider value={run}>
        <div class="group-body" data-stale={asked !== answered}>
          {started && asked !== answered && (
            <p class="hint" role="status">
              The settings have changed since this sweep. Run it again.
            </p>
          )}
          {run.failure.value && (
            <p class="fault" role="alert">
              {run.failure.value.message}
            </p>
          )}
          {started && <FigureView id="sweep" shape="full" />}
        </div>
      </RunContext.Provider>
    </details>
  );
}
