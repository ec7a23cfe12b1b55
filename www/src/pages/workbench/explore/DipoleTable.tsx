import type { JSX } from 'preact';
import { REGIONS } from '../../../lab/tables.ts';
import { useRun } from '../../../lab/useRun.ts';

const WORDS = new Map(REGIONS);

const triple = (values: number[] | undefined, digits: number): string =>
  values?.map((value) => value.toFixed(digits).replace('-', '−')).join(', ') ?? '';

/** `when` says what each row's time is. A moving dipole's rows go by theirs. */
export function DipoleTable({ when }: { when?: 'Fitted at' | 'Strongest at' }): JSX.Element | null {
  const dipoles = useRun().dipoles.value;
  if (dipoles.length === 0) return null;
  const hasAtlas = dipoles.some((dipole) => dipole.mni_mm);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard
    <section class="dipoles" aria-label="The fitted dipoles" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th scope="col">{when ? 'Dipole' : 'Time (ms)'}</th>
            <th scope="col">Position (mm)</th>
            {hasAtlas && <th scope="col">MNI (mm)</th>}
            {hasAtlas && <th scope="col">Region</th>}
            <th scope="col">Strength (nA·m)</th>
            {when && <th scope="col">{when} (ms)</th>}
            <th scope="col">Fit (%)</th>
            <th scope="col">95 % radius (mm)</th>
            <th scope="col">95 % volume, noise alone (mm³)</th>
          </tr>
        </thead>
        <tbody>
          {dipoles.map((dipole, index) => (
            <tr key={`${dipole.time_ms} ${dipole.position_mm}`}>
              <th scope="row">{when ? index + 1 : dipole.time_ms?.toFixed(0)}</th>
              <td>{triple(dipole.position_mm, 1)}</td>
              {hasAtlas && <td>{triple(dipole.mni_mm, 0)}</td>}
              {hasAtlas && <td>{WORDS.get(dipole.region ?? '') ?? 'none'}</td>}
              <td>{dipole.amplitude_nam.toFixed(1)}</td>
              {when && <td>{dipole.time_ms?.toFixed(0)}</td>}
              <td>{dipole.gof_percent.toFixed(1)}</td>
              <td>{dipole.radius_mm}</td>
              <td>
                {dipole.confidence_mm3 === undefined ? 'unbounded' : Number(dipole.confidence_mm3.toPrecision(2))}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
