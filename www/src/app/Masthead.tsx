import type { JSX } from 'preact';
import { addressOf, visit } from './address.ts';
import { isFramed } from './frame.ts';
import { isReadyOffline } from './offline.ts';
import { isProjecting, toggleProjector } from './projector.ts';
import { isDark, toggleTheme } from './theme.ts';

const MENU = { Course: '/course', Workbench: '/workbench', Papers: '/papers', Exercises: '/exercises' };

export type MenuItem = keyof typeof MENU;

/** In a frame, the page around it has the menu. */
export function Masthead({ current }: { current: MenuItem | undefined }): JSX.Element | null {
  if (isFramed) return null;
  return (
    <header class="masthead">
      <a class="brand" href="#/">
        <img src="icon.svg" alt="" width="26" height="26" />
        <span>Dipolab</span>
      </a>
      <nav aria-label="Pages">
        {Object.entries(MENU).map(([name, path]) => (
          <a key={path} href={`#${path}`} aria-current={name === current ? 'page' : undefined}>
            {name}
          </a>
        ))}
      </nav>
      <button type="button" class="quiet projector" aria-pressed={isProjecting.value} onClick={toggleProjector}>
        <svg width="18" height="18" viewBox="0 0 18 18" aria-hidden="true">
          <path
            d="M1 2.500h16M2.500 2.500v9h13v-9M9 11.500v2m0 0-3 3m3-3 3 3"
            fill="none"
            stroke="currentColor"
            stroke-width="1.500"
          />
        </svg>
        Projector
      </button>
      <button
        type="button"
        class="quiet"
        onClick={toggleTheme}
        aria-label={`Switch to the ${isDark.value ? 'light' : 'dark'} theme`}
      >
        <svg width="18" height="18" viewBox="0 0 18 18" aria-hidden="true">
          <circle cx="9" cy="9" r="7.2" fill="none" stroke="currentColor" stroke-width="1.5" />
          <path d="M9 1.8a7.200 7.200 0 0 1 0 14.400z" fill="currentColor" />
        </svg>
      </button>
    </header>
  );
}

export function Footer(): JSX.Element {
  const target = isFramed ? '_blank' : undefined;
  return (
    <footer class="footer">
      <span>For teaching and research, not for diagnosis.</span>
      <small aria-live="polite">{isReadyOffline.value && '✓ Ready for offline use'}</small>
      {isFramed ? (
        <a href={addressOf(visit.value.path, Object.fromEntries(visit.value.query.value))} target={target}>
          Open in Dipolab
        </a>
      ) : (
        <a href="#/glossary">Glossary</a>
      )}
      <a href="#/credits" target={target}>
        Credits and licences
      </a>
    </footer>
  );
}
