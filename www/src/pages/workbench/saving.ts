import { download } from '../../app/download.ts';
import { notice } from '../../app/notice.ts';
import { lab } from '../../lab/client.ts';
import type { Format, Report, Scenario } from '../../lab/types.ts';
import type { subjectOf } from './state.ts';

function deliver(stem: string, { files, notes }: Report): void {
  for (const { ending, bytes } of files) download(stem + ending, bytes, 'application/octet-stream');
  if (notes.length > 0) notice.value = { text: notes.join(' ') };
}

/** Downloads the files of one format, whose names start with `stem`. */
export async function save(stem: string, format: Format, subject: ReturnType<typeof subjectOf>): Promise<void> {
  deliver(stem, await lab.ask({ export: { ...subject, format } }));
}

/** Downloads a script that repeats the analysis in MNE-Python, and any FIF file that it needs besides those open. */
export async function saveScript(subject: { scenario: Scenario; files: string[] | null }): Promise<void> {
  deliver('dipolab', await lab.ask({ script: { scenario: subject.scenario, files: subject.files } }));
}
