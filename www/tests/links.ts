// Links as the format describes them, without the page's code.

import { gunzipSync, gzipSync } from 'node:zlib';

export const codeOf = (content: unknown) => `1.${gzipSync(JSON.stringify(content)).toString('base64url')}`;
export const contentOf = (link: string) =>
  JSON.parse(String(gunzipSync(Buffer.from(link.split('s=1.')[1], 'base64url'))));
