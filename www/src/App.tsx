import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useErrorBoundary } from 'preact/hooks';
import { notice } from './app/notice.ts';
import { prepareForOffline } from './app/offline.ts';
import { route } from './app/router.ts';
import { Tour } from './app/Tour.tsx';
import { inTrouble, Trouble } from './app/Trouble.tsx';
import { isDark, toggleTheme } from './app/theme.ts';
import { asFailure } from './lab/failure.ts';
import { activeRun } from './lab/useRun.ts';
import { MENU, type Page, pageAt } from './routes.ts';
import { waitingDrawings } from './views/drawQueue.ts';

function Header({ current }: { current: Page | undefined }): JSX.Element {
  return (
    <header class="masthead">
      <a class="brand" href="#/">
        <img src="icon.svg" alt="" width="26" height="26" />
        Dipolab
      </a>
      <nav aria-label="Pages">
        {MENU.map((page) => (
          <a
            key={page.path}
            href={`#${page.path}`}
            aria-current={current?.path.startsWith(page.path) ? 'page' : undefined}
          >
            {page.name}
          </a>
        ))}
      </nav>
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

/** Apart from the page, so that a change of state does not render the page again. */
function Main({ still, children }: { still?: boolean; children: ComponentChildren }): JSX.Element {
  const computed = inTrouble.value ? 'error' : still ? 'ready' : (activeRun.value?.state.value ?? 'busy');
  const state = computed === 'cancelled' ? 'error' : computed === 'ready' && waitingDrawings.value ? 'busy' : computed;
  useEffect(() => {
    if (state === 'ready') prepareForOffline();
  }, [state]);
  return <main data-state={state}>{children}</main>;
}

function NoticeBar(): JSX.Element | null {
  if (!notice.value) return null;
  const { text, isProblem, action } = notice.value;
  return (
    <div class={isProblem ? 'notice problem' : 'notice'} role="alert">
      <p>{text}</p>
      {action && (
        <button type="button" class="primary" onClick={action.run}>
          {action.name}
        </button>
      )}
      <button
        type="button"
        onClick={() => {
          notice.value = null;
        }}
      >
        Dismiss
      </button>
    </div>
  );
}

export function App(): JSX.Element {
  const { path } = route.value;
  const page = pageAt(path);
  const [crash, recover] = useErrorBoundary();
  useEffect(() => {
    document.title = `${page?.name ?? 'Not found'} · Dipolab`;
    document.querySelector('nav [aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'center' });
    if (crash) recover();
  }, [page]);
  return (
    <>
      <Header current={page} />
      <NoticeBar />
      <Main still={page?.still}>
        {crash ? (
          <Trouble title="This page hit a bug">{asFailure(crash).message} Reload to carry on.</Trouble>
        ) : page ? (
          <page.component />
        ) : (
          <Trouble title="There is no such page">“{path}” is not part of Dipolab. Choose a page above.</Trouble>
        )}
      </Main>
      {path === '/study/coherent' && <Tour />}
    </>
  );
}
