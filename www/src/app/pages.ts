import type { FunctionComponent } from 'preact';
import { Coherent } from '../pages/studies/Coherent.tsx';
import { Workbench } from '../pages/workbench/Workbench.tsx';

export interface Page {
  path: string;
  name: string;
  component: FunctionComponent;
}

export const PAGES: Page[] = [
  { path: '/study/coherent', name: 'Coherent sources', component: Coherent },
  { path: '/workbench', name: 'Workbench', component: Workbench },
];
