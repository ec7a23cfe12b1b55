// Tries an exercise, and then makes its link.

import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { makeLink } from '../../app/links.ts';
import { asFailure } from '../../lab/failure.ts';
import type { Run } from '../../lab/run.ts';
import type { Exercise } from '../exercises/exercise.ts';
import { parseExercise } from '../exercises/parse.ts';
import { filesOf, missingCompanions, missingFiles, work } from '../workbench/state.ts';
import { lacking, tryVariations } from './checks.ts';
import { MadeLink } from './MadeLink.tsx';
import { type Reach, reachOf } from './reach.tsx';

const LONGEST_SEARCH_MS = 20_000;
/** Where groups have numbers of their own, these are searched too. */
const TRIED_GROUPS = [1, 2];

interface Made {
  /** The exercise that it is of. */
  content: string;
  reaches: (Reach & { group: number })[];
  link?: string;
  problem?: string;
}

interface Props {
  exercise: Exercise;
  /** Of its start. */
  run: Run;
  /** Further buttons. */
  children: ComponentChildren;
}

export function Publishing({ exercise, run, children }: Props): JSX.Element {
  const [made, tries] = [useSignal<Made | null>(null), useSignal<number | null>(null)];
  const searching = useRef<AbortController>(null);
  const content = JSON.stringify(exercise);
  useLayoutEffect(() => () => searching.current?.abort(), [content]);
  const isShort = missingFiles(work.value).length + missingCompanions(work.value).length > 0;
  const missing = isShort ? 'Open the recording’s other files first.' : lacking(exercise, run);

  const publish = async (): Promise<void> => {
    const stopper = new AbortController();
    const timer = setTimeout(() => stopper.abort(), LONGEST_SEARCH_MS);
    [searching.current, tries.value, made.value] = [stopper, 0, null];
    const onTry = (): void => {
      tries.value = (tries.peek() ?? 0) + 1;
    };
    const reaches: Made['reaches'] = [];
    try {
      // Read as a student's page will, which also gives the same exercise the same link.
      const parsed = parseExercise({ ...exercise });
      const trial = { exercise: parsed, work: work.peek(), run, stop: stopper.signal, onTry };
      await tryVariations(parsed, filesOf(trial.work));
      for (const group of [0, ...(parsed.varies.length > 0 ? TRIED_GROUPS : [])]) {
        const reach = await reachOf(trial, group);
        if (reach) reaches.push({ ...reach, group });
      }
      made.value = { content, reaches, link: makeLink('/exercises/shared', parsed) };
    } catch (thrown) {
      made.value = { content, reaches, problem: asFailure(thrown).message };
    }
    clearTimeout(timer);
    tries.value = null;
  };
  const shown = made.value?.content === content ? made.value : null;
  return (
    <>
      <div class="buttons">
        {tries.value === null ? (
          <button type="button" class="primary" disabled={Boolean(missing)} onClick={publish}>
            Make the link
          </button>
        ) : (
          <button type="button" onClick={() => searching.current?.abort()}>
            Stop the search
          </button>
        )}
        {children}
        <span class="hint" role="status">
          {missing}
        </span>
        {tries.value !== null && <span class="hint">Trying the free controls, as a student might: {tries.value}…</span>}
      </div>
      {shown?.problem && (
        <p class="fault" role="alert">
          {shown.problem}
        </p>
      )}
      {shown?.reaches.map(({ group, outcome, words }) => (
        <p key={group} class={outcome === 'reached' ? 'reached' : 'fault'} role="status" data-reach={outcome}>
          {group > 0 && `Group ${group}: `}
          {words}
        </p>
      ))}
      {shown?.link && (
        <div class="buttons">
          <MadeLink noun="Exercise" link={shown.link} />
        </div>
      )}
    </>
  );
}
