// Follows the system until the user chooses.

import { computed, effect, type ReadonlySignal, signal } from '@preact/signals';
import { Kept } from './storage.ts';

const system = matchMedia('(prefers-color-scheme: dark)');
const systemDark = signal(system.matches);
system.addEventListener('change', () => {
  systemDark.value = system.matches;
});
const chosen = new Kept('theme', (stored) => stored);

export const isDark: ReadonlySignal<boolean> = computed(() =>
  chosen.value ? chosen.value === 'dark' : systemDark.value,
);

export function toggleTheme(): void {
  const dark = !isDark.value;
  chosen.update(() => (dark === systemDark.value ? null : dark ? 'dark' : 'light'));
}

effect(() => {
  document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light';
});
