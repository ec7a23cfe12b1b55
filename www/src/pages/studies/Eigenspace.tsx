import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { Group } from '../../controls/Control.tsx';
import { Choice, Toggle } from '../../controls/choices.tsx';
import { Field, items } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import { SettingControl } from '../../controls/SettingControl.tsx';
import {
  auditoryEigenspace,
  defaultEigenspace,
  type EigenspaceSettings,
  medianNerveEigenspace,
  tibialNerveEigenspace,
} from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { Equation } from '../../views/Equation.tsx';
import { FigureView } from '../../views/FigureView.tsx';
import { Cursor } from '../../views/Handle.tsx';
import { type Pair, snap } from '../../views/placement.ts';
import { settingOf } from '../workbench/methods.ts';
import { SourceHandles } from '../workbench/Slices.tsx';
import { SourceGroup } from '../workbench/SourceControls.tsx';
import type { Claim } from './Claims.tsx';
import { Section, StudyPage } from './StudyPage.tsx';

type All = { all: Field<EigenspaceSettings> };

const PRESETS = [
  { name: 'Three sources, 37 sensors', settings: defaultEigenspace },
  { name: 'Simulated touch and sound', settings: auditoryEigenspace },
  { name: 'Simulated median nerve', settings: medianNerveEigenspace },
  { name: 'Simulated tibial nerve', settings: tibialNerveEigenspace },
];

const CLAIMS: Claim[] = [
  { id: 'signal_dimension', paper: 'The number of sources' },
  { id: 'error_mv_mm', paper: 'On the sources' },
  { id: 'width_mv_mm', paper: 'Sharp' },
  { id: 'width_minimum_norm_mm', paper: 'Blurred' },
  { id: 'correlation_mv', paper: 'Noisy' },
  { id: 'correlation_eigenspace', paper: 'The noise is gone' },
  { id: 'snr_gain_db', paper: 'Restored' },
  { id: 'turning_scalar_percent', paper: 'Named as a problem' },
  { id: 'turning_vector_percent', paper: 'One filter for each axis' },
];

/** Shows the estimate until the user chooses. */
function useDimension(all: Field<EigenspaceSettings>): Field<number> {
  const estimate = useRun().metrics.value.signal_dimension ?? 1;
  return all.at('subspace').at('dimension').or(estimate).clamped([1, 60]);
}

function timeField(all: Field<EigenspaceSettings>): [Field<number>, Pair] {
  const { start_ms, n_samples, sfreq_hz } = all.value.sampling;
  const span: Pair = [start_ms, Math.floor(start_ms + (1000 * (n_samples - 1)) / sfreq_hz)];
  return [all.at('time_ms').clamped(span), span];
}

function Controls({ all }: All): JSX.Element {
  const preset = all.named('preset').as(
    ({ sampling }) => PRESETS.findIndex((preset) => preset.settings.sampling.start_ms === sampling.start_ms),
    (index, { seed, realistic }) => ({ ...(PRESETS[index]?.settings ?? defaultEigenspace), seed, realistic }),
  );
  const dimension = useDimension(all);
  const estimated = all
    .at('subspace')
    .at('dimension')
    .as(
      (value) => value === null,
      (on) => (on ? null : dimension.value),
    );
  const [time, span] = timeField(all);
  return (
    <>
      <Choice label="Set-up" field={preset} options={PRESETS.map(({ name }, value) => ({ name, value }))} />
      <Quantity label="Gain error" field={all.at('gain_error_percent')} unit="%" step={0.1} range={[0, 5]} />
      <Quantity label="Signal dimension" field={dimension} whole range={[1, 37]} />
      <Toggle label="Estimate it from the data" field={estimated.named('estimated')} />
      <Quantity label="Time" field={time} unit="ms" range={span} />
    </>
  );
}

function MoreControls({ all }: All): JSX.Element {
  const [, y, z] = useRun().positions.value.probe ?? [0, 0, 0];
  return (
    <>
      <Group title="Break an assumption">
        <Quantity
          label="Correlation"
          field={all.at('correlation')}
          step={0.01}
          range={[0, 1]}
          hint="Between source 1 and the others."
        />
        <Quantity
          label="Extra sources"
          field={all.at('extra_sources')}
          whole
          range={[0, 120]}
          hint="With more sources than sensors, no filter can null them all."
        />
        <Quantities label="Shift of the sphere" field={all.at('center_shift_mm')} unit="mm" />
        <Quantity label="Signal to noise" field={all.at('snr')} range={[1, 60]} />
      </Group>
      <Group title="Filter">
        <SettingControl setting={settingOf('lcmv', 'normalization')} field={all.at('normalization')} />
        <SettingControl setting={settingOf('lcmv', 'orientation')} field={all.at('orientation')} />
        <Quantity label="Regularisation" field={all.at('reg')} step={0.0001} range={[0, 0.01]} />
        <Quantities label="r₀" field={all.at('probe_mm').or([y, z])} parts={['y', 'z']} unit="mm" step={2} />
      </Group>
      {items(all.at('sources')).map((source, index) => (
        <SourceGroup key={source.path} title={`Source ${index + 1}`} source={source} sampling={all.value.sampling} />
      ))}
    </>
  );
}

