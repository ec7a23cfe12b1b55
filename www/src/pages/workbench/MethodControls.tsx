import type { JSX } from 'preact';
import { KindChoice, type Option } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { defaultLcmv, type Method } from '../../lab/types.ts';
import { LcmvControls } from './LcmvControls.tsx';

const METHODS: Option<Method>[] = [
  { name: 'LCMV beamformer', value: { kind: 'lcmv', ...defaultLcmv } },
  { name: 'Dipole scan', value: { kind: 'dipole' } },
];

export function MethodControls({ method }: { method: Field<Method> }): JSX.Element {
  const lcmv = method.when('lcmv');
  return (
    <>
      <KindChoice label="Method" field={method} options={METHODS} />
      {lcmv && <LcmvControls lcmv={lcmv} />}
    </>
  );
}
