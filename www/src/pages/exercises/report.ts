// A student's report: one HTML file that needs nothing else. It is built as elements, so all text stays text.

import { addressOf } from '../../app/address.ts';
import { download } from '../../app/download.ts';
import { makeLink } from '../../app/links.ts';
import { figureCanvas } from '../../views/exportFigure.ts';
import { withKnobs } from '../live/setup.ts';
import { linkToWorkbench } from '../workbench/link.ts';
import { answerOf, resultOf } from './answer.ts';
import type { Attempt } from './attempt.ts';
import { controlChanges, knobChanges } from './changes.ts';
import { type Exercise, editionOf, isRight, type Listed } from './exercise.ts';
import { inWords, standings } from './goals.ts';
import { brokenLocks } from './locks.ts';
import { student as own } from './progress.ts';
import { asHeld, REPORT_META, REPORT_VERSION } from './reportFile.ts';
import { studentRules } from './rules.ts';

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
  /** Not true of settings from the first release's page, which could reset a locked one. */
  locksHeld: boolean;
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

/** The truth in the workbench would give the answer away, so that link waits until the student has finished. */
function linksOf({ id, ...exercise }: Listed, isBuiltIn: boolean, attempt: Attempt): Record<string, string> {
  const preview = { preview: String(attempt.group) };
  const { settings, values } = answerOf(exercise, attempt.group, attempt);
  const onBench = { ...withKnobs(settings, exercise.knobs, values), files: exercise.files };
  return {
    'The exercise': isBuiltIn
      ? addressOf(`/exercises/${id}`, preview)
      : makeLink('/exercises/shared', exercise, preview),
    ...(attempt.compared && { 'These settings in the workbench': linkToWorkbench(onBench) }),
  };
}

/** Of the settings in `attempt`, which need not be those on show. */
export async function saveReport(exercise: Listed, isBuiltIn: boolean, attempt: Attempt): Promise<void> {
  const [student, answer] = [own.peek().name.trim(), answerOf(exercise, attempt.group, attempt)];
  const run = await resultOf(exercise, answer);
  const { scenario } = answer.settings;
  const changes = [...knobChanges(exercise.knobs, answer.values), ...controlChanges(answer.start.scenario, scenario)];
  const goals = standings(exercise.goals, run.numbers, scenario).map(inWords);
  const figures = run.allFigures().filter(({ id }) => exercise.figures.length === 0 || exercise.figures.includes(id));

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
    exercise: isBuiltIn ? exercise.id : exercise,
    edition: isBuiltIn ? editionOf(exercise) : undefined,
    attempt,
    locksHeld: brokenLocks(answer.start.scenario, scenario, studentRules(exercise)).length === 0,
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
  section(
    'Predict',
    exercise.predict,
    attempt.prediction,
    attempt.compared ? verdictOn(exercise, attempt.prediction) : '',
  );
  section('Try', exercise.task, changes.join('\n') || 'Nothing was changed.', goals.join('\n'));
  section('Explain', exercise.explain, attempt.explanation);
  add('h2', 'Figures');
  for (const figure of figures) {
    const frame = add('figure');
    Object.assign(add('img', '', frame), { src: figureCanvas(figure, 2).toDataURL(), alt: figure.title });
    add('figcaption', figure.summary, frame);
  }
  for (const [name, href] of Object.entries(linksOf(exercise, isBuiltIn, attempt)))
    add('a', name, add('p')).href = href;
  // Added as text: this page's own security policy would object to a style element.
  const html = page.documentElement.outerHTML.replace('</head>', `<style>${STYLE}</style></head>`);
  download(`${forFileName(student)}_${forFileName(exercise.title)}.html`, `<!doctype html>\n${html}`, 'text/html');
}
