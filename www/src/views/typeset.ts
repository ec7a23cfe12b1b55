import katex from 'katex';
import 'katex/dist/katex.min.css';

export function typeset(tex: string, element: HTMLElement): void {
  katex.render(tex, element, { displayMode: true, throwOnError: false });
}
