import type { ComponentChildren, JSX } from 'preact';
import { useRun } from '../lab/useRun.ts';

interface Props {
  /** The path of the setting inside. */
  path: string;
  hint?: ComponentChildren;
  children: ComponentChildren;
}

/** Wraps every input, and shows the run's error beside the one that caused it. */
export function Control({ path, hint, children }: Props): JSX.Element {
  const failure = useRun().failure.value;
  const atFault =
    failure?.field &&
    (path === failure.field || path.endsWith(`.${failure.field}`) || failure.field.endsWith(`.${path}`));
  return (
    <div class={atFault ? 'control at-fault' : 'control'} data-setting={path}>
      {children}
      {hint && <p class="hint">{hint}</p>}
      {atFault && <p class="fault">{failure.message}</p>}
    </div>
  );
}

export function Group({
  title,
  open,
  children,
}: {
  title: string;
  open?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <details class="group" open={open}>
      <summary>{title}</summary>
      <div class="group-body">{children}</div>
    </details>
  );
}
