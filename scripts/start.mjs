// Sets up what is missing, builds the site and serves it on loopback.

import { serveUntilStopped } from './lib/server.mjs';
import { buildSite, dist } from './lib/site.mjs';

buildSite();
await serveUntilStopped(dist);
