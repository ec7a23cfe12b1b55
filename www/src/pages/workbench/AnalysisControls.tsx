import type { JSX } from 'preact';
import { Group } from '../../controls/Control.tsx';
import { KindChoice, type Option, Optional, Toggle } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantities, Quantity } from '../../controls/numbers.tsx';
import type { Analysis, Head, Space } from '../../lab/types.ts';
import type { Pair } from '../../views/placement.ts';
import { CleaningControls } from './CleaningControls.tsx';
import { MethodControls } from './MethodControls.tsx';

const SPACES: Option<Space>[] = [
  { name: 'Ball', value: { kind: 'ball', step_mm: 5, radius_mm: 80 } },
  { name: 'Box', value: { kind: 'box', step_mm: 5, min_mm: [-60, -60, 0], max_mm: [60, 60, 70] } },
];

function SpaceControls({ space }: { space: Field<Space> }): JSX.Element {
  const [ball, box] = [space.when('ball'), space.when('box')];
  return (
    <>
      <KindChoice label="Source space" field={space} options={SPACES} />
      <Quantity label="Grid step" field={space.at('step_mm')} unit="mm" />
      {ball && <Quantity label="Grid radius" field={ball.at('radius_mm')} unit="mm" step={5} />}
      {box && <Quantities label="Lower corner" field={box.at('min_mm')} unit="mm" step={5} />}
      {box && <Quantities label="Upper corner" field={box.at('max_mm')} unit="mm" step={5} />}
    </>
  );
}

interface Props {
  analysis: Field<Analysis>;
  /** The head that made the data, if they are simulated. */
  trueHead: Head | null;
  isMeg: boolean;
  span: Pair;
}

export function AnalysisControls({ analysis, trueHead, isMeg, span: [from, to] }: Props): JSX.Element {
  const spanOf = (label: string) => (field: Field<Pair>) => (
    <Quantities label={label} field={field} parts={['from', 'to']} unit="ms" step={10} />
  );
  const baseline: Pair = [Math.floor(from), from < 0 ? 0 : Math.round(from + (to - from) / 10)];
  const headControls = (head: Field<Head>): JSX.Element => (
    <Quantities label="Sphere’s centre" field={head.at('origin_mm')} unit="mm" />
  );
  const head = analysis.at('head').present();
  return (
    <>
      <Group title="Method" open>
        <MethodControls method={analysis.at('method')} />
      </Group>
      <Group title="Cleaning">
        <CleaningControls analysis={analysis} isMeg={isMeg} />
      </Group>
      <Group title="Times">
        <Toggle
          label="Map the cursor’s time"
          field={analysis.at('instant')}
          hint="Otherwise the map is the mean over the window."
        />
        <Optional label="Subtract a baseline" field={analysis.at('baseline_ms')} start={baseline}>
          {spanOf('Baseline')}
        </Optional>
        <Optional
          label="Use only a window"
          field={analysis.at('window_ms')}
          start={[Math.max(Math.floor(from), 0), Math.floor(to)] as Pair}
        >
          {spanOf('Window')}
        </Optional>
      </Group>
      <Group title="Where to look">
        <SpaceControls space={analysis.at('space')} />
        {trueHead ? (
          <Optional label="Invert with another head" field={analysis.at('head')} start={trueHead}>
            {headControls}
          </Optional>
        ) : (
          head && headControls(head)
        )}
      </Group>
    </>
  );
}
