import { download } from '../../app/download.ts';
import { notice } from '../../app/notice.ts';
import { lab } from '../../lab/client.ts';
import type { Format } from '../../lab/types.ts';
import type { subjectOf } from './state.ts';

/** Downloads the files of one format, whose names start with `stem`. */
export async function save(stem: string, format: Format, subject: ReturnType<typeof subjectOf>): Promise<void> {
  const { files, notes } = await lab.ask({ export: { ...subject, format } });
  for (const { ending, bytes } of files) download(stem + ending, bytes, 'application/octet-stream');
  if (notes.length > 0) notice.value = { text: notes.join(' ') };
}
