// The files in a ZIP archive, as a course platform exports a class's work. Each is unpacked only when it is read.

import { type UnzipFileInfo, unzipSync } from 'fflate';
import { MOST_BYTES } from '../exercises/reportFile.ts';

const MOST_ARCHIVE_BYTES = 2 ** 30;
const MOST_FILES = 2000;
const MOST_NESTED = 3;
/** Folders, and what an operating system adds to them. */
const NO_WORK = /[/\\]$|(^|[/\\])(\.|__MACOSX|Thumbs\.db$|desktop\.ini$)/;

export interface Handed {
  /** With the archives and folders that it is in. */
  name: string;
  file: () => File;
  /** How many archives it is in. */
  depth: number;
}

export const isArchive = ({ name }: Handed): boolean => /\.zip$/i.test(name);

export async function entriesOf({ name, file, depth }: Handed): Promise<Handed[]> {
  const archive = file();
  if (archive.size > MOST_ARCHIVE_BYTES || depth >= MOST_NESTED)
    throw new Error('The archive is over 1 GiB, or lies too deep in others. Unpack it, and drop its reports.');
  const bytes = new Uint8Array(await archive.arrayBuffer());
  const unpack = (filter: (entry: UnzipFileInfo) => boolean): Uint8Array[] => {
    try {
      return Object.values(unzipSync(bytes, { filter }));
    } catch {
      throw new Error(
        'The archive is cut short, or has a password. Download it again, or unpack it and drop its reports.',
      );
    }
  };
  const listed: UnzipFileInfo[] = [];
  unpack((entry) => listed.push(entry) < 0);
  const entries = listed.flatMap((entry, index): Handed[] => {
    const read = (): File => {
      let at = 0;
      const isSmall = Math.max(entry.originalSize, entry.size) <= MOST_BYTES;
      if (!isSmall) throw new Error('It is over 32 MiB, too large for a report.');
      return new File(unpack(() => at++ === index) as BlobPart[], entry.name);
    };
    return NO_WORK.test(entry.name) ? [] : [{ name: `${name}/${entry.name}`, file: read, depth: depth + 1 }];
  });
  if (entries.length === 0) throw new Error('The archive is empty. Export the class’s work again.');
  if (entries.length > MOST_FILES)
    throw new Error(`The archive has over ${MOST_FILES} files. Export one assignment at a time.`);
  return entries;
}
