import type { JSX } from 'preact';
import { Control } from '../../controls/Control.tsx';
import { KindChoice, type Option, Optional, Toggle } from '../../controls/choices.tsx';
import { type Field, items, percent } from '../../controls/field.ts';
import { Quantity } from '../../controls/numbers.tsx';
import { SettingControl } from '../../controls/SettingControl.tsx';
import type { Method, Region, Suppression } from '../../lab/types.ts';
import { settingOf } from './methods.ts';
import { RegionControls } from './RegionControls.tsx';

/** The settings that have their controls here, because they come and go with others. */
export const LCMV_PARTS = /^(eigenspace|suppression)\./;

const SUPPRESSIONS: Option<Suppression>[] = [
  { name: 'None', value: { kind: 'none' } },
  { name: 'A point or a region', value: { kind: 'regions', regions: [{ kind: 'half', side: 'right' }], share: 0.95 } },
  { name: 'Automatic', value: { kind: 'auto', share: 0.95, refine: true } },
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

export function LcmvControls({ lcmv }: { lcmv: Field<Extract<Method, { kind: 'lcmv' }>> }): JSX.Element {
  const suppression = lcmv.at('suppression');
  const regions = suppression.when('regions');
  const automatic = suppression.when('auto');
  const share = regions?.at('share') ?? automatic?.at('share');
  return (
    <>
      <Optional label="Eigenspace projection" field={lcmv.at('eigenspace')} start={{ dimension: null }}>
        {(subspace) => (
          <SettingControl setting={settingOf('lcmv', 'eigenspace.dimension')} field={subspace.at('dimension')} />
        )}
      </Optional>
      <KindChoice label="Suppression" field={suppression} options={SUPPRESSIONS} />
      {regions && <Regions regions={regions.at('regions')} />}
      {automatic && <Toggle label="Refine the nulls off the grid" field={automatic.at('refine')} />}
      {share && (
        <Quantity
          label={settingOf('lcmv', 'suppression.share').label}
          field={percent(share)}
          unit="%"
          step={0.1}
          range={[50, 99.9]}
        />
      )}
    </>
  );
}
