import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { Group } from '../../controls/Control.tsx';
import { Choice, type Option, Toggle } from '../../controls/choices.tsx';
import { Field } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import type { Triple } from '../../lab/run.ts';
import { defaultWiener, type WienerSettings, type WienerVariant } from '../../lab/types.ts';
import { useRun } from '../../lab/useRun.ts';
import { Equation } from '../../views/Equation.tsx';
import { FigureView } from '../../views/FigureView.tsx';
import { CortexFigure, HeadView } from '../../views/head/HeadView.tsx';
import { tenths } from '../../views/placement.ts';
import type { Claim } from './Claims.tsx';
import { Section, StudyPage } from './StudyPage.tsx';

type All = { all: Field<WienerSettings> };

const VARIANTS: Option<WienerVariant>[] = [
  { value: 'identity', name: 'Identity prior' },
  { value: 'weighted', name: 'Lead-field weighted' },
  { value: 'similarity', name: 'Similarity prior' },
  { value: 'cosine', name: 'Plain cosine prior' },
  { value: 'distance', name: 'Distance prior' },
  { value: 'geodesic', name: 'Geodesic prior' },
  { value: 'dspm', name: 'dSPM' },
  { value: 'sloreta', name: 'sLORETA' },
  { value: 'eloreta', name: 'eLORETA' },
];

const errorOf = (variant: WienerVariant, paper: string): Claim => ({
  id: `error_${variant}_mm`,
  paper,
  beside: [
    ['over 10\u00a0mm:', `misses_${variant}_percent`],
    ['against wrong sources:', `error_wrong_${variant}_mm`],
  ],
});

const CLAIMS: Claim[] = [
  errorOf('identity', 'Finds one source of two'),
  errorOf('weighted', 'Finds one source of two'),
  errorOf('similarity', 'Finds both precisely'),
  errorOf('cosine', 'Finds both precisely'),
  errorOf('geodesic', 'Mentioned, not tried'),
  errorOf('sloreta', 'Not compared'),
  { id: 'spread_identity_mm', paper: 'Extended' },
  { id: 'spread_weighted_mm', paper: 'Extended' },
  { id: 'spread_similarity_mm', paper: 'Less extended' },
  { id: 'spread_cosine_mm', paper: 'Less extended' },
  { id: 'granger_y_to_x', paper: '0.4904', inFigure: 'shown_granger_y_to_x' },
  { id: 'granger_x_to_y', paper: 'Not given', inFigure: 'shown_granger_x_to_y' },
];

function MoreControls({ all }: All): JSX.Element {
  const positions = useRun().positions.value;
  return (
    <>
      <Group title="Sources">
        {([0, 1] as const).map((index) => (
          <Quantities
            key={index}
            label={`Source ${'xy'[index]}`}
            field={all
              .at('sources_mm')
              .at(index)
              .or(tenths(positions[`source ${index + 1}`]))}
            unit="mm"
            step={3}
            hint={`At the nearest vertex: MNI ${tenths(positions[`source ${index + 1}, MNI`])
              .map(Math.round)
              .join(', ')}.`}
          />
        ))}
        <Quantity label="How strongly y drives x" field={all.at('coupling')} step={0.05} range={[0, 1.5]} />
        <Quantity label="Signal to noise" field={all.at('snr_db')} unit="dB" range={[-10, 40]} />
        <Quantities label="Chosen vertex" field={all.at('probe_mm').or(tenths(positions.probe))} unit="mm" step={3} />
      </Group>
      <Group title="Priors">
        <Quantity label="Regularisation" field={all.at('reg')} step={0.01} />
        <Quantity label="For sLORETA and eLORETA" field={all.at('standardized_reg')} step={0.01} />
        <Quantity label="For the plain cosine" field={all.at('cosine_reg')} step={0.1} />
        <Quantity label="Reach of the prior" field={all.at('reach_mm')} unit="mm" step={5} />
        <Quantity
          label="Exponent of the norms"
          field={all.at('exponent')}
          step={0.5}
          hint="Other readings of the missing equation: 1 is the cosine, within the reach."
        />
      </Group>
      <Group title="Head">
        <Toggle label="20,484 sources" field={all.at('fine')} hint="Instead of 5124. Slower." />
        <Toggle
          label="Data from boundary elements"
          field={all.at('boundary_data')}
          hint="Otherwise data and inverse share one model, which flatters every method."
        />
      </Group>
    </>
  );
}

