import type { ComponentChildren, JSX } from 'preact';
import { Help } from '../app/Term.tsx';
import { Control } from './Control.tsx';
import type { Field } from './field.ts';
import type { Offer } from './offers.ts';
import { NumberInput, type NumberProps, PlainQuantity } from './PlainQuantity.tsx';

export function Quantity(props: NumberProps): JSX.Element {
  return <PlainQuantity {...props} help={<Help label={props.label} />} />;
}

interface NumbersProps<T extends number[]> {
  label: string;
  field: Field<T>;
  /** What each number is called. */
  parts?: string[];
  /** Puts each name above its number, for long names. */
  stacked?: boolean;
  unit?: string;
  step?: number;
  whole?: boolean;
  hint?: ComponentChildren;
}

/** A position, a direction or a span. */
export function Quantities<T extends number[]>({
  label,
  field,
  parts = ['x', 'y', 'z'],
  stacked,
  unit,
  step = 1,
  whole,
  hint,
}: NumbersProps<T>): JSX.Element {
  const part = (index: number): Field<number> =>
    field.as(
      (all) => all[index] ?? 0,
      (next, old) => old.with(index, next) as T,
    );
  const offers = (): Offer[] =>
    field.value.map((_, at) => ({
      path: `${field.path}[${at}]`,
      label: `${label}, ${parts[at]}`,
      number: part(at),
      unit,
      step,
      whole,
    }));
  return (
    <Control path={field.path} hint={hint} offers={offers}>
      <span class="label">
        {label} {unit && <span class="unit">({unit})</span>}
      </span>
      <div class={stacked ? 'parts stacked' : 'parts'}>
        {field.value.map((value, index) => (
          <div key={parts[index]}>
            <span aria-hidden="true">{parts[index]}</span>
            <NumberInput
              label={`${label}, ${parts[index]}`}
              value={value}
              step={step}
              whole={whole}
              onValue={part(index).set}
            />
          </div>
        ))}
      </div>
    </Control>
  );
}
