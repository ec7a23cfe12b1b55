import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { complain } from './notice.ts';

/** Text to copy. It is shown too, since a page in a frame may not use the clipboard. */
export function CopyField({ label, text }: { label: string; text: string }): JSX.Element {
  const copied = useSignal('');
  const copy = (): void => {
    navigator.clipboard?.writeText(text).then(
      () => {
        copied.value = text;
      },
      () => {},
    );
  };
  return (
    <div class="copy">
      <label>
        {label}
        <input type="text" readOnly value={text} onFocus={(event) => event.currentTarget.select()} />
      </label>
      <button type="button" onClick={copy}>
        {copied.value === text ? 'Copied' : 'Copy'}
      </button>
    </div>
  );
}

/** Makes a link when asked, and copies it. It is withdrawn as soon as `state` changes. */
export function ShareLink({
  state,
  make,
  disabled,
}: {
  state: unknown;
  make: () => Promise<string>;
  disabled?: boolean;
}): JSX.Element {
  const made = useSignal<{ state: unknown; link: string } | null>(null);
  const share = async (): Promise<void> => {
    made.value = { state, link: await make() };
    await navigator.clipboard?.writeText(made.value.link).catch(() => {});
  };
  return (
    <>
      <button type="button" disabled={disabled} onClick={() => share().catch(complain)}>
        Copy link
      </button>
      {made.value && made.value.state === state && <CopyField label="Link" text={made.value.link} />}
    </>
  );
}
