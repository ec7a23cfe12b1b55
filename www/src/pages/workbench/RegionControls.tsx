import type { JSX } from 'preact';
import { about } from '../../controls/about.ts';
import { Choice, KindChoice, type Option } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import type { Triple } from '../../lab/run.ts';
import type { Region, Side } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';

const SIDES: Option<Side>[] = (['left', 'right', 'front', 'back', 'top', 'bottom'] as const).map((value) => ({
  value,
  name: `The ${value} half`,
}));

/** A new region starts at the crosshair. */
export function RegionControls({ label, region }: { label: string; region: Field<Region> }): JSX.Element {
  const here = useRun().positions.value.crosshair ?? [0, 0, 40];
  const shifted = (by: number): Triple => [here[0] + by, here[1] + by, here[2] + by];
  const shapes: Option<Region>[] = [
    { name: 'Point', value: { kind: 'point', position_mm: here } },
    { name: 'Ball', value: { kind: 'ball', position_mm: here, radius_mm: 15 } },
    { name: 'Box', value: { kind: 'box', min_mm: shifted(-15), max_mm: shifted(15) } },
    { name: 'Half of the head', value: { kind: 'half', side: 'right' } },
  ];
  const [ball, box, half] = [region.when('ball'), region.when('box'), region.when('half')];
  const position = region.when('point')?.at('position_mm') ?? ball?.at('position_mm');
  return (
    <>
      <KindChoice label={label} field={region} options={shapes} />
      {position && <Quantities {...about('position_mm')} field={position} />}
      {ball && <Quantity {...about('radius_mm')} field={ball.at('radius_mm')} />}
      {box && <Quantities {...about('min_mm')} field={box.at('min_mm')} />}
      {box && <Quantities {...about('max_mm')} field={box.at('max_mm')} />}
      {half && <Choice label="Side" field={half.at('side')} options={SIDES} />}
    </>
  );
}
