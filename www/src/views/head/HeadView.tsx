import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { download } from '../../app/download.ts';
import { lab } from '../../lab/client.ts';
import type { Triple } from '../../lab/run.ts';
import type { Meshes, Scene } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { scheduleDrawing, whileLoading } from '../drawQueue.ts';
import { EXPORTS } from '../exportFigure.ts';
import { FigureFrame, FigureView, nearestTarget } from '../FigureView.tsx';
import { snap } from '../placement.ts';
import type { HeadStage } from './stage.ts';

const TURNS: Record<string, [number, number]> = {
  ArrowLeft: [0.2, 0],
  ArrowRight: [-0.2, 0],
  ArrowUp: [0, -0.2],
  ArrowDown: [0, 0.2],
};
/** A pointer that moves less than this between down and up has clicked, in pixels. */
const CLICK_PX = 5;

let meshes: Promise<Meshes | null> | undefined;

interface Props {
  id: string;
  inflated: boolean;
  /** Hears where on the cortex a click was. */
  onPlace: (position: Triple) => void;
}

function ColorBar({ scene }: { scene: Scene }): JSX.Element {
  const ramp = scene.ramp.map((color) => `rgb(${color.join(' ')})`).join();
  const [low, high] = scene.range.map((value) => Number(value.toPrecision(2)));
  return (
    <div class="color-bar">
      <span>{low}</span>
      <i style={{ background: `linear-gradient(90deg, ${ramp})` }} />
      <span>{high}</span>
      <span>{scene.label}</span>
    </div>
  );
}

/** The flat views of the cortex. */
export function CortexFigure({ id, onPlace }: Omit<Props, 'inflated'>): JSX.Element {
  return (
    <FigureView
      id={id}
      shape="square"
      onPick={(at, figure) => onPlace(nearestTarget(figure, at)?.position_mm ?? [0, 0, 0])}
    />
  );
}

/** The head in 3-D, or without WebGL the flat views of the same figure. */
export function HeadView({ id, inflated, onPlace }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pressed = useRef([0, 0]);
  const stage = useSignal<HeadStage | 'unavailable' | null>(null);
  const [surroundings, viewpoint] = [useSignal(true), useSignal('the left')];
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
      built.onTurn(() => {
        viewpoint.value = built.viewpoint();
      });
      new ResizeObserver(() => built.draw()).observe(element);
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
    if (ready && scene)
      scheduleDrawing(ready, () => ready.show(scene, { inflated, surroundings: surroundings.peek() }));
  }, [ready, scene, inflated, surroundings.value]);
  useEffect(() => () => ready?.dispose(), [ready]);

  if (stage.value === 'unavailable') return <CortexFigure id={id} onPlace={onPlace} />;
  const click = (event: PointerEvent): void => {
    const [box, [x = 0, y = 0]] = [canvas.current?.getBoundingClientRect(), pressed.current];
    if (!box || Math.hypot(event.clientX - x, event.clientY - y) > CLICK_PX) return;
    const position = ready?.pick((event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height);
    if (position) onPlace(position.map((value) => snap(value, 0.1)) as Triple);
  };
  const press = (event: KeyboardEvent): void => {
    const [turn, position] = [TURNS[event.key], event.key === 'Enter' && ready?.pick(0.5, 0.5)];
    if (turn) event.preventDefault();
    if (turn) ready?.turn(...turn);
    if (position) onPlace(position.map((value) => snap(value, 0.1)) as Triple);
  };
  const exports = {
    ...EXPORTS,
    '3-D PNG': () => canvas.current?.toBlob((blob) => blob && download(`${id}-3d.png`, blob, 'image/png')),
  };
  return (
    <FigureFrame id={id} shape="square" exports={exports}>
      <canvas
        ref={canvas}
        class="turnable"
        tabIndex={0}
        role="img"
        aria-label="The head in 3-D. Arrow keys turn it; Enter picks the middle."
        onPointerDown={(event) => {
          pressed.current = [event.clientX, event.clientY];
        }}
        onPointerUp={click}
        onKeyDown={press}
      />
      <div class="over-head">
        <span>From {viewpoint.value}</span>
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
      {scene && <ColorBar scene={scene} />}
    </FigureFrame>
  );
}
