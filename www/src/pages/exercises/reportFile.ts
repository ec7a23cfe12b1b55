// How a report holds its settings, and reading them back.

export const REPORT_VERSION = 1;
/** The name of the meta element that holds a report's `HandedIn`, as JSON. */
export const REPORT_META = 'dipolab-report';

export const MOST_BYTES = 2 ** 25;
const HELD = new RegExp(`<meta name="${REPORT_META}" content="([^"]*)"`);
const ENTITIES: Record<string, string> = { quot: '"', amp: '&', lt: '<', gt: '>', nbsp: '\u00a0' };

/** JSON in ASCII, which outlasts being saved in another encoding. Not every browser escapes "<" in an attribute. */
export const asHeld = (content: object): string =>
  JSON.stringify(content).replace(/[^ -~]|</g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const damaged = (): Error => new Error('It is cut short or has been edited. Ask the student to save it again.');

/** The file is never parsed as a page, so nothing in it can run or be fetched. */
export async function contentOf(file: File): Promise<Record<string, unknown>> {
  // Without its zero bytes, ASCII in UTF-16 is ASCII.
  const text = file.size > MOST_BYTES ? '' : (await file.text()).replaceAll('\0', '');
  const held = HELD.exec(text)?.[1];
  if (held === undefined) {
    if (text.includes(REPORT_META)) throw damaged();
    throw new Error(
      'It is not a report, or one saved before reports held their settings. Ask the student to save it again.',
    );
  }
  try {
    return Object(JSON.parse(held.replace(/&(\w+);/g, (whole, name) => ENTITIES[name] ?? whole)));
  } catch {
    throw damaged();
  }
}
