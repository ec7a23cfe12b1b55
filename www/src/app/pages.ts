import type { FunctionComponent } from 'preact';
import { Coherent } from '../pages/studies/Coherent.tsx';
import { DeepSss } from '../pages/studies/DeepSss.tsx';
import { EegContrast } from '../pages/studies/EegContrast.tsx';
import { Eigenspace } from '../pages/studies/Eigenspace.tsx';
import { Wiener } from '../pages/studies/Wiener.tsx';
import { Workbench } from '../pages/workbench/Workbench.tsx';

export interface Page {
  path: string;
  name: string;
  component: FunctionComponent;
}

export const PAGES: Page[] = [
  { path: '/study/coherent', name: 'Coherent', component: Coherent },
  { path: '/study/eigenspace', name: 'Eigenspace', component: Eigenspace },
  { path: '/study/deep-sss', name: 'Deep SSS', component: DeepSss },
  { path: '/study/wiener', name: 'Wiener', component: Wiener },
  { path: '/study/eeg-contrast', name: 'EEG contrast', component: EegContrast },
  { path: '/workbench', name: 'Workbench', component: Workbench },
];
