// The plain inputs of the lecturers' forms, which no exercise's rules apply to.

import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { NumberInput } from '../../controls/PlainQuantity.tsx';

interface PickProps<T> {
  label: string;
  value: T;
  options: { value: T; name: string }[];
  onValue: (value: T) => void;
}

export const plain = <T extends string>(values: readonly T[]): { value: T; name: string }[] =>
  values.map((value) => ({ value, name: value }));

export function Pick<T extends string>({ label, value, options, onValue }: PickProps<T>): JSX.Element {
  return (
    <label class="text-field">
      {label}
      <select value={value} onChange={(event) => onValue(event.currentTarget.value as T)}>
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.name}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Amount({
  label,
  value,
  onValue,
}: {
  label: string;
  value: number;
  onValue: (value: number) => void;
}): JSX.Element {
  const id = useId();
  return (
    <label class="text-field" for={id}>
      {label}
      <NumberInput id={id} value={value} onValue={onValue} step={1} />
    </label>
  );
}

interface RowsProps<T> {
  /** Such as "Goal". */
  noun: string;
  all: T[];
  onAll: (all: T[]) => void;
  /** What a new row starts as, if there can be one. */
  fresh?: T;
  least?: number;
  most: number;
  children: (item: T, set: (item: T) => void, index: number) => ComponentChildren;
}

export function Rows<T>({ noun, all, onAll, fresh, least = 0, most, children }: RowsProps<T>): JSX.Element {
  return (
    <>
      {all.map((item, index) => (
        <fieldset class="form-row" key={index} aria-label={`${noun} ${index + 1}`}>
          {children(item, (next) => onAll(all.with(index, next)), index)}
          <button type="button" disabled={all.length <= least} onClick={() => onAll(all.toSpliced(index, 1))}>
            Remove
          </button>
        </fieldset>
      ))}
      {fresh !== undefined && all.length < most && (
        <div class="buttons">
          <button type="button" onClick={() => onAll([...all, fresh])}>
            Add a {noun.toLowerCase()}
          </button>
        </div>
      )}
    </>
  );
}
