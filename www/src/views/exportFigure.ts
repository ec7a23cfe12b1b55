import { chartCsv, chartSvg, drawChart } from '../../wasm/dipolab.js';
import { download } from '../app/download.ts';
import type { Figure } from '../lab/types.ts';

/** On white, with its title, at print resolution. */
export function figureCanvas(figure: Figure, scale = 3): HTMLCanvasElement {
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [640 * scale, 460 * scale];
  drawChart(canvas, figure.chart, false, scale, figure.title);
  return canvas;
}

export const EXPORTS: Record<string, (figure: Figure) => void> = {
  PNG: (figure) => figureCanvas(figure).toBlob((blob) => blob && download(`${figure.id}.png`, blob, 'image/png')),
  SVG: (figure) => download(`${figure.id}.svg`, chartSvg(figure.chart, figure.title), 'image/svg+xml'),
  CSV: (figure) => download(`${figure.id}.csv`, chartCsv(figure.chart), 'text/csv'),
};
