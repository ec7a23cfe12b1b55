import type { JSX } from 'preact';
import type { Setting } from '../lab/types.ts';
import { about } from './about.ts';
import { Choice, Optional, Toggle } from './choices.tsx';
import type { Field } from './field.ts';
import { Quantities, Quantity } from './numbers.tsx';

/** The control that a setting's entry asks for. `field` holds what that entry describes. */
export function SettingControl<T>({ setting, field }: { setting: Setting; field: Field<T> }): JSX.Element {
  const { input } = setting;
  const { hint, ...described } = about(setting);
  const typed = <U,>(): Field<U> => field as unknown as Field<U>;
  switch (input.kind) {
    case 'number':
      return <Quantity {...described} hint={hint} field={typed()} />;
    case 'span':
      return <Quantities {...described} hint={hint} field={typed<number[]>()} parts={['from', 'to']} />;
    case 'switch':
      return <Toggle label={described.label} hint={hint} field={typed()} />;
    case 'choice': {
      const options = input.options.map(([value, name]) => ({ value, name }));
      return <Choice label={described.label} hint={hint} field={typed<string>()} options={options} />;
    }
    case 'optional':
      return (
        <Optional label={input.switch} hint={hint} field={typed<number | null>()} start={input.start}>
          {(chosen) => <Quantity {...described} field={chosen} />}
        </Optional>
      );
  }
}
