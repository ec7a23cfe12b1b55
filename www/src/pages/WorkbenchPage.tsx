import { useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { completeView, parseScenario } from '../../wasm/dipolab.js';
import { route } from '../app/router.ts';
import { useLink } from '../app/useLink.tsx';
import { draftRules } from '../controls/access.ts';
import { Field } from '../controls/field.ts';
import { RunContext, useNewRun } from '../lab/useRun.ts';
import { Author } from './lecturers/Author.tsx';
import { startWriting } from './lecturers/draft.ts';
import { Actions } from './workbench/Actions.tsx';
import { Bench } from './workbench/Bench.tsx';
import { ComponentPicker } from './workbench/ComponentPicker.tsx';
import { ExamplePicker, showExample } from './workbench/ExamplePicker.tsx';
import { EXAMPLES } from './workbench/examples.ts';
import { plainSubjectOf } from './workbench/explore/questions.ts';
import { FilePanel } from './workbench/FilePanel.tsx';
import { droppedFiles } from './workbench/folders.ts';
import { amend, restore } from './workbench/history.ts';
import { openExample, openFiles } from './workbench/openFiles.ts';
import { planRequest, withChangesSaid, withPlan } from './workbench/planning.ts';
import { ScrollView } from './workbench/ScrollView.tsx';
import { SweepPanel } from './workbench/SweepPanel.tsx';
import { withScenario, work } from './workbench/state.ts';

function openLink({ scenario, view }: Record<string, unknown>): void {
  const linked = withScenario(work.peek(), parseScenario(JSON.stringify(scenario ?? null)));
  work.value = { ...linked, view: completeView(view ?? {}) };
  // Left in the address, the link would undo later changes at every reload.
  const opened = work.peek();
  const stop = work.subscribe((now) => {
    if (now === opened) return;
    stop();
    if (location.hash.startsWith('#/workbench')) history.replaceState(null, '', '#/workbench');
  });
}

/** The stored work, and then any example that the address names. */
function start(): void {
  restore();
  const name = route.peek().query.get('example');
  if (name === null) return;
  history.replaceState(null, '', '#/workbench');
  const example = Object.entries(EXAMPLES).find(([id]) => id === name)?.[1];
  if (example) showExample(example);
  else if (name === 'recording') void openExample();
  else throw new Error(`There is no example “${name}”. Choose one in the settings.`);
}

function Loaded(): JSX.Element {
  const run = useNewRun(
    () => planRequest(work.value) ?? { workbench: { ...plainSubjectOf(work.value), view: work.value.view } },
  );
  useSignalEffect(() => {
    if (run.planned.value) amend(withPlan(work.value, run.planned.value));
  });
  const [dropping, setDropping] = useState(false);
  const all = Field.of(work).as((current) => current, withChangesSaid);
  const recording = all.at('recording').present();
  const ica = recording?.at('selection').at('ica').present();
  useEffect(
    () => () => {
      draftRules.value = null;
    },
    [],
  );
  const [bringsFile] = useState(() => route.peek().query.has('open'));
  useEffect(() => {
    if (bringsFile) document.querySelector<HTMLElement>('.drop input')?.focus({ preventScroll: true });
  }, []);
  const drag = (over: boolean) => (event: DragEvent) => {
    event.preventDefault();
    setDropping(over);
    if (event.type === 'drop' && event.dataTransfer) void openFiles(droppedFiles(event.dataTransfer));
  };
  return (
    <RunContext.Provider value={run}>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: dropping is a shortcut for the file input */}
      <div
        class={dropping ? 'page workbench dropping' : 'page workbench'}
        onDragOver={drag(true)}
        onDragLeave={drag(false)}
        onDrop={drag(false)}
      >
        <div class="intro with-actions">
          <h1>Workbench</h1>
          <Actions onMakeExercise={startWriting} />
          {draftRules.value && <Author rules={draftRules.value} />}
        </div>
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
      </div>
    </RunContext.Provider>
  );
}

export function WorkbenchPage(): JSX.Element {
  return useLink({ open: openLink, first: start }) ?? <Loaded />;
}
