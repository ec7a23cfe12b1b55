// A service worker stores the whole site for use without a connection, and so must also bring each new version in.

import { type Signal, signal } from '@preact/signals';
import { watchActivity } from './activity.ts';
import type { Notice } from './notice.ts';

/** It is about the site, and so outlasts a page's own notices. */
export const siteNotice: Signal<Notice | null> = signal(null);

/** Whether the whole site is stored. */
export const isReadyOffline: Signal<boolean> = signal(false);

const isReload = (performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming)?.type === 'reload';
const hasActed = watchActivity();

function offerUpdate(waiting: ServiceWorker): void {
  const run = (): void => {
    navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
    waiting.postMessage('take over');
    // Another tab may have let it in already.
    if (waiting.state === 'activated') location.reload();
  };
  // A reload asks for the newest version, but only until the person has begun to work again.
  if (isReload && !hasActed()) run();
  else
    siteNotice.value = {
      text: 'A new version of Dipolab is ready. Your work will be kept; open files will need opening again.',
      action: { name: 'Update', run },
    };
}

async function register(): Promise<ServiceWorkerRegistration> {
  const registration = await navigator.serviceWorker.register('service-worker.js');
  const check = (): void => {
    // A worker becomes active only after it has stored every file.
    isReadyOffline.value = Boolean(registration.active);
    if (registration.waiting && navigator.serviceWorker.controller) offerUpdate(registration.waiting);
  };
  const watch = (): void => registration.installing?.addEventListener('statechange', check);
  registration.addEventListener('updatefound', watch);
  watch();
  check();
  return registration;
}

let registered: Promise<ServiceWorkerRegistration> | undefined;

/** Where service workers are blocked, or there is no connection, the page simply carries on. */
export function prepareForOffline(): void {
  registered ??= register();
  registered.catch(() => {});
}

/** Does nothing unless the page comes from the stored copy: otherwise a reload fetches the newest by itself. */
export function lookForUpdate(): void {
  try {
    if (!navigator.serviceWorker.controller) return;
  } catch {
    return;
  }
  prepareForOffline();
  registered?.then((registration) => registration.update()).catch(() => {});
}
