/**
 * Says whether the text was copied. Call it straight from a click: Safari refuses a write that comes after an `await`,
 * but takes one whose text is still a promise.
 */
export async function copy(text: Promise<string>): Promise<boolean> {
  try {
    if (typeof ClipboardItem === 'undefined') await navigator.clipboard.writeText(await text);
    else {
      const blob = text.then((content) => new Blob([content], { type: 'text/plain' }));
      blob.catch(() => {});
      await navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })]);
    }
    return true;
  } catch {
    return false;
  }
}
