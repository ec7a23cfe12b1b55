/**
 * The oldest browsers that run the site: the first with `popover`, which is the newest feature that it needs. The build
 * rewrites scripts and styles for these.
 */
export const OLDEST_BROWSERS: Record<string, number> = { Chrome: 114, Firefox: 125, Safari: 17 };

export const USE_NEWER: string = `Use ${Object.entries(OLDEST_BROWSERS)
  .map((browser) => browser.join(' '))
  .join(', ')} or newer.`;
