import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { type Field, items } from '../../controls/field.ts';
import type { Triple } from '../../lab/run.ts';
import type { Source } from '../../lab/types.ts';
import { FigureView } from '../../views/FigureView.tsx';
import { Handle } from '../../views/Handle.tsx';
import { type Pair, PlacementContext, snap } from '../../views/placement.ts';

/** Which head axes run across and up a slice. */
export type Axes = [0 | 1 | 2, 0 | 1 | 2];
export const PLANES: Record<string, Axes> = { axial: [0, 1], coronal: [0, 2], sagittal: [1, 2] };
/** More handles than this would hide the map. */
export const MOST_HANDLES = 8;
/** How far the turning handle is from its source, in pixels. */
const TIP_PX = 30;

export function inPlane(position: Field<Triple>, [across, up]: Axes): Field<Pair> {
  return position.as<Pair>(
    (point) => [point[across], point[up]],
    ([u, v], old) => old.with(across, u).with(up, v) as Triple,
  );
}

function TurnHandle({ source, axes, number }: SourceProps): JSX.Element | null {
  const placement = useContext(PlacementContext);
  const [u, v] = inPlane(source.at('position_mm'), axes).value;
  const heading = inPlane(source.at('orientation'), axes);
  const length = Math.hypot(...heading.value);
  if (!placement || length < 0.3 * Math.hypot(...source.value.orientation)) return null;
  const reach = (TIP_PX * placement.zoom * Math.abs(placement.x[1] - placement.x[0])) / placement.width;
  const tip = heading.as<Pair>(
    ([du, dv]) => [u + (du / length) * reach, v + (dv / length) * reach],
    ([tipU, tipV]) => {
      const angle = Math.atan2(tipV - v, tipU - u);
      return [snap(length * Math.cos(angle), 0.001), snap(length * Math.sin(angle), 0.001)];
    },
  );
  return <Handle kind="tip" label={`Turn source ${number}`} field={tip} />;
}

interface SourceProps {
  source: Field<Source>;
  axes: Axes;
  number: number;
}

export function SourceHandle(props: SourceProps): JSX.Element {
  const { source, axes, number } = props;
  return (
    <>
      {source.value.patch_mm === null && <TurnHandle {...props} />}
      <Handle
        kind="source"
        label={`Source ${number}`}
        badge={`${number}`}
        field={inPlane(source.at('position_mm'), axes)}
      />
    </>
  );
}

export function SourceHandles({ sources, axes }: { sources: Field<Source[]>; axes: Axes }): JSX.Element {
  const shown = items(sources).slice(0, MOST_HANDLES);
  return (
    <>
      {shown.map((source, index) => (
        <SourceHandle key={source.path} source={source} axes={axes} number={index + 1} />
      ))}
    </>
  );
}

export function Slices({
  prefix = '',
  suffix = '',
  crosshair,
  sources,
}: {
  prefix?: string;
  suffix?: string;
  crosshair: Field<Triple>;
  sources: Field<Source[]> | null;
}): JSX.Element {
  return (
    <>
      {Object.entries(PLANES).map(([id, axes]) => (
        <FigureView
          key={id}
          id={prefix + id + suffix}
          shape="square"
          onPick={([u, v]) => inPlane(crosshair, axes).set([snap(u, 1), snap(v, 1)])}
        >
          {sources && <SourceHandles sources={sources} axes={axes} />}
        </FigureView>
      ))}
    </>
  );
}
