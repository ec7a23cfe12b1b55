// A student's progress as a file, for another browser, or for when this one has erased its storage.

import { download } from '../../app/download.ts';
import { attempts, type Student, student, studentOf } from './progress.ts';

const FORMAT = 'dipolab-progress';
const VERSION = 1;
const MOST_BYTES = 2 ** 23;

export function saveProgress(): void {
  const content = { format: FORMAT, version: VERSION, student: student.peek(), attempts: attempts.peek() };
  download(`${FORMAT}-${new Date().toISOString().slice(0, 10)}.json`, JSON.stringify(content), 'application/json');
}

export async function readProgress(file: File): Promise<{ student: Student; attempts: Record<string, unknown> }> {
  const text = file.size > MOST_BYTES ? '' : await file.text();
  let content: Record<string, unknown> = {};
  try {
    content = Object(JSON.parse(text));
  } catch {
    if (text.includes(FORMAT)) throw new Error(`${file.name} is cut short or has been edited. Choose an earlier copy.`);
  }
  if (content.format === FORMAT && Number(content.version) > VERSION)
    throw new Error(`${file.name} is from a newer version of Dipolab. Reload the page to update it.`);
  if (content.format !== FORMAT || content.version !== VERSION || content.attempts?.constructor !== Object)
    throw new Error(`${file.name} holds no progress. Choose the file from “Save my progress”, as it was saved.`);
  return { student: studentOf(content.student), attempts: Object(content.attempts) };
}
