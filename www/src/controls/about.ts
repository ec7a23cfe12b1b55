// A control's label, unit and steps, from its setting's entry in the Rust tables.

import { SETTINGS } from '../lab/tables.ts';
import type { Setting } from '../lab/types.ts';

interface Described {
  label: string;
  unit: string;
  step: number;
  whole: boolean;
  /** The slider's. */
  range?: [number, number];
  hint?: string;
}

export function about(setting: keyof typeof SETTINGS | Setting): Described {
  const { label, unit, step, whole, slider, hint } = typeof setting === 'string' ? SETTINGS[setting] : setting;
  return { label, unit, step, whole, range: slider ?? undefined, hint: hint ?? undefined };
}
