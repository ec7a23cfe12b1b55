import type { JSX } from 'preact';
import { downloading, megabytes } from './published.ts';

export function Downloading(): JSX.Element | null {
  if (!downloading.value) return null;
  const { path, received, size } = downloading.value;
  return (
    <label class="hint downloading">
      Downloading {path}: {megabytes(received)}
      {size > 0 && ` of ${megabytes(size)}`}
      <progress value={size > 0 ? received / size : undefined} />
    </label>
  );
}
