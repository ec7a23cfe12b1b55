import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { Group } from '../../controls/Control.tsx';
import { Choice, Toggle } from '../../controls/choices.tsx';
import { Field } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import { ARRAYS } from '../../lab/tables.ts';
import { defaultEegContrast, type EegContrastSettings } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { Equation } from '../../views/Equation.tsx';
import { FigureView, nearestTarget } from '../../views/FigureView.tsx';
import { SpanHandles } from '../../views/Handle.tsx';
import { ConductivityControls } from '../workbench/HeadControls.tsx';
import { SearchControls } from '../workbench/SearchControls.tsx';
import { SourceHandle } from '../workbench/Slices.tsx';
import { SourceGroup } from '../workbench/SourceControls.tsx';
import { isCap } from '../workbench/sensors.ts';
import type { Claim } from './Claims.tsx';
import { Section, StudyPage } from './StudyPage.tsx';

const DEFAULTS: EegContrastSettings = { ...defaultEegContrast, full_scans: false };
const PEAKS = [0, 1, 2] as const;
const SAMPLING = { sfreq_hz: 1000, n_samples: 300, start_ms: 0 };
type All = { all: Field<EegContrastSettings> };

function claims(all: Field<EegContrastSettings>): Claim[] {
  const onDemand = !all.value.full_scans && (
    <button type="button" onClick={() => all.at('full_scans').set(true)}>
      Run the full scans
    </button>
  );
  const fieldError = (model: string, paper: string): Claim => ({
    id: `field_error_${model}_percent`,
    paper,
    beside: [
      ['pattern', `pattern_error_${model}_percent`],
      ['size', `size_error_${model}_percent`],
    ],
  });
  return [
    fieldError('overlapping', 'Accurate'),
    fieldError('single_sphere', 'Not given'),
    fieldError('mesh', 'Accurate, but costly'),
    {
      id: 'coarse_error_overlapping_percent',
      paper: 'Not given',
      beside: [['one sphere', 'coarse_error_single_sphere_percent']],
    },
    { id: 'vep_error_mm', paper: 'In the occipital area' },
    { id: 'vep_dipole_error_mm', paper: 'Shown beside it' },
    { id: 'phantom_error_overlapping_mm', paper: 'Accurate' },
    { id: 'phantom_error_single_sphere_mm', paper: 'Not given' },
    { id: 'search_cost', paper: 'Saves computation' },
    { id: 'search_agreement', paper: 'Not given', instead: onDemand },
  ];
}

function useElectrodes(): { value: string; name: string }[] {
  return (useRun().figure('cap').value?.targets ?? []).map(({ name }) => ({ value: name, name }));
}

function Controls({ all }: All): JSX.Element {
  const heads = [
    { value: true, name: 'Overlapping spheres' },
    { value: false, name: 'One sphere' },
  ];
  const [electrodes, used] = [useElectrodes(), useRun().addresses.value.electrode];
  // On a cap that lacks the chosen one, the study takes another.
  const electrode = all.at('electrode').as(
    (chosen) => (electrodes.some(({ value }) => value === chosen) ? chosen : (used ?? chosen)),
    (chosen) => chosen,
  );
  return (
    <>
      <Quantity label="Trials" field={all.at('trials')} whole range={[1, 1000]} />
      <Choice label="Invert with" field={all.at('overlapping')} options={heads} />
      <Choice label="Electrode" field={electrode} options={electrodes} />
    </>
  );
}

function MoreControls({ all }: All): JSX.Element {
  const cap = all.named('cap').as(
    (held) => held.cap,
    (chosen, old) => ({ ...old, cap: chosen, reference: null }),
  );
  const span = { parts: ['from', 'to'], unit: 'ms' };
  return (
    <>
      <Group title="Cap and head">
        <Choice label="Cap" field={cap} options={ARRAYS.filter(({ value }) => isCap(value))} />
        <Choice
          label="Reference"
          field={all.at('reference')}
          options={[{ value: null, name: 'Average' }, ...useElectrodes()]}
        />
        <ConductivityControls conductivities={all.at('tissues').at('conductivities_s_m')} />
        <Quantity label="Background" field={all.at('brain_noise').at('amplitude_nam')} unit="nA·m" range={[0, 30]} />
      </Group>
      <Group title="Windows and filter">
        <Quantities label="Control" field={all.at('control_ms')} {...span} />
        {PEAKS.map((peak) => (
          <Quantities key={peak} label={`Active ${peak + 1}`} field={all.at('active_ms').at(peak)} {...span} />
        ))}
        <Quantity label="Regularisation" field={all.at('reg')} step={0.001} />
      </Group>
      <Group title="Search">
        <SearchControls search={all.at('search')} />
        <Choice
          label="Show the inside of"
          field={all.at('peak')}
          options={PEAKS.map((value) => ({ value: value as number, name: `Peak ${value + 1}` }))}
        />
        <Toggle label="Check it with full scans" field={all.at('full_scans')} />
      </Group>
      {PEAKS.map((peak) => (
        <SourceGroup key={peak} title={`Source ${peak + 1}`} source={all.at('sources').at(peak)} sampling={SAMPLING} />
      ))}
    </>
  );
}

