// A link holds its whole content: `1.` (the format's version), then gzipped JSON in URL-safe base 64.
// Gzip's checksum and length tell a link that was cut short or edited.

import { gzipSync } from 'fflate';
import { addressOf } from './address.ts';

export type Content = Record<string, unknown>;

const VERSION = 1;
const MOST_LETTERS = 32_000;
const MOST_BYTES = 2 ** 20;

const tooLarge = (): Error =>
  new Error(`The link is too large: the limit is ${MOST_LETTERS} letters. Share a scenario file instead.`);
const damaged = (): Error =>
  new Error('The link is cut short or has been edited. Ask for it again, and copy all of it.');

/** Null past the limit. Unlike the library, the browser checks the checksum. */
async function unpack(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array<ArrayBuffer> | null> {
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= MOST_BYTES; ) {
    const { value, done } = await reader.read();
    if (done) return new Uint8Array(await new Blob(parts).arrayBuffer());
    parts.push(value);
    size += value.length;
  }
  void reader.cancel();
  return null;
}

/** The `s` of a link. */
export function codeOf(content: unknown): string {
  const bytes = new TextEncoder().encode(JSON.stringify(content));
  const letters = btoa(Array.from(gzipSync(bytes, { mtime: 0 }), (byte) => String.fromCharCode(byte)).join(''));
  if (bytes.length > MOST_BYTES || letters.length > MOST_LETTERS) throw tooLarge();
  return `${VERSION}.${letters.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** The full address of `path` with `content` in it. */
export const makeLink = (path: string, content: unknown, more: Record<string, string | null> = {}): string =>
  addressOf(path, { s: codeOf(content), ...more });

/** What `codeOf` was given. */
export async function readLink(code: string): Promise<Content> {
  if (code.length > MOST_LETTERS + 10) throw tooLarge();
  const [, version, letters = ''] = /^(\d+)\.(.*)$/.exec(code) ?? [];
  if (Number(version) > VERSION)
    throw new Error('The link is from a newer version of Dipolab. Reload the page to update it.');
  let content: unknown;
  try {
    const packed = Uint8Array.from(atob(letters.replaceAll('-', '+').replaceAll('_', '/')), (letter) =>
      letter.charCodeAt(0),
    );
    const bytes = await unpack(packed);
    content = bytes ? JSON.parse(new TextDecoder().decode(bytes)) : 'too large';
  } catch {
    throw damaged();
  }
  if (content === 'too large') throw tooLarge();
  if (Number(version) !== VERSION || typeof content !== 'object' || content === null) throw damaged();
  return content as Content;
}
