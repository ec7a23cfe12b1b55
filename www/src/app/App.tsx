import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useErrorBoundary } from 'preact/hooks';
import { asFailure } from '../lab/failure.ts';
import { activeRun } from '../lab/useRun.ts';
import { waitingDrawings } from '../views/drawQueue.ts';
import { PAGES, type Page } from './pages.ts';
import { route } from './router.ts';
import { isDark, toggleTheme } from './theme.ts';

function Header({ current }: { current: Page | undefined }): JSX.Element {
  return (
    <header class="masthead">
      <a class="brand" href="#/">
        <img src="icon.svg" alt="" width="26" height="26" />
        Dipolab
      </a>
      <nav aria-label="Pages">
        {PAGES.map((page) => (
          <a key={page.path} href={`#${page.path}`} aria-current={page === current ? 'page' : undefined}>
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
function Main({ broken, children }: { broken: boolean; children: ComponentChildren }): JSX.Element {
  const state = broken ? 'error' : (activeRun.value?.state.value ?? 'busy');
  const drawn = state === 'ready' && waitingDrawings.value ? 'busy' : state;
  return <main data-state={drawn === 'cancelled' ? 'error' : drawn}>{children}</main>;
}

function Trouble({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="page narrow" role="alert">
      <h1>{title}</h1>
      <p>{children}</p>
    </div>
  );
}

export function App(): JSX.Element {
  const { path } = route.value;
  const page = PAGES.find((candidate) => candidate.path === path);
  const [crash, recover] = useErrorBoundary();
  useEffect(() => {
    document.title = `${page?.name ?? 'Not found'} · Dipolab`;
    if (crash) recover();
  }, [page]);
  return (
    <>
      <Header current={page} />
      <Main broken={!page || Boolean(crash)}>
        {crash ? (
          <Trouble title="This page hit a bug">{asFailure(crash).message} Reload to carry on.</Trouble>
        ) : page ? (
          <page.component />
        ) : (
          <Trouble title="There is no such page">“{path}” is not part of Dipolab. Choose a page above.</Trouble>
        )}
      </Main>
    </>
  );
}
