import type { JSX } from 'preact';
import { download } from '../../app/download.ts';
import { ask } from '../../lab/client.ts';
import { asFailure } from '../../lab/failure.ts';
import { defaultScenario } from '../../lab/types.ts';
import { fileProblems } from './openFiles.ts';
import { showScenario, subjectOf, work } from './state.ts';

function saveScenario(): void {
  download('scenario.json', `${JSON.stringify(work.peek().scenario, null, 2)}\n`, 'application/json');
}

async function saveMap(): Promise<void> {
  try {
    const { file } = await ask({ export: { ...subjectOf(work.peek()), format: 'csv' } });
    download('map.csv', file as Uint8Array<ArrayBuffer>, 'text/csv');
  } catch (thrown) {
    fileProblems.value = [asFailure(thrown).message];
  }
}

export function Actions(): JSX.Element {
  const simulated = !work.value.recording;
  return (
    <div class="buttons">
      <button type="button" onClick={saveMap}>
        Save map as CSV
      </button>
      <button type="button" onClick={saveScenario} disabled={!simulated}>
        Save scenario
      </button>
      <button type="button" onClick={() => showScenario(defaultScenario)} disabled={!simulated}>
        Reset
      </button>
    </div>
  );
}
