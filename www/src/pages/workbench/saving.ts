import { download } from '../../app/download.ts';
import { notice } from '../../app/notice.ts';
import { lab } from '../../lab/client.ts';
import type { Format, Scenario } from '../../lab/types.ts';
import type { subjectOf } from './state.ts';

/** Downloads the files of one format, whose names start with `stem`. */
export async function save(stem: string, format: Format, subject: ReturnType<typeof subjectOf>): Promise<void> {
  const { files, notes } = await lab.ask({ export: { ...subject, format } });
  for (const { ending, bytes } of files) download(stem + ending, bytes, 'application/octet-stream');
  if (notes.length > 0) notice.value = { text: notes.join(' ') };
}

/** Downloads a script that repeats the analysis in MNE-Python, and any FIF file that it needs besides those open. */
export async function saveScript(subject: { scenario: Scenario; files: string[] | null }): Promise<void> {
  const { files, notes } = await lab.ask({ script: { scenario: subject.scenario, files: subject.files } });
  for (const { ending, bytes } of files) download(`dipolab${ending}`, bytes, 'application/octet-stream');
  if (notes.length > 0) notice.value = { text: notes.join(' ') };
}
