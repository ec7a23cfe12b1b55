// Changes that carry other settings along, so that they never lead into an error.

import type { Triple } from '../../lab/run.ts';
import {
  type ArrayName,
  defaultScenario,
  type Head,
  type Method,
  type Region,
  type Scenario,
  type Simulation,
  type Waveform,
} from '../../lab/types.ts';
import { isCap } from './sensors.ts';

const TEMPLATE_CENTER: Triple = [0, 12, 45];

function movedRegions(method: Method, move: (position: Triple) => Triple): Method {
  if (method.kind !== 'lcmv' || method.suppression.kind !== 'regions') return method;
  const moved = (region: Region): Region => {
    if (region.kind === 'half') return region;
    return region.kind === 'box'
      ? { ...region, min_mm: move(region.min_mm), max_mm: move(region.max_mm) }
      : { ...region, position_mm: move(region.position_mm) };
  };
  return { ...method, suppression: { ...method.suppression, regions: method.suppression.regions.map(moved) } };
}

/** A plain sphere sits at the origin, and the template 45 mm above it. */
export function withHead(scenario: Scenario, head: Head): Scenario {
  const { simulation, analysis } = scenario;
  const toSphere = head.kind === 'sphere';
  if (toSphere === (simulation.head.kind === 'sphere')) return { ...scenario, simulation: { ...simulation, head } };
  const move = (position: Triple): Triple =>
    position.map((value, axis) => value + (toSphere ? -1 : 1) * (TEMPLATE_CENTER[axis] ?? 0)) as Triple;
  const sources = simulation.sources.map((source) => ({
    ...source,
    position_mm: move(source.position_mm),
    patch_mm: null,
  }));
  const space = toSphere ? defaultScenario.analysis.space : ({ kind: 'brain', step_mm: 5 } as const);
  return {
    ...scenario,
    simulation: { ...simulation, head, sources },
    analysis: { ...analysis, head: null, space, method: movedRegions(analysis.method, move) },
  };
}

/** What only one modality has, or only one cap, is switched off. */
export function withSensors(scenario: Scenario, sensors: ArrayName): Scenario {
  const [simulation, analysis] = [
    { ...scenario.simulation, sensors },
    { ...scenario.analysis, reference: null },
  ];
  if (!isCap(sensors)) return { ...scenario, simulation, analysis };
  return {
    ...scenario,
    simulation: { ...simulation, interference: null, electrodes: undefined },
    analysis: { ...analysis, sss: null },
  };
}

export function withElectrodes(scenario: Scenario, electrodes: ArrayName | undefined): Scenario {
  const analysis = { ...scenario.analysis, reference: null, sss: electrodes ? null : scenario.analysis.sss };
  return { ...scenario, simulation: { ...scenario.simulation, electrodes }, analysis };
}

/** A rhythm that the average loses can only be seen in single trials. */
export function withWaveform(simulation: Simulation, index: number, waveform: Waveform): Simulation {
  const sources = simulation.sources.map((source, at) => (at === index ? { ...source, waveform } : source));
  const isFirst =
    waveform.kind === 'induced' && simulation.sources.every((source) => source.waveform.kind !== 'induced');
  return { ...simulation, sources, ...(isFirst && { keep_trials: true, trials: Math.max(simulation.trials, 30) }) };
}
