import { chartCsv, chartSvg } from '../../wasm/dipolab.js';
import { download } from '../app/download.ts';
import { complain } from '../app/notice.ts';
import type { Figure } from '../lab/types.ts';
import { drawChart, loadWasm } from '../lab/wasm.ts';

const heading = ({ title, subject }: Figure): string => `${title}\n${subject}`;

/** On white, with its title, at print resolution. */
export function figureCanvas(figure: Figure, scale = 3): HTMLCanvasElement {
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [640 * scale, 460 * scale];
  drawChart(canvas, figure.chart, false, scale, heading(figure));
  return canvas;
}

/** The landing module can only draw, so these formats wait for the whole one. */
function saveText(name: string, type: string, write: () => string): void {
  loadWasm()
    .then(() => download(name, write(), type))
    .catch(complain);
}

export const EXPORTS: Record<string, (figure: Figure) => void> = {
  PNG: (figure) => figureCanvas(figure).toBlob((blob) => blob && download(`${figure.id}.png`, blob, 'image/png')),
  SVG: (figure) => saveText(`${figure.id}.svg`, 'image/svg+xml', () => chartSvg(figure.chart, heading(figure))),
  CSV: (figure) => saveText(`${figure.id}.csv`, 'text/csv', () => chartCsv(figure.chart)),
};
