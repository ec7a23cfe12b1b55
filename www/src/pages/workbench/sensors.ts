import type { Option } from '../../controls/choices.tsx';
import type { ArrayName } from '../../lab/types.ts';

export const ARRAYS: Option<ArrayName>[] = [
  { value: 'neuromag306', name: 'Neuromag 306' },
  { value: 'ctf151', name: 'CTF 151' },
  { value: 'ctf275', name: 'CTF 275' },
  { value: 'kriss152', name: 'KRISS 152' },
  { value: 'magnes37', name: 'Magnes 37' },
  { value: 'opm', name: 'On-scalp magnetometers (OPM)' },
  { value: 'eeg1020', name: 'EEG 10-20, 21 electrodes' },
  { value: 'eeg1010', name: 'EEG 10-10, 64 electrodes' },
  { value: 'eeg1005', name: 'EEG 10-05, 335 electrodes' },
  { value: 'eeg256', name: 'EEG net, 256 electrodes' },
];

export function isCap(sensors: ArrayName): boolean {
  return sensors.startsWith('eeg');
}