function Figures({ all }: All): JSX.Element {
  const [time] = timeField(all);
  const dimension = useDimension(all);
  const courses = (id: string): JSX.Element => (
    <FigureView id={id} shape="wide" onPick={([at]) => time.set(snap(at, 1))}>
      <Cursor label="Time" field={time} />
    </FigureView>
  );
  return (
    <>
      <Section title="Sharper than minimum norm" lead="The same data through three methods. Drag a source.">
        {['minimum-norm', 'minimum-variance', 'music'].map((id) => (
          <FigureView key={id} id={id} shape="square">
            <SourceHandles sources={all.at('sources')} axes={[1, 2]} />
          </FigureView>
        ))}
      </Section>
      <Section title="Noisy, until it is projected" lead="Drag the time cursor, and raise the gain error.">
        {courses('courses-plain')}
        <FigureView id="instant-plain" shape="square" />
        {courses('courses-projected')}
        <FigureView id="instant-projected" shape="square" />
      </Section>
      <Section title="Why">
        <FigureView id="spectrum" onPick={([at]) => dimension.set(Math.round(at))}>
          <Cursor label="Signal dimension" field={dimension} />
        </FigureView>
        <FigureView
          id="sensitivity"
          shape="square"
          onPick={([y, z]) => all.at('probe_mm').set([snap(y, 2), snap(z, 2)])}
        />
        <FigureView id="model-error">
          <Cursor label="Gain error" field={all.at('gain_error_percent').clamped([0, 50])} step={0.1} />
        </FigureView>
      </Section>
      <Section
        title="Vector detection, and the array"
        lead="A scalar filter reads one direction. Here source 1 is alone, and turns."
      >
        <FigureView id="turning" shape="square" />
        <FigureView id="layout" shape="square" />
        <FigureView id="field" shape="square" />
      </Section>
    </>
  );
}

function Method(): JSX.Element {
  return (
    <>
      <p>
        The minimum-variance filter passes its own lead field and puts nulls on all other sources. Projection keeps only
        the part of it that lies among the covariance’s leading eigenvectors:
      </p>
      <Equation tex={String.raw`w = \frac{R^{-1}l}{l^\top R^{-1}l}, \qquad \bar w = E_s E_s^\top w`} />
      <p>
        A true lead field is orthogonal to the noise eigenvectors, which is also how MUSIC finds sources. A model error
        ε is not, and the filter divides it by the tiny noise eigenvalues. Projection removes the last term:
      </p>
      <Equation
        tex={String.raw`\mathrm{SNR} \propto \frac{(l^\top \Gamma_s^{-1} l)^2}{l^\top \Gamma_s^{-2} l + \varepsilon^\top \Gamma_n^{-2} \varepsilon}`}
      />
      <h3>Where we had to choose</h3>
      <ul>
        <li>The slides give no numbers. The array, sources, waveforms, noise and model errors are all ours.</li>
        <li>
          The slides’ recordings are not available. The touch, sound, median-nerve and tibial-nerve set-ups are
          simulations in their spirit.
        </li>
        <li>
          Minimum norm is standardised (sLORETA) and loaded to match the noise. Otherwise its peak sits on the edge of
          the map.
        </li>
        <li>The dimension counts the eigenvalues that stand out from the median (Gavish and Donoho’s threshold).</li>
        <li>
          The sensitivity map turns each dipole to match the nearest source, since a null holds for one orientation.
        </li>
      </ul>
      <h3>Where the claim does not quite hold</h3>
      <p>
        Projection removes the noise but not the loss of amplitude: compare the peaks under the time courses. And there
        is an ε even with a perfect model, because the covariance comes from a finite recording.
      </p>
      <h3>Realistically</h3>
      <p>
        A head that is a few millimetres wrong costs far more than the gain error. Projection still removes the noise,
        but a waveform is only as good as the peak that it is read at, and on some seeds the two near sources share one.
      </p>
    </>
  );
}

export function Eigenspace(): JSX.Element {
  const settings = useSignal(defaultEigenspace);
  const all = Field.of(settings);
  return (
    <StudyPage
      id="eigenspace"
      settings={settings}
      defaults={defaultEigenspace}
      title="A sharp filter, and its weak spot"
      question="A minimum-variance filter separates sources that minimum norm blurs together, but a 1 % error in the sensors’ gains fills its output with noise. Can projecting it onto the signal subspace remove that noise?"
      citation="K. Sekihara, “Neuromagnetic Source Reconstruction and Inverse Modeling”, IEEE Asian Pacific Conference on Biomedical Engineering, 2003. The slides give no numbers; those here are ours."
      controls={<Controls all={all} />}
      moreControls={<MoreControls all={all} />}
      claims={CLAIMS}
      method={<Method />}
    >
      <Figures all={all} />
    </StudyPage>
  );
}
