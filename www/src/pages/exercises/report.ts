// A student's report: one HTML file that needs nothing else. It is built as elements, so all text stays text.

import { download } from '../../app/download.ts';
import type { Figure } from '../../lab/types.ts';
import { figureCanvas } from '../../views/exportFigure.ts';
import type { Exercise } from './exercise.ts';
import type { Attempt } from './progress.ts';

const STYLE = `body { font: 16px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; color: #1a2230 }
p { white-space: pre-wrap; overflow-wrap: anywhere } blockquote { margin: 0; padding-left: 1rem; border-left: 3px solid #00659f; white-space: pre-wrap }
figure { display: inline-block; width: 29rem; max-width: 100%; margin: 0.5rem; vertical-align: top; break-inside: avoid } img { width: 100% } figcaption { font-size: 0.85rem }`;

interface Contents {
  exercise: Exercise;
  attempt: Attempt;
  student: string;
  /** Each goal and how it stands, in words. */
  goals: string[];
  figures: Figure[];
  links: Record<string, string>;
}

export function saveReport({ exercise, attempt, student, goals, figures, links }: Contents): void {
  const page = document.implementation.createHTMLDocument(`${exercise.title}: report`);
  const add = <K extends keyof HTMLElementTagNameMap>(
    tag: K,
    text = '',
    parent: Element = page.body,
  ): HTMLElementTagNameMap[K] => parent.appendChild(Object.assign(page.createElement(tag), { textContent: text }));
  const section = (heading: string, question: string, answer: string): void => {
    add('h2', heading);
    add('p', question);
    add('blockquote', answer || 'No answer.');
  };
  page.documentElement.lang = 'en';
  page.head.prepend(page.createElement('meta'));
  page.head.firstElementChild?.setAttribute('charset', 'utf-8');

  add('h1', exercise.title);
  add('p', [student, new Date().toLocaleString(), `hints used: ${attempt.hintsSeen}`].filter(Boolean).join(' · '));
  section('Predict', exercise.predict, attempt.prediction);
  section('Try', exercise.task, goals.join('\n'));
  section('Explain', exercise.explain, attempt.explanation);
  add('h2', 'Figures');
  for (const figure of figures) {
    const frame = add('figure');
    Object.assign(add('img', '', frame), { src: figureCanvas(figure, 2).toDataURL(), alt: figure.title });
    add('figcaption', figure.summary, frame);
  }
  for (const [name, href] of Object.entries(links)) add('a', name, add('p')).href = href;
  // Added as text: this page's own security policy would object to a style element.
  const html = page.documentElement.outerHTML.replace('</head>', `<style>${STYLE}</style></head>`);
  download('dipolab-report.html', `<!doctype html>\n${html}`, 'text/html');
}
