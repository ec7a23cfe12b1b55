import { effect, type ReadonlySignal, type Signal, signal, useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { isDark } from '../app/theme.ts';
import type { Figure } from '../lab/types.ts';
import { drawChart } from '../lab/wasm.ts';
import { scheduleDrawing } from './drawQueue.ts';
import type { Placement } from './placement.ts';

/** The size of the page's text at which a chart has its own size. */
const USUAL_FONT_PX = 15;

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** Keeps a canvas showing `figure`, through changes of size, theme and font size. */
export function useCanvas(
  figure: ReadonlySignal<Figure | undefined>,
): [RefObject<HTMLCanvasElement | null>, Signal<Placement | null>] {
  const canvas = useRef<HTMLCanvasElement>(null);
  const placement = useSignal<Placement | null>(null);
  useLayoutEffect(() => {
    const element = canvas.current;
    if (!element) return;
    // Asking for these forces a layout, so it is done only on a resize. A new font size always brings one.
    const measure = (): [width: number, height: number, zoom: number] => [
      element.clientWidth,
      element.clientHeight,
      Number.parseFloat(getComputedStyle(element).fontSize) / USUAL_FONT_PX,
    ];
    const size = signal<ReturnType<typeof measure> | null>(null);
    const observer = new ResizeObserver(() => {
      size.value = measure();
    });
    observer.observe(element);
    let drawn: { chart: Uint8Array; look: string } = { chart: new Uint8Array(), look: '' };
    const stop = effect(() => {
      const [chart, dark, known] = [figure.value?.chart, isDark.value, size.value];
      if (!chart) return;
      scheduleDrawing(element, () => {
        const [width, height, zoom] = known ?? measure();
        // Plotters has whole pixels only; at least two to a CSS pixel keep curves smooth.
        const scale = Math.min(Math.max(devicePixelRatio, 2), 3);
        const look = [width, height, scale, zoom, dark].join();
        if (width === 0 || height === 0 || (look === drawn.look && sameBytes(chart, drawn.chart))) return;
        if (look !== drawn.look) [element.width, element.height] = [width * scale, height * scale];
        const placed: Placement = { ...drawChart(element, chart, dark, scale * zoom), zoom };
        for (const side of ['left', 'top', 'width', 'height'] as const) placed[side] *= zoom;
        // An equal placement would render the handles again for nothing.
        if (JSON.stringify(placed) !== JSON.stringify(placement.peek())) placement.value = placed;
        drawn = { chart, look };
      });
    });
    return () => {
      stop();
      observer.disconnect();
    };
  }, [figure, placement]);
  return [canvas, placement];
}