function Method(): JSX.Element {
  return (
    <>
      <p>
        A head is not a sphere, but near one electrode it nearly is, so each electrode gets its own set of shells. The
        beamformer’s orientation then comes in closed form, as the one with the most power in the active window for its
        power in the control window:
      </p>
      <Equation
        tex={String.raw`A = (C + \alpha I)^{-1} G, \qquad f = \max_j \frac{j^\top A^\top C_a A\,j}{j^\top A^\top C_c A\,j}`}
      />
      <p>The search scans an 8 mm grid, keeps the best points, and halves the step around them twice.</p>
      <h3>Where we had to choose</h3>
      <ul>
        <li>
          The report’s recordings are not available. Both experiments are simulations, made with boundary elements and
          inverted with spheres, so the model error is real.
        </li>
        <li>
          The spheres are fitted to the inner skull, not the scalp, and the shells use Berg’s three to five dipoles in
          place of Sun’s polynomials.
        </li>
        <li>The template has no outer skull. Ours lies halfway to the scalp, and at most 7 mm out.</li>
        <li>
          <i>C</i> is the mean of both covariances, taken from the average of the trials; α is 0.3 % of its largest
          eigenvalue.
        </li>
      </ul>
      <h3>What holds, and what does not</h3>
      <p>
        Overlapping spheres are cheap, and locate sources better than one sphere. But they do not lower the error of the
        field’s pattern. They mend only its size, and that shows only against a fine mesh: the coarse one, which makes
        the data here, has an error of size of its own, and against it they gain nothing.
      </p>
      <p>
        Unless the run is realistic, simulation and spheres share their conductivities, which no real study can count
        on. And with a clean average, a plain dipole fit does about as well as the beamformer.
      </p>
      <h3>Realistically</h3>
      <p>
        The true skull conducts half as well again, and the cap is 3 mm off. Every model then gives too weak a field,
        boundary elements too, so they lose their lead in size but keep it in pattern. The verdict above is for the
        ideal run.
      </p>
    </>
  );
}

export function EegContrast(): JSX.Element {
  const settings = useSignal(DEFAULTS);
  const all = Field.of(settings);
  return (
    <StudyPage
      id="eeg-contrast"
      hasAside
      settings={settings}
      defaults={DEFAULTS}
      title="A sphere for every electrode"
      question="EEG depends on the shape of the skull, which one sphere gets wrong and boundary elements get right only slowly. Can a sphere for each electrode, and a beamformer that seeks contrast, find the sources of a visual response?"
      citation="Y.-S. Chen, L.-F. Chen and J.-C. Hsieh, “Bioelectric Source Modeling, Estimation, and Analysis of Brain Activities”, National Science Council report, 2006. Anatomy: fsaverage and the MNI152 T1."
      controls={<Controls all={all} />}
      moreControls={<MoreControls all={all} />}
      claims={claims(all)}
      method={<Method />}
    >
      <Section title="The model">
        <FigureView
          id="cap"
          shape="square"
          onPick={(at, figure) => all.at('electrode').set(nearestTarget(figure, at)?.name ?? 'Oz')}
        />
        <FigureView id="sphere" shape="square" />
        <FigureView id="images" shape="square" />
      </Section>
      <Section
        title="Accurate, and cheap?"
        lead="The report’s main claim. Each dot is one dipole. These take longest, and come last."
        columns={2}
      >
        <FigureView id="field-error" />
        <FigureView id="field-time" />
        <FigureView id="pattern-error" />
        <FigureView id="size-error" />
      </Section>
      <Section title="A simulated visual response">
        <FigureView id="butterfly" shape="full">
          <SpanHandles label="Control window" field={all.at('control_ms')} />
          {PEAKS.map((peak) => (
            <SpanHandles key={peak} label={`Active window ${peak + 1}`} field={all.at('active_ms').at(peak)} />
          ))}
        </FigureView>
        {PEAKS.map((peak) => (
          <FigureView key={peak} id={`scalp-${peak + 1}`} shape="square" />
        ))}
      </Section>
      <Section title="Its sources" lead="The report’s Fig. 4: the f map and a dipole fit for each peak. Drag a source.">
        {(['sagittal', 'axial'] as const).flatMap((plane) =>
          PEAKS.map((peak) => (
            <FigureView key={plane + peak} id={`${plane}-${peak + 1}`} shape="square">
              <SourceHandle
                source={all.at('sources').at(peak)}
                axes={plane === 'axial' ? [0, 1] : [1, 2]}
                number={peak + 1}
              />
            </FigureView>
          )),
        )}
      </Section>
      <Section title="Inside the method">
        <FigureView id="accumulation" />
        <FigureView id="search" shape="square" />
        <FigureView id="orientation" shape="square" />
        <FigureView id="phantom" shape="full" />
      </Section>
    </StudyPage>
  );
}
