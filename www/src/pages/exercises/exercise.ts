// An exercise, as it is kept in a link.

import { completeView, parseScenario } from '../../../wasm/dipolab.js';
import { ACCESSES, type Access, type Rules } from '../../controls/access.ts';
import type { Scenario, View } from '../../lab/types.ts';

const VERSION = 1;

export interface Goal {
  metric: string;
  is: 'at least' | 'at most';
  value: number;
}

export interface Exercise {
  version: number;
  title: string;
  /** The question to answer before trying. */
  predict: string;
  /** To choose from, the right one first. Without them the prediction is free text. */
  options: string[];
  task: string;
  hints: string[];
  goals: Goal[];
  /** The question to answer afterwards. */
  explain: string;
  /** Shown once the goals are met. */
  explanation: string;
  scenario: Scenario;
  view: View;
  rules: Rules;
}

export function exerciseOf(parts: Omit<Exercise, 'version'>): Exercise {
  return { version: VERSION, ...parts };
}

export function isMet({ metric, is, value }: Goal, metrics: Record<string, number | undefined>): boolean {
  const found = metrics[metric];
  return typeof found === 'number' && (is === 'at least' ? found >= value : found <= value);
}

const malformed = (): Error => new Error('The link does not hold a whole exercise. Ask for it again.');

function text(value: unknown): string {
  if (typeof value !== 'string' || value.length > 4000) throw malformed();
  return value;
}

function list<T>(value: unknown, one: (item: unknown) => T, most = 20): T[] {
  if (!Array.isArray(value) || value.length > most) throw malformed();
  return value.map(one);
}

function access(value: unknown): Access {
  const known = ACCESSES.find((own) => own === value);
  if (!known) throw malformed();
  return known;
}

function goal(value: unknown): Goal {
  const { metric, is, value: bound } = Object(value);
  if (typeof bound !== 'number' || (is !== 'at least' && is !== 'at most')) throw malformed();
  return { metric: text(metric), is, value: bound };
}

/** Checks every part of what a link held. Needs the wasm module. */
export function parseExercise(content: Record<string, unknown>): Exercise {
  if (Number(content.version) > VERSION)
    throw new Error('The exercise is from a newer version of Dipolab. Reload the page to update it.');
  const [rules, goals] = [Object(content.rules), list(content.goals, goal)];
  if (content.version !== VERSION || goals.length === 0) throw malformed();
  const settings = list(Object.entries(Object(rules.settings)), (entry) => entry as [string, unknown], 1000).map(
    ([path, own]) => [path, access(own)],
  );
  return exerciseOf({
    title: text(content.title),
    predict: text(content.predict),
    options: list(content.options, text),
    task: text(content.task),
    hints: list(content.hints, text),
    goals,
    explain: text(content.explain),
    explanation: text(content.explanation),
    scenario: parseScenario(JSON.stringify(content.scenario ?? null)),
    view: completeView(content.view ?? {}),
    rules: { settings: Object.fromEntries(settings), others: access(rules.others) },
  });
}
