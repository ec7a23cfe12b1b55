import type { JSX } from 'preact';
import { addressOf } from '../../app/address.ts';
import { Resume } from '../../app/Resume.tsx';
import { ShareLink } from '../../app/ShareLink.tsx';
import { useAddressed } from '../../app/useAddressed.ts';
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

const FIRST = newGame(1, 'ctf151');

function playable(game: Game): Game {
  const sensors = ARRAYS.find(({ value }) => value === game.sensors)?.value ?? FIRST.sensors;
  return { ...game, seed: game.seed >>> 0, sensors };
}

export function HiddenSource(): JSX.Element {
  const game = useAddressed(FIRST, playable);
  const run = useNewRun(() => ({ hidden: game.value }));
  const [all, { seed, sensors, revealed }] = [Field.of(game), game.value];
  // A guess outside the head has no score, and gives nothing away.
  const truth = revealed && run.positions.value.truth;
  // Once the answer is out, the guess stays where it was.
  const guess = all.named('guess_mm').as(
    (old) => old.guess_mm,
    (guess_mm, old) => (truth ? old : { ...old, guess_mm, revealed: false }),
  );
  const link = (): string => addressOf('/exercises/hidden', { seed: String(seed), sensors });
  return (
    <RunContext.Provider value={run}>
      <div class="page">
        <div class="intro">
          <h1>Find the hidden source</h1>
          <p class="question">
            One dipole made the measured map. Move your guess until nothing but noise is left over. The answer is
            computed in your browser, where anyone can dig it out, so this is for practice and not for exams. <Resume />
          </p>
        </div>
        <Sheet label="Your guess">
          <div class="panel main-controls">
            <Quantities label="Your guess" field={guess} unit="mm" />
            {truth ? (
              <p role="status">
                You missed by <Metric id="error_mm" unit="mm" />. It was at ({truth.join(', ')}) mm.
              </p>
            ) : (
              <button
                type="button"
                class="primary"
                disabled={run.state.value === 'error'}
                onClick={() => all.at('revealed').set(true)}
              >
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
