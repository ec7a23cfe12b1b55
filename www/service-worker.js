// Serves the site from a copy that is all of one version. The build puts VERSION and FILES in front of this.

const PREFIX = `dipolab ${self.registration.scope} `;
const CACHE = PREFIX + VERSION;

self.addEventListener('install', (event) => {
  // Past the browser's own cache, which may still hold the last version's index.html.
  const requests = FILES.map((file) => new Request(file, { cache: file.startsWith('assets/') ? 'default' : 'reload' }));
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(requests)));
});

self.addEventListener('message', () => self.skipWaiting());

self.addEventListener('activate', (event) => {
  const tidy = async () => {
    // The version before this one stays, for tabs that still run it.
    const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
    await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
    await self.clients.claim();
  };
  event.waitUntil(tidy());
});

self.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET' || !request.url.startsWith(self.registration.scope)) return;
  const look = (options) =>
    caches.match(request.url.replace(/\/index\.html(?=$|[?#])/, '/'), {
      ignoreSearch: true,
      ignoreVary: true,
      ...options,
    });
  event.respondWith((async () => (await look({ cacheName: CACHE })) ?? (await look({})) ?? fetch(request))());
});
