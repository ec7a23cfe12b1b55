// A link holds its whole content: `1.` (the format's version), then gzipped JSON in URL-safe base 64.
// Gzip's checksum and length tell a link that was cut short or edited.

const VERSION = 1;
const MOST_LETTERS = 32_000;
const MOST_BYTES = 2 ** 20;

const tooLarge = (): Error =>
  new Error(`The link is too large: the limit is ${MOST_LETTERS} letters. Share a scenario file instead.`);
const damaged = (): Error =>
  new Error('The link is cut short or has been edited. Ask for it again, and copy all of it.');

async function through(
  bytes: Uint8Array<ArrayBuffer>,
  transform: CompressionStream | DecompressionStream,
): Promise<Uint8Array<ArrayBuffer> | null> {
  const reader = new Blob([bytes]).stream().pipeThrough(transform).getReader();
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

/** The full address of `path` with `content` in it. */
export async function makeLink(path: string, content: unknown): Promise<string> {
  const packed = await through(new TextEncoder().encode(JSON.stringify(content)), new CompressionStream('gzip'));
  const letters = btoa(Array.from(packed ?? [], (byte) => String.fromCharCode(byte)).join(''));
  if (!packed || letters.length > MOST_LETTERS) throw tooLarge();
  return new URL(
    `#${path}?s=${VERSION}.${letters.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`,
    location.href,
  ).href;
}

/** What `makeLink` put in the `s` of a link. */
export async function readLink(code: string): Promise<Record<string, unknown>> {
  if (code.length > MOST_LETTERS + 10) throw tooLarge();
  const [, version, letters = ''] = /^(\d+)\.(.*)$/.exec(code) ?? [];
  if (Number(version) > VERSION)
    throw new Error('The link is from a newer version of Dipolab. Reload the page to update it.');
  let content: unknown;
  try {
    const packed = Uint8Array.from(atob(letters.replaceAll('-', '+').replaceAll('_', '/')), (letter) =>
      letter.charCodeAt(0),
    );
    const bytes = await through(packed, new DecompressionStream('gzip'));
    content = bytes ? JSON.parse(new TextDecoder().decode(bytes)) : 'too large';
  } catch {
    throw damaged();
  }
  if (content === 'too large') throw tooLarge();
  if (Number(version) !== VERSION || typeof content !== 'object' || content === null) throw damaged();
  return content as Record<string, unknown>;
}