function Method(): JSX.Element {
  return (
    <>
      <p>
        A Wiener filter needs a prior: the covariance <i>R</i> that it expects of the sources.
      </p>
      <Equation tex={String.raw`W = R L^\top (L R L^\top + \lambda C)^{-1}`} />
      <p>The usual priors are diagonal. The paper ties neighbours together by how alike the sensors see them:</p>
      <Equation
        tex={String.raw`R = I, \qquad R_{jj} = \frac{1}{\lVert l_j\rVert^2}, \qquad R_{ij} = k(d_{ij})\,\frac{\langle l_i, l_j\rangle}{\lVert l_i\rVert^2\,\lVert l_j\rVert^2}`}
      />
      <p>
        That is our reading with a kernel. The most literal reading has none, and ties any two points by their cosine:
      </p>
      <Equation tex={String.raw`R_{ij} = \frac{\langle l_i, l_j\rangle}{\lVert l_i\rVert\,\lVert l_j\rVert}`} />
      <h3>Where we had to choose</h3>
      <ul>
        <li>
          Our copy of the paper lacks its equations 2 to 4. Both similarity priors are our reconstructions from its
          prose.
        </li>
        <li>
          The plain cosine has a λ of 1, which was chosen after a sweep against the true sources. At 0.1 it does far
          worse.
        </li>
        <li>
          <i>k</i> is Wendland’s kernel with a reach of 35 mm. It keeps <i>R</i> a valid covariance, which a hard
          cut-off does not.
        </li>
        <li>
          The paper gives no source positions, λ or innovations. We use the insulae, 0.1 of the mean eigenvalue, and
          unit white noise.
        </li>
        <li>
          Peaks are sought on cortex only. The medial wall is the part of the mesh that closes each hemisphere; if it
          counts, the weighted and similarity priors put their peaks there, on the midline.
        </li>
        <li>The table gives medians over 20 random pairs, so that no lucky pair decides.</li>
      </ul>
      <h3>What holds, and what does not</h3>
      <p>
        The Granger figure holds. Of the other two claims, each reading gives one. The plain cosine locates most sources
        to a few millimetres, but is as extended as the usual priors. The kernel reading is less extended, but scores
        the same against the wrong sources: it finds the insula, and not the source. A median hides misses, so their
        share stands beside it.
      </p>
      <h3>Realistically</h3>
      <p>
        The paper’s noise is white, and the verdict above is for that. Brain noise is not, so every prior is then built
        from whitened lead fields. That helps both similarity priors: the kernel reading halves its error, and the
        cosine becomes the least extended. The table’s Granger figures are of the true series; the figure shows what the
        estimates keep of them.
      </p>
    </>
  );
}

export function Wiener(): JSX.Element {
  const settings = useSignal(defaultWiener);
  const all = Field.of(settings);
  const moveSource = (position: Triple): void =>
    all
      .at('sources_mm')
      .at(position[0] < 0 ? 0 : 1)
      .set(position);
  return (
    <StudyPage
      id="wiener"
      hasAside
      settings={settings}
      defaults={defaultWiener}
      title="Two sources, deep and linked"
      question="One insula drives the other, and both lie far from every sensor. Does a prior that ties similar neighbours together find them, where the usual minimum-norm priors do not?"
      citation="A paper on an improved Wiener inverse for correlated deep sources; our copy has no title or authors. Anatomy: FreeSurfer’s fsaverage."
      controls={
        <>
          <Toggle label="Inflate the cortex" field={all.at('inflated')} hint="Folded, the insula is hidden." />
          <Choice label="Look closer at" field={all.at('shown')} options={VARIANTS} />
        </>
      }
      moreControls={<MoreControls all={all} />}
      claims={CLAIMS}
      method={<Method />}
    >
      <Section
        title="Three priors, the last read two ways"
        lead="The paper’s Fig. 1. Click the cortex to move that side’s source."
        columns={2}
      >
        {VARIANTS.slice(0, 4).map(({ value }) => (
          <CortexFigure key={value} id={`map-${value}`} onPlace={moveSource} />
        ))}
      </Section>
      <Section title="A closer look" lead="Drag the head to turn it. Click a flat view to choose a vertex.">
        <HeadView id="head" inflated={all.value.inflated} onPlace={moveSource} />
        <CortexFigure id="prior" onPlace={all.at('probe_mm').set} />
        <CortexFigure id="point-spread" onPlace={all.at('probe_mm').set} />
      </Section>
      <Section title="Who drives whom?">
        <FigureView id="series" shape="wide" />
        <FigureView id="granger" />
      </Section>
      <Section
        title="Over many pairs"
        lead="A method that finds a source must do worse when it is scored against another pair’s."
        columns={2}
      >
        <FigureView id="pairs-error" shape="square" />
        <FigureView id="pairs-wrong" shape="square" />
        <FigureView id="pairs-spread" shape="full" />
      </Section>
    </StudyPage>
  );
}
