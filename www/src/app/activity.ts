// Tells what a person did from what the page did by itself.

let acts = 0;
for (const event of ['pointerdown', 'keydown', 'input', 'change', 'drop']) addEventListener(event, () => acts++, true);

/** The result says whether the person has pressed, typed or dropped anything since this call. */
export function watchActivity(): () => boolean {
  const before = acts;
  return () => acts > before;
}
