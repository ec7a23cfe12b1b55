#!/usr/bin/env node
// Serves the site as it was last built.

import { fileURLToPath } from 'node:url';
import { serveUntilStopped } from './lib/server.mjs';

await serveUntilStopped(fileURLToPath(new URL('../www/dist', import.meta.url)));
