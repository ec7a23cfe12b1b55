// The workbench, while it has the analysis of a recording and not its files.

import { useComputed, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { Field } from '../../controls/field.ts';
import { asFailure } from '../../lab/failure.ts';
import type { RunState } from '../../lab/run.ts';
import { usePageState } from '../../lab/useRun.ts';
import { Downloading } from './Downloading.tsx';
import { FilePanel } from './FilePanel.tsx';
import { amend } from './history.ts';
import { withOpened } from './linking.ts';
import { opening } from './openFiles.ts';
import { recordingOf } from './published.ts';
import { type Waiting, type Work, work } from './state.ts';

export function Awaiting({ all, waiting }: { all: Field<Work>; waiting: Waiting }): JSX.Element {
  const { scenario, files, expected } = waiting;
  const [isFetching, problem] = [useSignal(Boolean(files)), useSignal('')];
  usePageState(
    useComputed((): RunState => (isFetching.value || opening.value ? 'busy' : problem.value ? 'error' : 'ready')),
  );
  const bring = async (): Promise<void> => {
    [isFetching.value, problem.value] = [Boolean(files), ''];
    try {
      const opened = files && (await recordingOf({ scenario, files }));
      if (opened && work.peek().waiting === waiting)
        amend(withOpened(work.peek(), opened.recording, opened.companions));
    } catch (thrown) {
      [isFetching.value, problem.value] = [false, asFailure(thrown).message];
    }
  };
  useLayoutEffect(() => void bring(), [waiting]);

  const names = expected?.map(({ name }) => name) ?? files ?? [];
  return (
    <section class="panel awaiting" aria-label="The recording to open">
      <h2>
        {isFetching.value ? 'Fetching the recording…' : expected ? 'Open your recording again' : 'Open the recording'}
      </h2>
      <Downloading />
      {problem.value && (
        <p class="fault" role="alert">
          {problem.value}{' '}
          <button type="button" onClick={bring}>
            Try again
          </button>
        </p>
      )}
      {!isFetching.value && (
        <>
          <p role="status">
            {expected
              ? 'Your settings are kept, but a page cannot read files again by itself. Open these, and the map comes back.'
              : 'The scenario analyses a recording. Open that now, and it will be prepared and mapped as saved.'}
          </p>
          {names.length > 0 && (
            <ul>
              {names.map((name) => (
                <li key={name}>{name}</li>
              ))}
            </ul>
          )}
          <FilePanel all={all} />
        </>
      )}
      <div class="buttons">
        <button type="button" onClick={() => all.at('waiting').set(null)}>
          Close this analysis
        </button>
      </div>
    </section>
  );
}
