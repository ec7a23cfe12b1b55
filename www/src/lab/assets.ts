// The template head's files. Importing one only gives its address.

import atlas from '../../../assets/atlas.bin?url';
import cortex from '../../../assets/cortex.bin?url';
import head from '../../../assets/head.bin?url';
import t1 from '../../../assets/t1.bin?url';

const ADDRESSES: Record<string, string> = { atlas, cortex, head, t1 };

export async function fetchAsset(name: string): Promise<Uint8Array> {
  try {
    const response = await fetch(ADDRESSES[name] ?? name);
    if (!response.ok) throw new Error(response.statusText);
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    throw new Error('The template head could not be downloaded. Check the connection and run again.', { cause });
  }
}
