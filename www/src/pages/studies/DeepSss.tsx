import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { Group } from '../../controls/Control.tsx';
import { Choice, Toggle } from '../../controls/choices.tsx';
import { Field } from '../../controls/field.ts';
import { Quantity } from '../../controls/numbers.tsx';
import { type DeepSssSettings, defaultDeepSss } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { Equation } from '../../views/Equation.tsx';
import { FigureView, nearestTarget } from '../../views/FigureView.tsx';
import { Cursor } from '../../views/Handle.tsx';
import { AdaptiveControls, BeamspaceControls, ExpansionControls } from '../workbench/CleaningControls.tsx';
import { InterferenceControls, SensorNoiseControls } from '../workbench/NoiseControls.tsx';
import { SourceGroup } from '../workbench/SourceControls.tsx';
import type { Claim } from './Claims.tsx';
import { Section, StudyPage } from './StudyPage.tsx';

const SAMPLING = { sfreq_hz: 1000, n_samples: 500, start_ms: 0 };
type All = { all: Field<DeepSssSettings> };

const CLAIMS: Claim[] = [
  { id: 'adaptive_error_reduction_db', paper: 'Not in the paper' },
  { id: 'superficial_gain_db', paper: 'Clearly separated' },
  { id: 'inverse_noise_gain_db', paper: 'Not mentioned' },
  { id: 'weak_rhythm_before', paper: 'Cannot be observed' },
  { id: 'weak_rhythm_after', paper: 'Clearly distinguished' },
  { id: 'deep_gain_db', paper: 'Distinguished' },
  { id: 'adaptive_deep_correlation', paper: 'Not in the paper' },
  { id: 'adaptive_deep_gain_db', paper: 'Not in the paper' },
  { id: 'superficial_residual_percent', paper: 'Not mentioned' },
  { id: 'inner_terms', paper: '90, a misprint for (L + 1)² − 1' },
  { id: 'condition_number', paper: 'Not given' },
];

function Controls({ all }: All): JSX.Element {
  const channels = [
    { value: 'deep', name: 'Best for the deep source' },
    { value: 'superficial', name: 'Best for the superficial source' },
    ...(useRun().figure('layout-total').value?.targets ?? []).map(({ name }) => ({ value: name, name })),
  ];
  const methods = [
    { value: false, name: 'By degree (the paper)' },
    { value: true, name: 'Adaptive (beyond the paper)' },
  ];
  return (
    <>
      <Quantity label="Separating radius r̂" field={all.at('depth').at('radius_mm')} unit="mm" range={[10, 105]} />
      <Quantity
        label="Rhythm in Figs. 3 and 4"
        field={all.at('weak_rhythm_nam')}
        unit="nA·m"
        step={0.5}
        range={[0, 20]}
      />
      <Choice label="Separation" field={all.at('adaptive')} options={methods} />
      <Choice label="Channel" field={all.at('channel')} options={channels} />
    </>
  );
}

function MoreControls({ all }: All): JSX.Element {
  const term = all.at('term');
  const highest = term.value.outer ? all.value.sss.outer_order : all.value.sss.inner_order;
  return (
    <>
      <Group title="Expansion and filters">
        <ExpansionControls sss={all.at('sss')} />
        <Quantity label="Head radius R" field={all.at('depth').at('head_radius_mm')} unit="mm" />
        <Toggle
          label="Superficial part as in the paper"
          field={all.at('paper_superficial')}
          hint="Its 1/g. Otherwise our 1 − g/g₁, which separates far less."
        />
        <AdaptiveControls depth={all.at('depth')} />
      </Group>
      <SourceGroup title="Deep source" source={all.at('sources').at(0)} sampling={SAMPLING} />
      <SourceGroup title="Superficial source" source={all.at('sources').at(1)} sampling={SAMPLING} correlated />
      <Group title="Noise and interference">
        <SensorNoiseControls noise={all.at('sensor_noise')} sensors="neuromag306" />
        <InterferenceControls interference={all.at('interference')} />
      </Group>
      <Group title="Basis function">
        <Toggle label="An outer one" field={term.at('outer')} />
        <Quantity label="Degree l" field={term.at('degree')} whole range={[1, Math.max(highest, 1)]} />
        <Quantity label="Order m" field={term.at('order')} range={[-term.value.degree, term.value.degree]} />
      </Group>
      <Group title="Beamspace">
        <BeamspaceControls beamspace={all.at('beamspace')} />
      </Group>
    </>
  );
}

