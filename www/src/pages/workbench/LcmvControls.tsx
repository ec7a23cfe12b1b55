import type { JSX } from 'preact';
import { Control } from '../../controls/Control.tsx';
import { Choice, KindChoice, type Option, Optional, Toggle } from '../../controls/choices.tsx';
import { type Field, items, percent } from '../../controls/field.ts';
import { Quantity } from '../../controls/numbers.tsx';
import type { Method, Normalization, Orientation, Region, Suppression } from '../../lab/types.ts';
import { RegionControls } from './RegionControls.tsx';

export const NORMALIZATIONS: Option<Normalization>[] = [
  { value: 'unit_noise_gain', name: 'Unit noise gain' },
  { value: 'array_gain', name: 'Array gain' },
  { value: 'unit_gain', name: 'Unit gain' },
];

export const ORIENTATIONS: Option<Orientation>[] = [
  { value: 'scalar', name: 'Scalar: the best direction' },
  { value: 'vector', name: 'Vector: all directions' },
];

const SUPPRESSIONS: Option<Suppression>[] = [
  { name: 'None', value: { kind: 'none' } },
  { name: 'A point or a region', value: { kind: 'regions', regions: [{ kind: 'half', side: 'right' }], share: 0.95 } },
  { name: 'Automatic', value: { kind: 'auto', share: 0.95 } },
];

function Regions({ regions }: { regions: Field<Region[]> }): JSX.Element {
  const second: Region = { kind: 'half', side: 'left' };
  const paired = regions.as(
    (list) => list.length > 1,
    (wanted, old) => (wanted ? [...old, second] : old.slice(0, 1)),
  );
  return (
    <>
      <Control path={regions.path} />
      <div class="nested">
        {items(regions).map((region, index) => (
          <RegionControls key={region.path} label={`Region ${index + 1}`} region={region} />
        ))}
        <Toggle
          label="A second region"
          field={paired.named('paired')}
          hint="Each voxel then suppresses the farther of the two."
        />
      </div>
    </>
  );
}

export function SubspaceControls({ dimension }: { dimension: Field<number | null> }): JSX.Element {
  return (
    <Optional label="Choose the signal dimension" field={dimension} start={3} hint="Otherwise it is estimated.">
      {(chosen) => <Quantity label="Dimension" field={chosen} whole range={[1, 30]} />}
    </Optional>
  );
}

export function LcmvControls({ lcmv }: { lcmv: Field<Extract<Method, { kind: 'lcmv' }>> }): JSX.Element {
  const suppression = lcmv.at('suppression');
  const regions = suppression.when('regions');
  const share = regions?.at('share') ?? suppression.when('auto')?.at('share');
  return (
    <>
      <Quantity label="Regularisation" field={lcmv.at('reg')} step={0.01} range={[0, 1]} />
      <Choice label="Normalisation" field={lcmv.at('normalization')} options={NORMALIZATIONS} />
      <Choice label="Orientation" field={lcmv.at('orientation')} options={ORIENTATIONS} />
      <Optional label="Eigenspace projection" field={lcmv.at('eigenspace')} start={{ dimension: null }}>
        {(subspace) => <SubspaceControls dimension={subspace.at('dimension')} />}
      </Optional>
      <KindChoice label="Suppression" field={suppression} options={SUPPRESSIONS} />
      {regions && <Regions regions={regions.at('regions')} />}
      {share && <Quantity label="Share suppressed" field={percent(share)} unit="%" step={0.1} range={[50, 99.9]} />}
    </>
  );
}
