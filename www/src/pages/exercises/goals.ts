// An exercise's goals in words.

import type { Scenario } from '../../lab/types.ts';
import { formatNumber } from '../../views/Metric.tsx';
import { methodNames } from '../workbench/methods.ts';
import { describeMetric, lostSource } from '../workbench/metrics.ts';
import { type Goal, isMet, type Numbers } from './exercise.ts';

export interface Standing {
  metric: string;
  /** Such as "Localisation error at most 5 mm". */
  wanted: string;
  /** The number as it is now, with its unit. */
  now: string;
  met: boolean;
}

/** One for each metric: a lower and an upper bound read as one goal. */
export function standings(goals: Goal[], numbers: Numbers, { analysis }: Scenario): Standing[] {
  const standing = (metric: string): Standing => {
    const ofMetric = goals.filter((goal) => goal.metric === metric).sort((a, b) => a.value - b.value);
    const { name, unit = '', digits = 1 } = describeMetric(metric, methodNames(analysis));
    const isBand = ofMetric.length === 2 && ofMetric[0]?.is === 'at least' && ofMetric[1]?.is === 'at most';
    const bounds = isBand
      ? `from ${ofMetric[0]?.value} to ${ofMetric[1]?.value}`
      : ofMetric.map(({ is, value }) => `${is} ${value}`).join(' and ');
    const found = numbers[metric];
    const meets = (value: number | undefined): boolean => ofMetric.every((goal) => isMet(goal, { [metric]: value }));
    // A number that misses must not be rounded onto its bound.
    const enough = [0, 1, 2].find((more) => meets(Number(found?.toFixed(digits + more))) === meets(found)) ?? 3;
    return {
      metric,
      wanted: `${name} ${bounds}${unit && ` ${unit}`}`,
      now:
        typeof found === 'number'
          ? lostSource(metric, found) || formatNumber(found, digits + enough, unit)
          : 'not measured',
      met: meets(found),
    };
  };
  return [...new Set(goals.map(({ metric }) => metric))].map(standing);
}

export const inWords = ({ wanted, now, met }: Standing): string => `${met ? 'Met' : 'Not yet'}: ${wanted} (now ${now})`;
