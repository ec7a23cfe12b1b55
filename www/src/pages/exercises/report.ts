// A student's report: one HTML file that needs nothing else. It is built as elements, so all text stays text.

import { download } from '../../app/download.ts';
import type { Figure } from '../../lab/types.ts';
import { figureCanvas } from '../../views/exportFigure.ts';
import { type Exercise, editionOf, isRight } from './exercise.ts';
import type { Attempt } from './progress.ts';
import { asHeld, REPORT_META, REPORT_VERSION } from './reportFile.ts';

const STYLE = `body { font: 16px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; color: #1a2230 }
p { white-space: pre-wrap; overflow-wrap: anywhere } blockquote { margin: 0; padding-left: 1rem; border-left: 3px solid #00659f; white-space: pre-wrap }
figure { display: inline-block; width: 29rem; max-width: 100%; margin: 0.5rem; vertical-align: top; break-inside: avoid } img { width: 100% } figcaption { font-size: 0.85rem }`;

/** All that a result can be computed from. It holds no result. */
export interface HandedIn {
  version: number;
  student: string;
  saved: string;
  /** The id of a built-in one, or a lecturer's whole. */
  exercise: string | Exercise;
  /** Of a built-in one. */
  edition?: string;
  attempt: Attempt;
}

interface Contents {
  exercise: Exercise;
  /** Its id, if it is built in. */
  builtIn?: string;
  attempt: Attempt;
  student: string;
  changes: string[];
  /** Each goal and how it stands, in words. */
  goals: string[];
  figures: Figure[];
  links: Record<string, string>;
}

const forFileName = (words: string): string =>
  [...words.toLowerCase().replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')].slice(0, 40).join('').replace(/^-|-$/g, '') ||
  'unnamed';

/** Empty where there is nothing to mark it against. */
export function verdictOn(exercise: Exercise, prediction: string): string {
  const right = isRight(exercise, prediction);
  if (right === null) return '';
  const reason = exercise.reasons[exercise.options.indexOf(prediction)] ?? '';
  return right
    ? 'The prediction was right.'
    : `The prediction was wrong. ${reason && `${reason} `}The answer: ${exercise.options[0]}`;
}

export function saveReport({ exercise, builtIn, attempt, student, changes, goals, figures, links }: Contents): void {
  const page = document.implementation.createHTMLDocument(`${student}: ${exercise.title}`);
  const add = <K extends keyof HTMLElementTagNameMap>(
    tag: K,
    text = '',
    parent: Element = page.body,
  ): HTMLElementTagNameMap[K] => parent.appendChild(Object.assign(page.createElement(tag), { textContent: text }));
  const section = (heading: string, question: string, answer: string, after = ''): void => {
    add('h2', heading);
    add('p', question);
    add('blockquote', answer || 'No answer.');
    if (after) add('p', after);
  };
  const now = new Date();
  const handedIn: HandedIn = {
    version: REPORT_VERSION,
    student,
    saved: now.toISOString(),
    exercise: builtIn ?? exercise,
    edition: builtIn && editionOf(exercise),
    attempt,
  };
  page.documentElement.lang = 'en';
  page.head.prepend(page.createElement('meta'));
  page.head.firstElementChild?.setAttribute('charset', 'utf-8');
  Object.assign(add('meta', '', page.head), { name: 'viewport', content: 'width=device-width, initial-scale=1' });

  Object.assign(add('meta', '', page.head), {
    name: REPORT_META,
    content: asHeld(handedIn),
  });

  add('h1', exercise.title);
  const facts = [
    student,
    attempt.group > 0 && `group ${attempt.group}`,
    now.toLocaleString(),
    `hints used: ${attempt.hintsSeen}`,
  ];
  add('p', facts.filter(Boolean).join(' · '));
  section('Predict', exercise.predict, attempt.prediction, verdictOn(exercise, attempt.prediction));
  section('Try', exercise.task, changes.join('\n') || 'Nothing was changed.', goals.join('\n'));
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
  download(`${forFileName(student)}_${forFileName(exercise.title)}.html`, `<!doctype html>\n${html}`, 'text/html');
}
