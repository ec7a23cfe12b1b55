/** Whether the page is embedded in another, such as a course's. */
export const isFramed: boolean = self !== top;

/** Whether that page is from another origin. Browsers then keep our storage apart, and some only for a while. */
export function isInForeignFrame(): boolean {
  try {
    return top?.location.origin !== location.origin;
  } catch {
    return true;
  }
}
