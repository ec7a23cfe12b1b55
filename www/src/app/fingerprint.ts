/** Six letters that differ between values that differ (FNV-1a). It shows a slip, and would not stop a forger. */
export function fingerprint(value: unknown): string {
  let hash = 2_166_136_261;
  for (const letter of JSON.stringify(value)) hash = Math.imul(hash ^ letter.charCodeAt(0), 16_777_619) >>> 0;
  return (hash % 36 ** 6).toString(36).padStart(6, '0');
}
