// Once the first result is on screen, a service worker stores the whole site for use without a connection.

import { notice } from './notice.ts';

let started = false;

function offerUpdate(waiting: ServiceWorker): void {
  const run = (): void => {
    navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
    waiting.postMessage('take over');
    // Another tab may have let it in already.
    if (waiting.state === 'activated') location.reload();
  };
  notice.value = {
    text: 'A new version of Dipolab is ready. Your work will be kept; open files will need opening again.',
    action: { name: 'Update', run },
  };
}

async function register(): Promise<void> {
  const registration = await navigator.serviceWorker.register('service-worker.js');
  const check = (): void => {
    if (registration.waiting && navigator.serviceWorker.controller) offerUpdate(registration.waiting);
  };
  const watch = (): void => registration.installing?.addEventListener('statechange', check);
  registration.addEventListener('updatefound', watch);
  watch();
  check();
  await registration.update();
}

export function prepareForOffline(): void {
  if (started) return;
  started = true;
  // Where service workers are blocked, or there is no connection, the page simply carries on.
  register().catch(() => {});
}
