import type { JSX } from 'preact';
import { KindChoice, type Option } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantity } from '../../controls/numbers.tsx';
import { defaultLcmv, defaultMinimumNorm, type Method } from '../../lab/types.ts';
import { LcmvControls, SubspaceControls } from './LcmvControls.tsx';

const METHODS: Option<Method>[] = [
  { name: 'LCMV beamformer', value: { kind: 'lcmv', ...defaultLcmv } },
  { name: 'Dipole scan', value: { kind: 'dipole' } },
  { name: 'MUSIC', value: { kind: 'music', dimension: null } },
  { name: 'Minimum norm', value: { kind: 'minimum_norm', ...defaultMinimumNorm } },
];

export function MethodControls({ method }: { method: Field<Method> }): JSX.Element {
  const [lcmv, music, minimumNorm] = [method.when('lcmv'), method.when('music'), method.when('minimum_norm')];
  return (
    <>
      <KindChoice label="Method" field={method} options={METHODS} />
      {lcmv && <LcmvControls lcmv={lcmv} />}
      {music && <SubspaceControls dimension={music.at('dimension')} />}
      {minimumNorm && <Quantity label="Regularisation" field={minimumNorm.at('reg')} step={0.01} range={[0.01, 1]} />}
    </>
  );
}
