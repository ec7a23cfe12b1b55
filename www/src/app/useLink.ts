import { useSignal } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';
import { type Build, loadWasm } from '../lab/wasm.ts';
import { readLink } from './links.ts';
import { complain } from './notice.ts';
import { route } from './router.ts';

/** Hands the content of the address, if it has any, to `open`, which may throw. False until that is done. */
export function useLink(open: (content: Record<string, unknown>) => void, first?: () => void, build?: Build): boolean {
  const { query } = route.value;
  const code = query.get('s');
  const opened = useSignal<URLSearchParams | null>(null);
  useLayoutEffect(() => {
    const load = async (): Promise<void> => {
      if (first || code !== null) await loadWasm(build);
      first?.();
      if (code !== null) open(await readLink(code));
    };
    void load()
      .catch((thrown) => complain(thrown, 'Your own work is as it was.'))
      .finally(() => {
        opened.value = query;
      });
  }, [query]);
  return opened.value === query || (code === null && !first);
}
