// One number to type or slide. It knows no glossary, which keeps that out of the front door's download.

import type { ComponentChildren, JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { Control } from './Control.tsx';
import type { Field } from './field.ts';
import type { Offer } from './offers.ts';

/** What one step multiplies a number by, if it moves by factors. */
const FACTOR = 10 ** 0.1;

interface InputProps {
  value: number;
  onValue: (value: number) => void;
  step: number;
  whole?: boolean;
  id?: string;
  label?: string;
}

/** What a person could have typed stays whole. The longer tail of a computed number is cut. */
function shown(value: number): number {
  const typed = Number(value.toPrecision(7));
  return Number.isInteger(value)
    ? value
    : Math.abs(typed - value) <= 1e-12 * Math.abs(value)
      ? typed
      : Number(value.toPrecision(4));
}

/** Keeps what is being typed, and passes it on at Enter, on leaving, or with the arrow keys. */
export function NumberInput({ value, onValue, step, whole, id, label }: InputProps): JSX.Element {
  const [draft, setDraft] = useState<string | null>(null);
  const commit = (text: string): void => {
    const number = Number(text);
    if (text !== '' && Number.isFinite(number))
      onValue(whole ? Math.min(Math.max(Math.round(number), 0), 2 ** 32 - 1) : number);
    setDraft(null);
  };
  const nudge = (event: KeyboardEvent): void => {
    const sign = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!sign) return;
    event.preventDefault();
    const old = Number(draft ?? value);
    commit((step > 0 ? old + sign * step : old * FACTOR ** sign).toPrecision(10));
  };
  return (
    <input
      type="number"
      step="any"
      id={id}
      aria-label={label}
      value={draft ?? shown(value)}
      onInput={(event) => setDraft(event.currentTarget.value)}
      onChange={(event) => commit(event.currentTarget.value)}
      onKeyDown={nudge}
    />
  );
}

export interface NumberProps {
  label: string;
  field: Field<number>;
  unit?: string;
  /** Zero for a number that moves by factors. */
  step?: number;
  /** Only whole numbers from zero up. */
  whole?: boolean;
  /** Adds a slider. Typing may go past its ends. */
  range?: [number, number];
  hint?: ComponentChildren;
}

export function PlainQuantity({
  label,
  field,
  unit,
  step = 1,
  whole,
  range,
  hint,
  help,
}: NumberProps & { help?: ComponentChildren }): JSX.Element {
  const id = useId();
  const onTrack = (value: number): number => (step > 0 ? value : Math.round(Math.log(value) / Math.log(FACTOR)));
  const slide = (at: number): void => field.set(step > 0 ? at : FACTOR ** at);
  const offers = (): Offer[] => [{ path: field.path, label, number: field, unit, step, whole, range }];
  return (
    <Control path={field.path} hint={hint} offers={offers}>
      <div class="row">
        <span>
          <label for={id}>{label}</label>
          {help}
        </span>
        <NumberInput id={id} value={field.value} onValue={field.set} step={step} whole={whole} />
        <span class="unit">{unit}</span>
      </div>
      {range && (
        <input
          type="range"
          aria-label={`${label}, slider`}
          aria-valuetext={`${shown(field.value)} ${unit ?? ''}`}
          min={onTrack(range[0])}
          max={onTrack(range[1])}
          step={step || 1}
          value={onTrack(field.value)}
          onInput={(event) => slide(event.currentTarget.valueAsNumber)}
        />
      )}
    </Control>
  );
}
