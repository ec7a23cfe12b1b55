// What the free controls could be set to, for a search that works them as a student would.

import { createContext } from 'preact';
import type { Field } from './field.ts';

export type Offer = { path: string; label: string } & (
  | { options: { name: string; choose: () => void }[] }
  | { number: Field<number>; unit?: string; step: number; whole?: boolean; range?: [number, number] }
);

/** Each free control that is rendered inside adds itself to the list. */
export const OffersContext = createContext<Offer[] | null>(null);
