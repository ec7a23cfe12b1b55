import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { Help } from '../app/Term.tsx';
import { Control } from './Control.tsx';
import type { Field } from './field.ts';
import type { Offer } from './offers.ts';

export interface Option<T> {
  value: T;
  name: string;
  /** Why it cannot be chosen now. */
  unavailable?: string | false;
}

interface ChoiceProps<T> {
  label: string;
  field: Field<T>;
  options: Option<T>[];
  hint?: ComponentChildren;
}

function offerOf<T>(label: string, field: Field<T>, options: Option<T>[]): Offer[] {
  const others = options.filter(({ value, unavailable }) => !unavailable && value !== field.value);
  return [
    { path: field.path, label, options: others.map(({ value, name }) => ({ name, choose: () => field.set(value) })) },
  ];
}

export function Choice<T>({ label, field, options, hint }: ChoiceProps<T>): JSX.Element {
  const id = useId();
  const choose = (index: number): void => {
    const option = options[index];
    if (option) field.set(option.value);
  };
  return (
    <Control path={field.path} hint={hint} offers={() => offerOf(label, field, options)}>
      <span>
        <label for={id}>{label}</label>
        <Help label={label} />
      </span>
      <select id={id} value={String(field.value)} onChange={(event) => choose(event.currentTarget.selectedIndex)}>
        {options.map(({ value, name, unavailable }) => (
          <option key={name} value={String(value)} disabled={Boolean(unavailable)}>
            {unavailable ? `${name} (${unavailable})` : name}
          </option>
        ))}
        {/* Options that come with a run may not have come yet, and the menu must not go blank. */}
        {!options.some(({ value }) => String(value) === String(field.value)) && (
          <option value={String(field.value)} disabled>
            {String(field.value ?? '')}
          </option>
        )}
      </select>
    </Control>
  );
}

/** Chooses the variant of a union. Each option's value is what that variant starts as. */
export function KindChoice<T extends { kind: string } | null>({
  field,
  options,
  ...rest
}: ChoiceProps<T>): JSX.Element {
  const kindOf = (value: T): string => value?.kind ?? 'none';
  const kind = field.as(kindOf, (chosen, old) => {
    const option = options.find(({ value }) => kindOf(value) === chosen);
    return option ? option.value : old;
  });
  return (
    <Choice {...rest} field={kind} options={options.map((option) => ({ ...option, value: kindOf(option.value) }))} />
  );
}

interface ToggleProps {
  label: string;
  field: Field<boolean>;
  hint?: ComponentChildren;
  /** Why it cannot be switched on now. It can always be switched off. */
  unavailable?: string | false;
}

export function Toggle({ label, field, hint, unavailable }: ToggleProps): JSX.Element {
  const options = [
    { value: true, name: 'on', unavailable },
    { value: false, name: 'off' },
  ];
  return (
    <Control path={field.path} hint={unavailable || hint} offers={() => offerOf(label, field, options)}>
      <div class="toggle">
        <label class="toggle">
          <input
            type="checkbox"
            checked={field.value}
            disabled={Boolean(unavailable) && !field.value}
            onChange={(event) => field.set(event.currentTarget.checked)}
          />
          {label}
        </label>
        <Help label={label} />
      </div>
    </Control>
  );
}

interface OptionalProps<T> extends Omit<ToggleProps, 'field'> {
  field: Field<T | null>;
  /** The value when first switched on. */
  start: NonNullable<T>;
  children: (field: Field<NonNullable<T>>) => ComponentChildren;
}

/** A setting that can be off. */
export function Optional<T>({ field, start, children, ...rest }: OptionalProps<T>): JSX.Element {
  const present = field.present();
  const on = field.as(
    (value) => value !== null,
    (wanted) => (wanted ? start : null),
  );
  return (
    <>
      <Toggle {...rest} field={on.named('on')} />
      {present && <div class="nested">{children(present)}</div>}
    </>
  );
}
