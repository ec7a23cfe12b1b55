// The first screen: a current to drag, its EEG and MEG, and a method that finds it again.

import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { Trouble } from '../../app/Trouble.tsx';
import { useAddressed } from '../../app/useAddressed.ts';
import { Field } from '../../controls/field.ts';
import { PlainQuantity } from '../../controls/PlainQuantity.tsx';
import { landing } from '../../lab/client.ts';
import { asFailure } from '../../lab/failure.ts';
import type { DoorStep } from '../../lab/types.ts';
import { RunContext, useNewRun, useRun } from '../../lab/useRun.ts';
import { FigureView, FillButton } from '../../views/FigureView.tsx';
import { Ramp, Turnable } from '../../views/head/Turnable.tsx';
import { Metric } from '../../views/Metric.tsx';
import type { Pair } from '../../views/placement.ts';
import { Status } from '../../views/Status.tsx';
import { useFilling } from '../../views/useFilling.ts';
import { Grips, movedTo } from './Grips.tsx';
import { directionOf, type Pose } from './pose.ts';
import { useDoorStage } from './useDoorStage.ts';

/** Near the hand's area of the left hemisphere. */
const START: Pose = { position_mm: [-40, 2, 102], turn_deg: -30, tilt_deg: 0 };
const FIRST = { ...START, step: 'shown' as DoorStep, seed: 0 };
/** How long the current stays hidden before the scan is shown. */
const HIDDEN_MS = 1800;

function Story({ step, tilt_deg }: { step: DoorStep; tilt_deg: number }): JSX.Element {
  if (step === 'shown' && Math.abs(tilt_deg) > 70)
    return <>The magnetic field fades: MEG is nearly blind to a current that points straight out. EEG still sees it.</>;
  if (step === 'shown')
    return (
      <>
        The arrow is a tiny current in the brain. <strong>Drag it</strong>, or turn it by its tip, and watch what EEG
        and MEG measure.
      </>
    );
  if (step === 'hidden') return <>Hidden. Only the sensors’ noisy readings are left. Where did they come from?</>;
  return (
    <>
      <strong>
        Found, <Metric id="error_mm" unit="mm" /> from where you put it.
      </strong>{' '}
      A dipole scan fitted EEG and MEG everywhere. Real heads are harder.
    </>
  );
}

function Key({ step }: { step: DoorStep }): JSX.Element {
  const bar = useRun().fields.value?.color_bar;
  return (
    <div class="door-key">
      {step !== 'hidden' && <span class="current">{step === 'found' ? 'Your current' : 'Current'}</span>}
      {step === 'shown' && <span class="voltage">EEG: voltage, − to +</span>}
      {step === 'shown' && <span class="magnetic">MEG: magnetic field</span>}
      {step === 'found' && <span class="fitted">Found</span>}
      {step === 'found' && bar && <Ramp bar={bar} />}
    </div>
  );
}

export function Demo({ children }: { children: ComponentChildren }): JSX.Element {
  const [canvas, frame] = [useRef<HTMLCanvasElement>(null), useRef<HTMLElement>(null)];
  const state = useAddressed(FIRST, (given) => ({
    ...given,
    step: given.step === 'found' ? given.step : FIRST.step,
    seed: given.seed >>> 0,
  }));
  const hasShown = useSignal(false);
  const [built, failure] = useDoorStage(canvas, hasShown.value);
  const run = useNewRun(() => {
    const { step, seed, ...pose } = state.value;
    if (!built.value) return null;
    const [direction, fine] = [directionOf(pose, built.value.center), step === 'found' && built.value.fine];
    return { door: { current: { position_mm: pose.position_mm, direction, step, seed, fine } } };
  }, landing);
  const all = Field.of(state);
  const pose = all.as(
    (old): Pose => old,
    (moved, old) => ({ ...old, ...moved, step: 'shown' as const }),
  );
  const [head, fields] = [built.value, run.fields.value];
  // The words follow the picture, which follows the request.
  const step = state.value.step === 'found' && !fields?.color_bar ? 'hidden' : state.value.step;

  useLayoutEffect(() => {
    if (!head || !fields) return;
    head.stage.showFields(fields, run.readings.peek().meg_share ?? 0);
    hasShown.value = true;
  }, [head?.stage, fields]);
  useLayoutEffect(() => {
    if (!head) return;
    const { fit: position, fit_moment: direction } = run.positions.peek();
    head.stage.showDipoles(
      step === 'hidden'
        ? undefined
        : { position: pose.value.position_mm, direction: directionOf(pose.value, head.center) },
      step === 'found' && position && direction ? { position, direction } : undefined,
    );
  }, [head, pose.value, step, fields]);
  useEffect(() => {
    if (state.value.step !== 'hidden') return;
    const timer = setTimeout(() => all.at('step').set('found'), HIDDEN_MS);
    return () => clearTimeout(timer);
  }, [state.value]);

  const isNew = JSON.stringify(state.value) === JSON.stringify(FIRST);
  const [isFilling, toggleFilling] = useFilling(frame);
  const pick = (at: Pair): void => {
    if (head?.stage.isOnCortex(at)) pose.update((old) => movedTo(head, old, at));
  };
  const next = (): void =>
    all.update((old) => ({ ...old, step: old.step === 'shown' ? 'hidden' : 'shown', seed: old.seed + 1 }));
  return (
    <RunContext.Provider value={run}>
      <section ref={frame} class="demo" data-step={step} aria-label="Try it">
        <div class="demo-words">{children}</div>
        <figure class="demo-head" data-figure="head" data-fine={head?.fine}>
          <div class="plot">
            <Turnable canvas={canvas} viewer={head?.stage.viewer} onPick={pick} />
            {head && step !== 'hidden' && <Grips head={head} pose={pose} isNew={isNew} />}
            {failure.value !== null && (
              <Trouble title="The head could not be loaded" retry={() => location.reload()}>
                {asFailure(failure.value).message}
              </Trouble>
            )}
            <FillButton name="the head" isFilling={isFilling} onClick={toggleFilling} />
          </div>
          <figcaption>
            <Key step={step} />
          </figcaption>
        </figure>
        <div class="demo-play">
          <p aria-live="polite">
            <Story step={step} tilt_deg={pose.value.tilt_deg} />
          </p>
          <button type="button" class="primary" disabled={!head} onClick={next}>
            {step === 'shown' ? 'Hide it, then find it' : 'Show its fields again'}
          </button>
        </div>
        <div class="demo-sliders">
          <PlainQuantity label="Turn" unit="°" field={pose.at('turn_deg').clamped([-180, 180])} range={[-180, 180]} />
          <PlainQuantity label="Tilt out" unit="°" field={pose.at('tilt_deg').clamped([-90, 90])} range={[0, 90]} />
        </div>
        <div class="demo-maps">
          <FigureView id="eeg" shape="square" />
          <FigureView id="meg" shape="square" />
        </div>
      </section>
      {head && <Status />}
    </RunContext.Provider>
  );
}
