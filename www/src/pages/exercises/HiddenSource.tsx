import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { route } from '../../app/router.ts';
import { ShareLink } from '../../app/ShareLink.tsx';
import { Choice } from '../../controls/choices.tsx';
import { Field } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import { Sheet } from '../../controls/Sheet.tsx';
import { ARRAYS } from '../../lab/tables.ts';
import type { ArrayName, Game } from '../../lab/types.ts';
import { RunContext, useNewRun } from '../../lab/useRun.ts';
import { FigureView } from '../../views/FigureView.tsx';
import { Handle } from '../../views/Handle.tsx';
import { Metric } from '../../views/Metric.tsx';
import { snap } from '../../views/placement.ts';
import { Status } from '../../views/Status.tsx';
import { inPlane, PLANES } from '../workbench/Slices.tsx';

const newGame = (seed: number, sensors: ArrayName): Game => ({ seed, sensors, guess_mm: [0, 10, 80], revealed: false });

function gameIn(query: URLSearchParams): Game {
  const sensors = ARRAYS.find(({ value }) => value === query.get('sensors'))?.value ?? 'ctf151';
  return newGame(Number(query.get('seed') ?? 1) >>> 0, sensors);
}

export function HiddenSource(): JSX.Element {
  const { query } = route.value;
  const game = useSignal(gameIn(query));
  useLayoutEffect(() => {
    game.value = gameIn(query);
  }, [query]);
  const run = useNewRun(() => ({ hidden: game.value }));
  const [all, { seed, sensors, revealed }] = [Field.of(game), game.value];
  // Once the answer is out, the guess stays where it was.
  const guess = all
    .as(
      (old) => old.guess_mm,
      (guess_mm, old) => (old.revealed ? old : { ...old, guess_mm }),
    )
    .named('guess_mm');
  const link = async (): Promise<string> =>
    new URL(`#/exercises/hidden?seed=${seed}&sensors=${sensors}`, location.href).href;
  return (
    <RunContext.Provider value={run}>
      <div class="page">
        <div class="intro">
          <h1>Find the hidden source</h1>
          <p class="question">
            One dipole made the measured map. Move your guess until nothing but noise is left over. The answer is
            computed in your browser, where anyone can dig it out, so this is for practice and not for exams.
          </p>
        </div>
        <Sheet label="Your guess">
          <div class="panel main-controls">
            <Quantities label="Your guess" field={guess} unit="mm" />
            {revealed ? (
              <p role="status">
                You missed by <Metric id="error_mm" unit="mm" />. It was at ({run.positions.value.truth?.join(', ')})
                mm.
              </p>
            ) : (
              <button type="button" class="primary" onClick={() => all.at('revealed').set(true)}>
                Score and reveal
              </button>
            )}
          </div>
          <div class="panel more-controls group-body">
            <Choice
              label="Array"
              field={all.as(
                (old) => old.sensors,
                (array, old) => newGame(old.seed, array),
              )}
              options={ARRAYS}
            />
            <Quantity
              label="Seed"
              field={all.as(
                (old) => old.seed,
                (chosenSeed, old) => newGame(chosenSeed, old.sensors),
              )}
              whole
            />
            <div class="buttons">
              <button type="button" onClick={() => all.set(newGame((seed + 1) % 2 ** 32, sensors))}>
                Next source
              </button>
              <ShareLink state={`${seed} ${sensors}`} make={link} />
            </div>
          </div>
        </Sheet>
        <div class="content">
          <div class="figures of-3 swiped">
            {['measured', 'explained', 'left-over'].map((id) => (
              <FigureView key={id} id={id} shape="square" />
            ))}
          </div>
          <div class="figures of-3 swiped">
            {Object.entries(PLANES).map(([id, axes]) => (
              <FigureView
                key={id}
                id={id}
                shape="square"
                onPick={([u, v]) => inPlane(guess, axes).set([snap(u, 1), snap(v, 1)])}
              >
                <Handle kind="null" label="Your guess" field={inPlane(guess, axes)} />
              </FigureView>
            ))}
          </div>
        </div>
        <Status />
      </div>
    </RunContext.Provider>
  );
}
