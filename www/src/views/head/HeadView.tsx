import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { download } from '../../app/download.ts';
import type { Field } from '../../controls/field.ts';
import { lab } from '../../lab/client.ts';
import type { Triple } from '../../lab/run.ts';
import type { Meshes } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { whileLoading } from '../drawQueue.ts';
import { EXPORTS } from '../exportFigure.ts';
import { FigureFrame, FigureView, nearestTarget } from '../FigureView.tsx';
import { type Pair, tenths } from '../placement.ts';
import type { HeadStage } from './stage.ts';
import { Grip, Ramp, Turnable } from './Turnable.tsx';

let meshes: Promise<Meshes | null> | undefined;

interface Props {
  id: string;
  inflated: boolean;
  /** Hears where on the cortex a click was. */
  onPlace: (position: Triple) => void;
  /** The places of the sources that can be dragged over the cortex. */
  sources?: Field<Triple>[];
}

/** The flat views of the cortex. */
export function CortexFigure({ id, onPlace }: Pick<Props, 'id' | 'onPlace'>): JSX.Element {
  return (
    <FigureView
      id={id}
      shape="square"
      onPick={(at, figure) => onPlace(tenths(nearestTarget(figure, at)?.position_mm ?? [0, 0, 0]))}
    />
  );
}

/** The head in 3-D, or without WebGL the flat views of the same figure. */
export function HeadView({ id, inflated, onPlace, sources = [] }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const stage = useSignal<HeadStage | 'unavailable' | null>(null);
  const [surroundings, viewpoint] = [useSignal(true), useSignal({ words: '' })];
  const scene = useRun().figure(id).value?.scene;
  const wanted = Boolean(scene);

  useLayoutEffect(() => {
    const element = canvas.current;
    if (!wanted || !element || stage.peek()) return;
    meshes ??= lab.ask({ meshes: {} }).then((report) => report.meshes);
    const build = async (): Promise<void> => {
      const [{ HeadStage }, surfaces] = await Promise.all([import('./stage.ts'), meshes]);
      if (!surfaces || !element.isConnected) return;
      const built = new HeadStage(element, surfaces);
      // A new object each time, since the handles move with the view even where its words stay.
      built.viewer.onChange = () => {
        viewpoint.value = { words: `From ${built.viewer.viewpoint()}` };
      };
      stage.value = built;
    };
    whileLoading(
      build().catch(() => {
        [meshes, stage.value] = [undefined, 'unavailable'];
      }),
    );
  }, [wanted]);
  const ready = typeof stage.value === 'object' ? stage.value : null;
  useLayoutEffect(() => {
    const isHeld = Boolean(canvas.current?.parentElement?.matches(':active'));
    if (scene) ready?.show(scene, { inflated, surroundings: surroundings.peek() }, isHeld);
  }, [ready, scene, inflated, surroundings.value]);
  useEffect(() => () => ready?.viewer.dispose(), [ready]);

  if (stage.value === 'unavailable') return <CortexFigure id={id} onPlace={onPlace} />;
  const pick = (at: Pair): void => {
    const position = ready?.pick(at);
    if (position) onPlace(tenths(position));
  };
  const exports = {
    ...EXPORTS,
    '3-D PNG': () => canvas.current?.toBlob((blob) => blob && download(`${id}-3d.png`, blob, 'image/png')),
  };
  return (
    <FigureFrame id={id} shape="square" exports={exports} legend={scene && <Ramp bar={scene.color_bar} />}>
      <Turnable canvas={canvas} viewer={ready?.viewer} onPick={pick} />
      <div class="over-head">
        <span>{viewpoint.value.words}</span>
        {!inflated && (
          <label class="toggle">
            <input
              type="checkbox"
              checked={surroundings.value}
              onChange={(event) => {
                surroundings.value = event.currentTarget.checked;
              }}
            />
            Scalp and sensors
          </label>
        )}
      </div>
      {ready &&
        !inflated &&
        sources.map(
          (source, index) =>
            source.isFree &&
            !ready.viewer.isBehind(source.value) && (
              <Grip
                key={source.path}
                kind="source"
                label={`Source ${index + 1} on the cortex`}
                badge={`${index + 1}`}
                at={ready.viewer.project(source.value)}
                onMove={(to) => source.set(tenths(ready.slide(to)))}
              />
            ),
        )}
    </FigureFrame>
  );
}
