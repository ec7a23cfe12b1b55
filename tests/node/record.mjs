// A record of what the released version printed and showed. Later versions may add to it, but not lose or change it.
// With DIPOLAB_RECORD set, cases that have no record yet get one.

import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const NUMBER = /[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?/g;
const numbersIn = (text) => (text.match(NUMBER) ?? []).map((own) => Number(own.replace('−', '-')));

/** Processors differ in the last digits of an f32 scan. */
const isClose = (old, now) => Math.abs(old - now) <= 2e-4 * Math.abs(old) + (Math.abs(old) < 1e-6 ? 0 : 2e-5);

/** Stands for a long run of numbers: how many, their size, and a sum that changes if they move or change sign. */
export function digest(values) {
  const size = values.reduce((sum, value) => sum + Math.abs(value), 0);
  const lean = values.reduce((sum, value, at) => sum + value * Math.cos(at), 0);
  return { count: values.length, size, lean: 1 + (size && lean / size) };
}

/** A table's first line, and a digest of each of its first columns and of the rest. */
export function digestTable(text) {
  const [header, ...lines] = text.trim().split('\n');
  const rows = lines.map((line) => line.split(',').map(Number));
  const column = (from, to) => digest(rows.flatMap((row) => row.slice(from, to)).filter(Number.isFinite));
  return { header: header.slice(0, 100), columns: [column(0, 1), column(1, 3), column(3)] };
}

/** Where `now` fails to hold all of `old`. */
export function differences(old, now, path = '') {
  const differs = [`${path}: ${JSON.stringify(old)} is now ${JSON.stringify(now)}`];
  // A distance under a nanometre is rounding.
  if (path.endsWith('_mm') && typeof old === 'number' && typeof now === 'number' && Math.abs(old - now) < 1e-6)
    return [];
  if (typeof old === 'number') return typeof now === 'number' && isClose(old, now) ? [] : differs;
  if (typeof old === 'string' && typeof now === 'string') {
    // A caption may gain sentences at its end.
    const sentences = (text) => text.split(/(?<=\.) /);
    if (path.startsWith('/figures/') && sentences(now).length > sentences(old).length)
      return differences(old, sentences(now).slice(0, sentences(old).length).join(' '), path);
    const sameWords = old.replace(NUMBER, '#') === now.replace(NUMBER, '#');
    return sameWords && differences(numbersIn(old), numbersIn(now)).length === 0 ? [] : differs;
  }
  if (old === null || typeof old !== 'object' || now === null || typeof now !== 'object')
    return old === now ? [] : differs;
  if (path.endsWith('/notes'))
    return old.every((note) => now.some((own) => differences(note, own).length === 0)) ? [] : differs;
  if (Array.isArray(old) && old.length !== now.length) return differs;
  return Object.entries(old).flatMap(([key, part]) => differences(part, now[key], `${path}/${key}`));
}

/** Gives a function that holds each named result to its record in tests/fixtures/FILE. */
export function recordIn(file) {
  const path = new URL(`../fixtures/${file}`, import.meta.url);
  const record = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {};
  const short = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(7)) : value);
  return (name, now) => {
    if (process.env.DIPOLAB_RECORD && !(name in record)) {
      record[name] = now;
      const lines = Object.entries(record).map(([key, own]) => `${JSON.stringify(key)}: ${JSON.stringify(own, short)}`);
      writeFileSync(path, `{\n${lines.join(',\n')}\n}\n`);
    }
    assert.ok(name in record, `"${name}" has no record.`);
    assert.deepEqual(differences(record[name], now), []);
  };
}
