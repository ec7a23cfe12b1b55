// The template head's files. Importing one only gives its address.

import atlas from '../../../assets/atlas.bin?url';
import coarsepial from '../../../assets/coarsepial.bin?url';
import cortex from '../../../assets/cortex.bin?url';
import head from '../../../assets/head.bin?url';
import pial from '../../../assets/pial.bin?url';
import t1 from '../../../assets/t1.bin?url';

const ADDRESSES: Record<string, string> = { atlas, coarsepial, cortex, head, pial, t1 };

const ahead = new Map<string, Uint8Array>();

/** For a run that is to come, so that the runs before it need not wait behind the download. */
export async function prefetchAsset(name: string): Promise<void> {
  ahead.set(name, await fetchAsset(name));
}

export async function fetchAsset(name: string): Promise<Uint8Array> {
  const known = ahead.get(name);
  if (known) return known;
  try {
    const response = await fetch(ADDRESSES[name] ?? name);
    if (!response.ok) throw new Error(response.statusText);
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    throw new Error('The template head could not be downloaded. Check the connection and run again.', { cause });
  }
}
