import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { download } from '../../app/download.ts';
import { complain } from '../../app/notice.ts';
import { ShareLink } from '../../app/ShareLink.tsx';
import { Menu } from '../../controls/Menu.tsx';
import type { Format } from '../../lab/types.ts';
import { showExample } from './ExamplePicker.tsx';
import { EXAMPLES } from './examples.ts';
import { plainSubjectOf } from './explore/questions.ts';
import { future, past, redo, undo } from './history.ts';
import { linkToWorkbench } from './link.ts';
import { contentOf } from './linking.ts';
import { plannedWork } from './planning.ts';
import { save, saveScript } from './saving.ts';
import { scenarioToSave, subjectOf, work } from './state.ts';

const FORMATS: [Format, string][] = [
  ['map_csv', 'Map as CSV'],
  ['map_nifti', 'Map as NIfTI'],
  ['map_stc', 'Map as .stc'],
  ['recording_fif', 'Recording as FIF'],
  ['recording_csv', 'Recording as CSV'],
];

async function saveAs(format: Format): Promise<void> {
  await save(format.startsWith('map') ? 'map' : 'recording', format, plainSubjectOf(await plannedWork()));
}

async function saveScenario(): Promise<void> {
  download('scenario.json', `${JSON.stringify(scenarioToSave(await plannedWork()), null, 2)}\n`, 'application/json');
}

/** Unlike the address, it leaves nothing to the plan, so a later version gives the same result. */
async function link(): Promise<string> {
  const { scenario, view, files } = contentOf(await plannedWork());
  return linkToWorkbench({ scenario, view, files });
}

function onShortcut(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  const typing = event.target instanceof Element && event.target.matches('textarea, input[type=text]');
  if (!(event.ctrlKey || event.metaKey) || !['z', 'y'].includes(key) || typing) return;
  event.preventDefault();
  (key === 'y' || event.shiftKey ? redo : undo)();
}

export function Actions({ onMakeExercise }: { onMakeExercise: () => void }): JSX.Element {
  const isWaiting = Boolean(work.value.waiting);
  useEffect(() => {
    addEventListener('keydown', onShortcut);
    return () => removeEventListener('keydown', onShortcut);
  }, []);
  return (
    <div class="buttons">
      <button type="button" onClick={undo} disabled={past.value.length === 0}>
        Undo
      </button>
      <button type="button" onClick={redo} disabled={future.value.length === 0}>
        Redo
      </button>
      <button type="button" onClick={() => showExample(EXAMPLES.touch)}>
        Reset
      </button>
      {!isWaiting && (
        <Menu class="menu">
          <summary class="button">Save</summary>
          <div>
            <button type="button" onClick={saveScenario}>
              Scenario as JSON
            </button>
            <button type="button" onClick={() => plannedWork().then(subjectOf).then(saveScript).catch(complain)}>
              Repeat this in MNE-Python
            </button>
            {FORMATS.map(([format, name]) => (
              <button type="button" key={format} onClick={() => saveAs(format).catch(complain)}>
                {name}
              </button>
            ))}
          </div>
        </Menu>
      )}
      <button type="button" disabled={isWaiting} onClick={onMakeExercise}>
        Make an exercise
      </button>
      <ShareLink state={work.value} make={link} />
    </div>
  );
}
