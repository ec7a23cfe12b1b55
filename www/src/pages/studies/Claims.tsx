import type { ComponentChildren, JSX } from 'preact';
import type { Field } from '../../controls/field.ts';
import { STUDY_METRICS } from '../../lab/tables.ts';
import { Metric } from '../../views/Metric.tsx';

export interface Claim {
  /** The key of a metric. */
  id: string;
  paper: string;
  /** Further metrics to show under it, each after a few words. */
  beside?: [words: string, id: string][];
  /** The reading of the one case that a figure shows, where the metric is of many. */
  inFigure?: string;
  /** Shown in place of the number. */
  instead?: ComponentChildren;
}

interface Props {
  study: string;
  claims: Claim[];
  realistic: Field<boolean>;
}

const describe = (study: string, id: string) => STUDY_METRICS[study]?.find(({ key }) => key === id);

function Truth({ what }: { what?: string }): JSX.Element | null {
  return what ? <small class="truth">Uses the truth: {what}</small> : null;
}

/** What both columns take from the truth is said once, here. */
function Measure({ study, id }: { study: string; id: string }): JSX.Element {
  const { label, truth } = describe(study, id) ?? {};
  return (
    <th scope="row">
      {label}
      {truth?.[0] === truth?.[1] && <Truth what={truth?.[0]} />}
    </th>
  );
}

function Result({ study, claim, column }: { study: string; claim: Claim; column: Column }): JSX.Element {
  const metric = (id: string): JSX.Element => {
    const { unit, digits, definition } = describe(study, id) ?? {};
    return <Metric id={column.prefix + id} unit={unit} digits={digits} definition={definition} />;
  };
  const [ideal, realistic] = describe(study, claim.id)?.truth ?? [];
  return (
    <td>
      {claim.instead || metric(claim.id)}
      {claim.beside?.map(([words, id]) => (
        <small key={id}>
          {words} {metric(id)}
        </small>
      ))}
      {claim.inFigure && !column.prefix && (
        <small>
          in the figure’s recording: <Metric id={claim.inFigure} digits={2} />
        </small>
      )}
      {ideal !== realistic && <Truth what={column.isRealistic ? realistic : ideal} />}
    </td>
  );
}

interface Column {
  isRealistic: boolean;
  /** Of its keys. Those of the run on show have none. */
  prefix: string;
}

/** What the paper says, beside what the run gives. */
export function Claims({ study, claims, realistic }: Props): JSX.Element {
  const columns: Column[] = [{ isRealistic: false, prefix: realistic.value ? 'ideal_' : '' }];
  if (realistic.value) columns.push({ isRealistic: true, prefix: '' });
  return (
    <>
      {!realistic.value && (
        <p class="lead">
          These are ideal conditions.{' '}
          <button type="button" onClick={() => realistic.set(true)}>
            Compare with real ones
          </button>
        </p>
      )}
      <table class="panel claims">
        <thead>
          <tr>
            <th scope="col">Measure</th>
            <th scope="col">Paper says</th>
            {columns.map(({ isRealistic }) => (
              <th scope="col" key={isRealistic}>
                {isRealistic ? 'Realistic' : 'Ideal'}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {claims.map((claim) => (
            <tr key={claim.id}>
              <Measure study={study} id={claim.id} />
              <td>{claim.paper}</td>
              {columns.map((column) => (
                <Result key={column.isRealistic} study={study} claim={claim} column={column} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
