// The files of a folder that is dropped or picked. Each is named by its path, so that a reader can find its neighbours.

const MOST_FILES = 500;

const isHidden = (path: string): boolean => /(^|\/)\./.test(path);
const named = (file: File, path: string): File => new File([file], path);

export const bareName = (path: string): string => path.replace(/.*\//, '');

export const isInFolder = ({ name }: { name: string }): boolean => name.includes('/');

function requireFew(count: number): void {
  if (count > MOST_FILES) throw new Error(`The folder has over ${MOST_FILES} files. Open that of one recording.`);
}

async function gather(entry: FileSystemEntry, into: File[]): Promise<void> {
  if (isHidden(entry.name)) return;
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    requireFew(into.push(named(file, entry.fullPath.slice(1))));
    return;
  }
  // A reader gives a folder's entries in batches, and an empty one at the end.
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = (): Promise<FileSystemEntry[]> => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await next(); batch.length > 0; batch = await next())
    for (const inside of batch) await gather(inside, into);
}

/** Call it while the drop's event lasts. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return [...files];
  const all: File[] = [];
  for (const entry of entries) await gather(entry, all);
  if (all.length === 0) throw new Error('The folder is empty. Open that of a recording.');
  return all;
}

export function pickFolder(use: (files: Promise<File[]>) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', webkitdirectory: true });
  const picked = async (): Promise<File[]> => {
    const all = [...(input.files ?? [])].filter((file) => !isHidden(file.webkitRelativePath));
    requireFew(all.length);
    return all.map((file) => named(file, file.webkitRelativePath));
  };
  input.onchange = () => use(picked());
  input.click();
}
