import type { JSX } from 'preact';
import { about } from '../../controls/about.ts';
import { KindChoice, type Option, Optional } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantities } from '../../controls/numbers.tsx';
import type { Triple } from '../../lab/run.ts';
import { defaultTissues, type Head, type Layers } from '../../lab/types.ts';

type ShapedHead = Extract<Head, { conductivities_s_m: Triple }>;

export const DIGITISED: Head = { kind: 'digitised_sphere' } as Head;
const FOUR_SHELLS: Layers = { radii_mm: [81.9, 83.72, 88.27, 91], conductivities_s_m: [0.33, 1, 0.004, 0.33] };

export function ConductivityControls({ conductivities }: { conductivities: Field<Triple> }): JSX.Element {
  return (
    <Quantities {...about('conductivities_s_m')} field={conductivities} parts={['brain', 'skull', 'scalp']} stacked />
  );
}

function ShellControls({ shells }: { shells: Field<Layers> }): JSX.Element {
  const parts = shells.value.radii_mm.length === 4 ? ['brain', 'fluid', 'skull', 'scalp'] : ['1', '2', '3'];
  return (
    <>
      <Quantities {...about('radii_mm')} field={shells.at('radii_mm')} parts={parts} stacked />
      <Quantities {...about('conductivities_s_m')} field={shells.at('conductivities_s_m')} parts={parts} stacked />
    </>
  );
}

interface Props {
  label: string;
  head: Field<Head>;
  isMeg: boolean;
  /** Where a plain sphere starts. */
  center: Triple;
  /** Why the heads with a real shape cannot be chosen now. */
  noAnatomy?: string | false;
  isRecorded?: boolean;
}

export function HeadControls({ label, head, isMeg, center, noAnatomy, isRecorded }: Props): JSX.Element {
  const shaped = 'conductivities_s_m' in head.value ? (head as Field<ShapedHead>).at('conductivities_s_m') : undefined;
  const tissues = { conductivities_s_m: shaped?.value ?? defaultTissues.conductivities_s_m };
  const plain: Head = { kind: 'sphere', origin_mm: center, shells: null };
  const heads: Option<Head>[] = [
    ...(isRecorded ? [{ name: 'Sphere in the digitised head', value: DIGITISED }] : []),
    { name: 'Plain sphere', value: plain },
    { name: 'Real head: one sphere', value: { kind: 'fitted_sphere', ...tissues }, unavailable: noAnatomy },
    {
      name: 'Real head: overlapping spheres',
      value: { kind: 'overlapping_spheres', ...tissues },
      unavailable: noAnatomy,
    },
    { name: 'Real head: boundary elements', value: { kind: 'boundary_elements', ...tissues }, unavailable: noAnatomy },
  ];
  // Moving the digitised sphere makes it a plain one.
  const sphere = head
    .as(
      (held) => (held.kind === DIGITISED.kind ? plain : held),
      (moved) => moved,
    )
    .when('sphere');
  return (
    <>
      <KindChoice label={label} field={head} options={heads} />
      {sphere && <Quantities {...about('head.origin_mm')} field={sphere.at('origin_mm')} />}
      {sphere && !isMeg && (
        <Optional label="Edit the shells" field={sphere.at('shells')} start={FOUR_SHELLS}>
          {(shells) => <ShellControls shells={shells} />}
        </Optional>
      )}
      {shaped && !isMeg && <ConductivityControls conductivities={shaped} />}
    </>
  );
}
