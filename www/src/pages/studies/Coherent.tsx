import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { Group } from '../../controls/Control.tsx';
import { Choice, Optional } from '../../controls/choices.tsx';
import { Field, percent } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import type { Triple } from '../../lab/run.ts';
import { type CoherentSettings, defaultCoherent } from '../../lab/types.ts';
import { Equation } from '../../views/Equation.tsx';
import { FigureView } from '../../views/FigureView.tsx';
import { Cursor, Handle } from '../../views/Handle.tsx';
import type { Pair } from '../../views/placement.ts';
import type { Claim } from './Claims.tsx';
import { Section, StudyPage } from './StudyPage.tsx';

const BOTH = [0, 1] as const;

const CLAIMS: Claim[] = [
  { id: 'error_none_mm', paper: 'Too much leakage to locate' },
  { id: 'error_point_mm', paper: 'Exact' },
  { id: 'error_cluster_mm', paper: 'Exact, with an artifact' },
  { id: 'error_auto_mm', paper: 'Proposed, not tried' },
  { id: 'cluster_vectors', paper: '7 to 8' },
  { id: 'phase_error_none_deg', paper: 'Severe' },
  { id: 'phase_error_cluster_deg', paper: 'Severe' },
  { id: 'phase_error_point_deg', paper: 'None' },
  { id: 'amplitude_none', paper: 'Reduced' },
  { id: 'amplitude_cluster', paper: 'Reduced' },
  { id: 'amplitude_point', paper: 'All of it' },
  { id: 'amplitude_auto', paper: 'Proposed, not tried' },
  { id: 'phase_error_null_off_deg', paper: 'Not tried' },
  ...['grid_nulls', 'refined_nulls', 'champagne'].map(
    (way): Claim => ({
      id: `amplitude_${way}`,
      paper: 'Not tried',
      beside: [
        ['miss', `error_${way}_mm`],
        ['phase', `phase_error_${way}_deg`],
      ],
    }),
  ),
  { id: 'error_pca_mm', paper: 'Fails' },
  { id: 'error_ica_mm', paper: 'Fails' },
  { id: 'error_music_mm', paper: 'Inaccurate' },
];

/** The maps show the paper's y across and its x upwards. */
function onMap(position: Field<Triple>): Field<Pair> {
  return position.as<Pair>(
    ([x, y]) => [y, x],
    ([y, x], old) => [x, y, old[2]],
  );
}

function SourceMap({ variant, all }: { variant: string; all: Field<CoherentSettings> }): JSX.Element {
  const point = variant === 'point' && all.at('point_mm').present();
  const region = variant === 'cluster' && all.at('region_mm').present();
  return (
    <FigureView id={`map-${variant}`} shape="square">
      {BOTH.map((index) => (
        <Handle
          key={index}
          kind="source"
          label={`Source ${index + 1}`}
          badge={`${index + 1}`}
          field={onMap(all.at('sources').at(index).at('position_mm'))}
        />
      ))}
      {point && <Handle kind="null" label="Suppressed point" field={onMap(point)} />}
      {region &&
        BOTH.map((index) => (
          <Handle
            key={index}
            kind="corner"
            label={`Corner ${index + 1} of the region`}
            field={region.at(index).as<Pair>(
              ([x, y]) => [y, x],
              ([y, x]) => [x, y],
            )}
          />
        ))}
    </FigureView>
  );
}

function MoreControls({ all }: { all: Field<CoherentSettings> }): JSX.Element {
  const [x, y, z] = all.value.sources[1].position_mm;
  const around: [Pair, Pair] = [
    [x - 15, y - 10],
    [x + 15, y + 15],
  ];
  return (
    <>
      <Group title="Suppression">
        <Optional
          label="Place the point myself"
          field={all.at('point_mm')}
          start={[x - 10, y, z] as Triple}
          hint="Otherwise it sits on source 2, which no real study knows."
        >
          {(point) => <Quantities label="Point" field={point} unit="mm" />}
        </Optional>
        <Optional
          label="Draw the cluster myself"
          field={all.at('region_mm')}
          start={around}
          hint="Otherwise it is source 2’s hemisphere."
        >
          {(region) =>
            BOTH.map((index) => (
              <Quantities key={index} label={`Corner ${index + 1}`} field={region.at(index)} unit="mm" />
            ))
          }
        </Optional>
        <Quantity
          label="Share of the cluster"
          field={percent(all.at('share'))}
          unit="%"
          step={0.1}
          range={[50, 99.9]}
        />
      </Group>
      {BOTH.map((index) => {
        const source = all.at('sources').at(index);
        return (
          <Group key={index} title={`Source ${index + 1}`}>
            <Quantities
              label="Position"
              field={source.at('position_mm')}
              unit="mm"
              hint="The paper’s frame: x to the nose, y to the left."
            />
            <Quantities label="Orientation" field={source.at('orientation')} step={0.1} />
            <Quantity label="Strength" field={source.at('amplitude_nam')} unit="nA·m" range={[1, 300]} />
          </Group>
        );
      })}
      <Group title="Recording and filter">
        <Quantity label="Frequency" field={all.at('frequency_hz')} unit="Hz" range={[2, 60]} />
        <Quantity label="Sensor noise" field={all.at('noise_ft')} unit="fT" range={[0, 200]} />
        <Quantity label="Samples" field={all.at('n_samples')} whole step={50} range={[100, 4000]} />
        <Quantity label="Regularisation" field={all.at('reg')} step={0.01} range={[0, 1]} />
      </Group>
    </>
  );
}

