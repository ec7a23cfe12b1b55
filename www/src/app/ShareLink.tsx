import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { copy } from './clipboard.ts';
import { complain } from './notice.ts';

interface Copying {
  text: string;
  worked: boolean;
}

/** Text to copy. It is shown too, since a page in a frame may not use the clipboard. */
export function CopyField({ label, text, tried }: { label: string; text: string; tried?: Copying }): JSX.Element {
  const ofButton = useSignal<Copying | undefined>(undefined);
  const last = [ofButton.value, tried].find((attempt) => attempt?.text === text);
  const click = async (): Promise<void> => {
    ofButton.value = { text, worked: await copy(Promise.resolve(text)) };
  };
  return (
    <div class="copy">
      <label>
        {label}
        <input type="text" readOnly value={text} onFocus={(event) => event.currentTarget.select()} />
      </label>
      <button type="button" onClick={click}>
        {last?.worked ? 'Copied' : 'Copy'}
      </button>
      {last?.worked === false && (
        <p class="hint" role="status">
          The browser did not allow copying. Select the text, and copy it yourself.
        </p>
      )}
    </div>
  );
}

/** Makes a link when asked, and copies it. It is withdrawn as soon as `state` changes. */
export function ShareLink({ state, make }: { state: unknown; make: () => string | Promise<string> }): JSX.Element {
  const made = useSignal<{ state: unknown; link: string } | null>(null);
  const tried = useSignal<Copying | undefined>(undefined);
  const share = async (): Promise<void> => {
    const link = Promise.resolve(make());
    const copying = copy(link);
    made.value = { state, link: await link };
    tried.value = { text: await link, worked: await copying };
  };
  return (
    <>
      <button type="button" onClick={() => share().catch(complain)}>
        Copy link
      </button>
      {made.value && made.value.state === state && (
        <CopyField label="Link" text={made.value.link} tried={tried.value} />
      )}
    </>
  );
}
