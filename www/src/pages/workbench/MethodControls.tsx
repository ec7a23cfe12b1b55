import type { JSX } from 'preact';
import { Choice, type Option, Optional, Toggle } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import {
  type Analysis,
  defaultLcmv,
  defaultMinimumNorm,
  type Method,
  type MinimumNorm,
  type Search,
  similarityPrior,
} from '../../lab/types.ts';
import type { Pair } from '../../views/placement.ts';
import { LcmvControls, SubspaceControls } from './LcmvControls.tsx';
import { RegionControls } from './RegionControls.tsx';

const distributed = (changes: Partial<MinimumNorm>): Method => ({
  kind: 'minimum_norm',
  ...defaultMinimumNorm,
  ...changes,
});

/** Each method by name, as it starts. `span` is the recording's. */
export function methods([from, to]: Pair): Record<string, Method> {
  const control_ms: Pair = [Math.floor(from), from < 0 ? 0 : Math.round(from + (to - from) / 8)];
  return {
    'LCMV beamformer': { kind: 'lcmv', ...defaultLcmv },
    'Maximum contrast': { kind: 'max_contrast', control_ms, reg: 0.003 },
    MUSIC: { kind: 'music', dimension: null },
    'Dipole scan': { kind: 'dipole' },
    'ICA and dipole fits': { kind: 'ica', dimension: null },
    'Minimum norm': distributed({}),
    'Weighted minimum norm': distributed({ prior: { kind: 'weighted' } }),
    'Wiener, similarity prior': distributed({ prior: similarityPrior }),
    'Wiener, distance prior': distributed({ prior: { kind: 'distance', reach_mm: 35 } }),
    LORETA: distributed({ prior: { kind: 'smooth' }, reg: 0.01 }),
    dSPM: distributed({ standardization: 'dspm' }),
    sLORETA: distributed({ standardization: 'sloreta' }),
    eLORETA: distributed({ standardization: 'eloreta' }),
  };
}

export function methodName(method: Method): string {
  const family = (own: Method): string =>
    own.kind !== 'minimum_norm' ? own.kind : own.standardization === 'none' ? own.prior.kind : own.standardization;
  return Object.entries(methods([0, 1])).find(([, own]) => family(own) === family(method))?.[0] ?? method.kind;
}

/** Whether a coarse-to-fine search can stand in for the whole scan. */
export function scansPointByPoint(method: Method): boolean {
  return (
    method.kind !== 'minimum_norm' &&
    method.kind !== 'ica' &&
    !(method.kind === 'lcmv' && method.suppression.kind === 'auto')
  );
}

/** One that the analysis does not have yet, and can run. */
export function anotherMethod({ method, compare_with, search }: Analysis, span: Pair): Method {
  const [all, taken] = [methods(span), [method, ...compare_with].map(methodName)];
  const fresh = ['sLORETA', 'Dipole scan', 'MUSIC', 'LCMV beamformer']
    .filter((name) => !taken.includes(name))
    .flatMap((name) => all[name] ?? []);
  return fresh.find((own) => !search || scansPointByPoint(own)) ?? method;
}

export function SearchControls({ search }: { search: Field<Search> }): JSX.Element {
  return (
    <>
      <Quantity label="Levels" field={search.at('levels')} whole range={[1, 5]} />
      <Quantity label="Points kept" field={search.at('keep')} whole range={[1, 200]} />
      <Optional label="Only in a region" field={search.at('region')} start={{ kind: 'half', side: 'back' }}>
        {(region) => <RegionControls label="Region to search" region={region} />}
      </Optional>
    </>
  );
}

function DistributedControls({ method }: { method: Field<Extract<Method, { kind: 'minimum_norm' }>> }): JSX.Element {
  const prior = method.at('prior');
  const reach = prior.when('similarity')?.at('reach_mm') ?? prior.when('distance')?.at('reach_mm');
  return (
    <>
      <Quantity label="Regularisation" field={method.at('reg')} step={0.01} />
      {reach && <Quantity label="Reach of the prior" field={reach} unit="mm" step={5} />}
      <Toggle label="Mean magnitude" field={method.at('magnitude')} hint="Otherwise the mean square." />
    </>
  );
}

interface Props {
  label?: string;
  method: Field<Method>;
  span: Pair;
  /** Whether a coarse-to-fine search is on. */
  searching?: boolean;
}

export function MethodControls({ label = 'Method', method, span, searching }: Props): JSX.Element {
  const all = methods(span);
  const options: Option<string>[] = Object.entries(all).map(([name, own]) => ({
    name,
    value: name,
    unavailable: searching && !scansPointByPoint(own) && 'not with a search',
  }));
  const [lcmv, contrast, minimumNorm] = [method.when('lcmv'), method.when('max_contrast'), method.when('minimum_norm')];
  const dimension = method.when('music')?.at('dimension') ?? method.when('ica')?.at('dimension');
  return (
    <>
      <Choice
        label={label}
        field={method.named('kind').as(methodName, (name, old) => all[name] ?? old)}
        options={options}
      />
      {lcmv && <LcmvControls lcmv={lcmv} />}
      {dimension && <SubspaceControls dimension={dimension} />}
      {minimumNorm && <DistributedControls method={minimumNorm} />}
      {contrast && (
        <Quantities
          label="Control window"
          field={contrast.at('control_ms')}
          parts={['from', 'to']}
          unit="ms"
          step={10}
          hint="The active one is the window under Times."
        />
      )}
      {contrast && <Quantity label="Regularisation" field={contrast.at('reg')} step={0.001} />}
    </>
  );
}