function Method(): JSX.Element {
  return (
    <>
      <p>
        A minimum-variance filter passes its target’s lead field <i>L</i> and makes the total output as small as it can.
        If another source has the same waveform, the smallest output comes from letting that one in upside down. Null
        vectors <i>N</i> forbid it:
      </p>
      <Equation tex={String.raw`W = PL\,(L^\top P L)^{-1}`} />
      <Equation
        tex={String.raw`P = R^{-1} - R^{-1}N\,(N^\top R^{-1}N)^{-1}N^\top R^{-1}, \qquad R = C + \varepsilon I`}
      />
      <p>
        For a point, <i>N</i> is its lead field. For a cluster, it is the leading singular vectors of the region’s lead
        fields. Each half of a map is scanned with the other source suppressed. The map is output power over noise, or
        the paper’s equation 3:
      </p>
      <Equation
        tex={String.raw`\max_\eta \frac{\eta^\top L^\top PCPL\,\eta}{\eta^\top L^\top P^2L\,\eta} \qquad\text{or}\qquad \operatorname{tr}\!\left[W^\top C\,W\; L^\top L\right]`}
      />
      <h3>Where we had to choose</h3>
      <ul>
        <li>
          The sensor positions are not published. Ours are spread evenly over a cap of 115 mm radius, out to 110° from
          the vertex.
        </li>
        <li>
          The paper gives no ε. Ours is 0.2 of the mean eigenvalue; at 0.01, noise takes over the cluster map on some
          seeds.
        </li>
        <li>
          Equation 3 is singular as printed, since a sphere hides radial current. We keep the two tangential directions.
        </li>
        <li>Equation 3 blows up beside a suppressed region, so peaks always come from output over noise.</li>
        <li>
          The automatic search is only proposed in the paper. The schedule of shrinking regions is ours, and so is its
          last step: both nulls move off the grid, to where two dipoles fit the data best.
        </li>
      </ul>
      <h3>Where the claim does not quite hold</h3>
      <p>
        The paper’s waveforms need a null exactly on the other source. That is easy only because its sources are on the
        grid, and known.
      </p>
      <p>
        Even a perfect null loses some amplitude: a covariance from a finite recording lets the filter cancel a little
        signal with noise. More samples bring it closer to 1. Without suppression the map is mostly noise, so now and
        then its peak lands near a source by luck.
      </p>
      <h3>Realistically</h3>
      <p>
        The data are whitened by the brain noise’s covariance, which changes the cluster’s null vectors. With the head a
        little wrong, a null on the true place is no longer on the source’s field, and does worse than a null that is
        fitted to the data. Champagne needs neither.
      </p>
    </>
  );
}

export function Coherent(): JSX.Element {
  const settings = useSignal(defaultCoherent);
  const all = Field.of(settings);
  const phase = all.at('phase_deg');
  const maps = [
    { value: false, name: 'Output over noise' },
    { value: true, name: 'The paper’s equation 3' },
  ];
  return (
    <StudyPage
      id="coherent"
      hasAside
      settings={settings}
      defaults={defaultCoherent}
      title="Two sources in step"
      question="A beamformer finds a source by cancelling everything else, so two sources that oscillate together cancel each other. Can a null on one of them bring back the place, size and phase of the other?"
      citation="K. Kim, “Source-space Waveform Reconstruction for Coherent Brain Signals”, Korea Research Institute of Standards and Science."
      controls={
        <>
          <Quantity
            label="Phase of source 2"
            field={phase}
            unit="°"
            range={[0, 180]}
            hint="At 90° the sources are uncorrelated. Try it."
          />
          <Choice label="Maps show" field={all.at('paper_map')} options={maps} />
        </>
      }
      moreControls={<MoreControls all={all} />}
      claims={CLAIMS}
      method={<Method />}
    >
      <Section title="Where are they?" lead="Drag a numbered source in any map (the paper’s Fig. 2, seen from above).">
        <SourceMap variant="none" all={all} />
        <SourceMap variant="point" all={all} />
        <SourceMap variant="cluster" all={all} />
      </Section>
      <Section title="What do they do?">
        <FigureView id="waveforms" />
        <FigureView id="phase-error">
          <Cursor label="Phase of source 2" field={phase} />
        </FigureView>
        <FigureView id="amplitude">
          <Cursor label="Phase of source 2" field={phase} />
        </FigureView>
      </Section>
      <Section
        title="Without knowing where to put the null"
        lead="Start with a hemisphere, find the peak outside it, and shrink the region around the partner."
      >
        <SourceMap variant="auto" all={all} />
        <FigureView id="search" />
        <FigureView id="region-size" />
      </Section>
      <Section
        title="Real sources are not on the grid"
        lead="Here each is moved about half a step, and its waveform is read where it is found. A null on the nearest grid point then leaks."
      >
        <FigureView id="null-offset" />
        <FigureView id="off-grid-amplitude" />
        <FigureView id="off-grid-phase" />
      </Section>
      <Section
        title="Without any null, and close together"
        lead="Champagne learns a few sources at once, so their correlation does not matter. The nearer two sources are, the more alike their lead fields, which limits every method."
      >
        <FigureView id="map-champagne" shape="square" />
        <FigureView id="close-pair" />
        <FigureView id="close-pair-waveform" />
      </Section>
      <Section
        title="Three that fail"
        lead="Sources in phase make one pattern, which no single dipole has. Try 90°: MUSIC recovers."
      >
        <FigureView id="map-pca" shape="square" />
        <FigureView id="map-ica" shape="square" />
        <FigureView id="map-music" shape="square" />
      </Section>
      <Section
        title="Why not just use the sensors?"
        lead="Every sensor hears both sources, which fakes coherence and hides lags."
      >
        <FigureView id="helmet" shape="square" />
        <FigureView id="lag" />
        <FigureView id="coherence" />
      </Section>
    </StudyPage>
  );
}
