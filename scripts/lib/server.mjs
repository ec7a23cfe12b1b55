// A static file server for the built site, on loopback only.

import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, normalize } from 'node:path';

/** @type {Record<string, string>} */
const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
  '.woff2': 'font/woff2',
};

/** Port 0 takes any free one. @param {string} folder @param {number} port @param {Record<string, string>} [headers] @returns {Promise<{ url: string, close: () => void }>} */
export function serve(folder, port, headers = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = decodeURIComponent(new URL(request.url ?? '/', 'http://localhost').pathname);
      // The path starts with a slash, so normalising it cannot climb out of the folder.
      const file = join(folder, normalize(path.endsWith('/') ? `${path}index.html` : path));
      const body = await readFile(file);
      response.writeHead(200, {
        'content-type': TYPES[extname(file)] ?? 'application/octet-stream',
        'cache-control': 'no-cache',
        ...headers,
      });
      response.end(body);
    } catch {
      response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found');
    }
  });
  return new Promise((resolve, reject) => {
    server.once('error', reject).listen(port, '127.0.0.1', () => {
      const address = /** @type {import('node:net').AddressInfo} */ (server.address());
      resolve({ url: `http://127.0.0.1:${address.port}/`, close: () => server.close().closeAllConnections() });
    });
  });
}

/** Serves on `--port N` or $PORT; without either, on 8080 or else any free port. @param {string} folder */
export async function serveUntilStopped(folder) {
  const chosen = /--port[= ](\S+)/.exec(process.argv.join(' '))?.[1] ?? process.env.PORT;
  try {
    const { url } = await (chosen ? serve(folder, Number(chosen)) : serve(folder, 8080).catch(() => serve(folder, 0)));
    console.log(`Dipolab is at ${url} (Ctrl+C stops it)`);
  } catch (error) {
    console.error(
      `Port ${chosen} cannot be used (${/** @type {NodeJS.ErrnoException} */ (error).code}). Choose another with --port.`,
    );
    process.exitCode = 2;
  }
}