function Method(): JSX.Element {
  return (
    <>
      <p>
        Signal space separation writes the measured field as two series of spherical harmonics, for sources inside and
        outside the helmet. Deep sources live in the low degrees, so the paper weights each inner coefficient by its
        degree (equation 17):
      </p>
      <Equation
        tex={String.raw`b = S_\text{in}\,\alpha + S_\text{out}\,\beta, \qquad \tilde\alpha_{lm} = g_l\,\alpha_{lm}, \qquad g_l = \frac{v_s}{v_d}\,\frac{\hat r^{\,2l+3}}{R^{2l+3} - \hat r^{\,2l+3}}`}
      />
      <p>
        For any other region, the same idea needs Gram matrices, integrated numerically. We keep the patterns that the
        region dominates (equation 12):
      </p>
      <Equation
        tex={String.raw`G = \frac1v \int L L^\top d\Omega, \qquad \max_T \frac{\operatorname{tr} T^\top G_\text{region} T}{\operatorname{tr} T^\top G_\text{rest} T}`}
      />
      <h3>Where we had to choose</h3>
      <ul>
        <li>The paper gives no orientations, strengths, frequency or noise level. Ours are in the settings.</li>
        <li>
          Swapping the regions, as the paper does, gives 1/g for the superficial part. We scale it to a largest gain of
          1.
        </li>
        <li>
          Fig. 3 needs a rhythm too weak to be seen near the deep source, so Figs. 3 and 4 have a strength of their own.
        </li>
        <li>
          The adaptive method is ours: the leading time course of the high degrees is taken as superficial, and
          regressed out.
        </li>
        <li>
          A gain is the change in the ratio of wanted to unwanted power over all channels, with magnetometers scaled by
          100.
        </li>
      </ul>
      <h3>What holds, and what does not</h3>
      <p>
        The superficial filter works: a deep source has almost nothing in the high degrees, so it vanishes, at the cost
        of a few decibels of noise. The deep filter does not split the signal at r̂. It tilts the balance by a few
        decibels and leaves the superficial source plainly visible, because a source near the sensors has low degrees as
        well as high ones.
      </p>
      <h3>Realistically</h3>
      <p>
        There is no grid here. The paper’s filters do as before, because they do not depend on the data or the head.
        Brain noise comes from all depths, so the adaptive method, which takes out one time course, gains much less.
      </p>
    </>
  );
}

export function DeepSss(): JSX.Element {
  const settings = useSignal(defaultDeepSss);
  const all = Field.of(settings);
  const correlation = all.at('sources').at(1).at('correlation').clamped([0, 1]);
  return (
    <StudyPage
      id="deep-sss"
      settings={settings}
      defaults={defaultDeepSss}
      title="Deep or superficial?"
      question="A slow pulse deep in the brain and a fast rhythm just under the skull reach the same sensors. Can weighting the field’s spherical harmonics pull them apart, without locating either?"
      citation="T. E. Özkurt, M. Sun and R. J. Sclabassi, “Beamspace Magnetoencephalographic Signal Decomposition in Spherical Harmonics Domain”, 2006."
      controls={<Controls all={all} />}
      moreControls={<MoreControls all={all} />}
      claims={CLAIMS}
      method={<Method />}
    >
      <Section
        title="A weak rhythm, hidden beside a strong pulse"
        lead="The paper’s Fig. 3, a channel near the deep source, beside its Fig. 4, one over the superficial source. Near the deep source the rhythm is a ripple no larger than the noise, until the pulse is taken away."
        columns={2}
      >
        {['fig3', 'fig4'].map((figure) => (
          <div class="stack" key={figure}>
            {['total', 'deep', 'superficial'].map((part) => (
              <FigureView key={part} id={`${figure}-${part}`} />
            ))}
          </div>
        ))}
      </Section>
      <Section title="All 306 channels" lead="The paper’s Fig. 2, seen from above." columns={2}>
        {['layout-total', 'layout-deep'].map((id) => (
          <FigureView
            key={id}
            id={id}
            shape="large"
            onPick={(at, figure) => all.at('channel').set(nearestTarget(figure, at)?.name ?? 'deep')}
          />
        ))}
      </Section>
      <Section title="Any channel" lead="Click one above. Here the rhythm has its full strength.">
        <FigureView id="channel-total" />
        <FigureView id="channel-deep" />
        <FigureView id="channel-superficial" />
      </Section>
      <Section title="What the filter does">
        <FigureView id="basis-function" shape="square" />
        <FigureView id="gain-by-degree" />
        <FigureView id="response-by-depth">
          <Cursor label="Separating radius" field={all.at('depth').at('radius_mm').clamped([5, 109])} />
        </FigureView>
      </Section>
      <Section title="Its reach and its limits" columns={2}>
        <FigureView id="interference" />
        <FigureView id="residual">
          <Cursor label="Inner order" field={all.at('sss').at('inner_order').clamped([2, 15])} />
        </FigureView>
        <FigureView id="beamspace" shape="square" />
        <FigureView id="correlated">
          <Cursor label="Correlation between the sources" field={correlation} step={0.05} />
        </FigureView>
      </Section>
    </StudyPage>
  );
}
