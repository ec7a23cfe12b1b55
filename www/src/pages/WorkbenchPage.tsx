import { useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { visit } from '../app/address.ts';
import { Linked } from '../app/Linked.tsx';
import { useAddressed } from '../app/useAddressed.ts';
import { DraftContext } from '../controls/access.ts';
import { Field } from '../controls/field.ts';
import { RunContext, useNewRun } from '../lab/useRun.ts';
import { Author } from './lecturers/Author.tsx';
import { drafting } from './lecturers/draft.ts';
import { Actions } from './workbench/Actions.tsx';
import { Awaiting } from './workbench/Awaiting.tsx';
import { Bench } from './workbench/Bench.tsx';
import { ComponentPicker } from './workbench/ComponentPicker.tsx';
import { ExamplePicker } from './workbench/ExamplePicker.tsx';
import { plainSubjectOf } from './workbench/explore/questions.ts';
import { FilePanel } from './workbench/FilePanel.tsx';
import { droppedFiles } from './workbench/folders.ts';
import { amend } from './workbench/history.ts';
import { arrive, useKeeping } from './workbench/keeping.ts';
import { openFiles } from './workbench/openFiles.ts';
import { planRequest, withChangesSaid, withPlan } from './workbench/planning.ts';
import { ScrollView } from './workbench/ScrollView.tsx';
import { SweepPanel } from './workbench/SweepPanel.tsx';
import { type Work, work } from './workbench/state.ts';

function Running({ all }: { all: Field<Work> }): JSX.Element {
  const run = useNewRun(() =>
    work.value.waiting
      ? null
      : (planRequest(work.value) ?? { workbench: { ...plainSubjectOf(work.value), view: work.value.view } }),
  );
  useSignalEffect(() => {
    if (run.planned.value) amend(withPlan(work.value, run.planned.value));
  });
  const recording = all.at('recording').present();
  const ica = recording?.at('selection').at('ica').present();
  const bringsFile = visit.peek().get('open') !== null;
  useEffect(() => {
    if (bringsFile) document.querySelector<HTMLElement>('.drop input')?.focus({ preventScroll: true });
  }, []);
  return (
    <RunContext.Provider value={run}>
      <Bench
        all={all}
        top={
          <>
            {!bringsFile && <ExamplePicker />}
            <FilePanel all={all} />
            {bringsFile && <ExamplePicker />}
          </>
        }
        explores
      >
        {!recording && <SweepPanel scenario={all.value.scenario} />}
        {recording?.value.summary.content === 'continuous' && (
          <ScrollView key={recording.value.file.key} recording={recording} />
        )}
        {ica && <ComponentPicker ica={ica} />}
      </Bench>
    </RunContext.Provider>
  );
}

function Opened(): JSX.Element {
  const writing = Field.of(useAddressed({ writing: false })).at('writing');
  useKeeping(writing.value);
  const [dropping, setDropping] = useState(false);
  const all = Field.of(work).as((current) => current, withChangesSaid);
  const { waiting } = all.value;
  const drag = (over: boolean) => (event: DragEvent) => {
    event.preventDefault();
    setDropping(over);
    if (event.type === 'drop' && event.dataTransfer) void openFiles(droppedFiles(event.dataTransfer));
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: dropping is a shortcut for the file input
    <div
      class={['page workbench', waiting && 'narrow', dropping && 'dropping'].filter(Boolean).join(' ')}
      onDragOver={drag(true)}
      onDragLeave={drag(false)}
      onDrop={drag(false)}
    >
      <div class="intro with-actions">
        <h1>Workbench</h1>
        <Actions onMakeExercise={() => writing.set(true)} />
        {writing.value && !waiting && <Author onClose={() => writing.set(false)} />}
        {writing.value && waiting && <p class="notes storage">Your draft is kept. It comes back with its recording.</p>}
      </div>
      {waiting ? (
        <Awaiting all={all} waiting={waiting} />
      ) : (
        <DraftContext.Provider value={writing.value ? drafting(all.value) : null}>
          <Running all={all} />
        </DraftContext.Provider>
      )}
    </div>
  );
}

export function WorkbenchPage(): JSX.Element {
  return <Linked open={arrive}>{() => <Opened />}</Linked>;
}
