import { readFileSync } from 'node:fs';

const source = readFileSync(new URL('../src/routes.ts', import.meta.url), 'utf8');

/** Each page of the site, and one each of the lessons and the exercises. Read as text, since the table imports the pages. */
export const ROUTES = [
  ...[...source.matchAll(/^ {2}'(\/[^']*)':/gm)].map(([, path]) => path),
  '/course/1',
  '/exercises/out-of-step',
];
