import { ARRAYS } from '../../lab/tables.ts';
import type { ArrayName } from '../../lab/types.ts';

export function isCap(sensors: ArrayName): boolean {
  return ARRAYS.some(({ value, modality }) => value === sensors && modality === 'eeg');
}
