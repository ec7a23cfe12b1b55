import type { FunctionComponent } from 'preact';
import { ExerciseList } from './pages/exercises/ExerciseList.tsx';
import { ExercisePage } from './pages/exercises/ExercisePage.tsx';
import { HiddenSource } from './pages/exercises/HiddenSource.tsx';
import { Glossary } from './pages/Glossary.tsx';
import { Arena } from './pages/studies/Arena.tsx';
import { Coherent } from './pages/studies/Coherent.tsx';
import { DeepSss } from './pages/studies/DeepSss.tsx';
import { EegContrast } from './pages/studies/EegContrast.tsx';
import { Eigenspace } from './pages/studies/Eigenspace.tsx';
import { Wiener } from './pages/studies/Wiener.tsx';
import { WorkbenchPage } from './pages/WorkbenchPage.tsx';

export interface Page {
  path: string;
  name: string;
  component: FunctionComponent;
  /** Whether it computes nothing, and so is ready at once. */
  still?: boolean;
}

export const MENU: Page[] = [
  { path: '/study/coherent', name: 'Coherent', component: Coherent },
  { path: '/study/eigenspace', name: 'Eigenspace', component: Eigenspace },
  { path: '/study/deep-sss', name: 'Deep SSS', component: DeepSss },
  { path: '/study/wiener', name: 'Wiener', component: Wiener },
  { path: '/study/eeg-contrast', name: 'EEG contrast', component: EegContrast },
  { path: '/study/arena', name: 'Arena', component: Arena },
  { path: '/workbench', name: 'Workbench', component: WorkbenchPage },
  { path: '/exercises', name: 'Exercises', component: ExerciseList, still: true },
  { path: '/glossary', name: 'Glossary', component: Glossary, still: true },
];

const HIDDEN_SOURCE: Page = { path: '/exercises/hidden', name: 'Find the hidden source', component: HiddenSource };
const EXERCISE: Page = { path: '/exercises/', name: 'Exercise', component: ExercisePage };

export function pageAt(path: string): Page | undefined {
  return (
    [...MENU, HIDDEN_SOURCE].find((page) => page.path === path) ??
    (path.startsWith(EXERCISE.path) ? EXERCISE : undefined)
  );
}
