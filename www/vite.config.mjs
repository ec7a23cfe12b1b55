import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vite';

// Read as text, since Node 20 imports no TypeScript.
const browsers = readFileSync(new URL('src/lab/browsers.ts', import.meta.url), 'utf8');
const target = [...browsers.matchAll(/(\w+): (\d+)/g)].map(([, name = '', version]) => name.toLowerCase() + version);

/** Writes the service worker, with the list of the site's files. @returns {import('vite').Plugin} */
function serviceWorker() {
  return {
    name: 'service-worker',
    enforce: 'post',
    generateBundle(_, bundle) {
      const published = new URL('public/', import.meta.url);
      // A lecturer's recordings are fetched when an exercise asks for them.
      const names = readdirSync(published).filter((name) => name !== 'data');
      // Every browser that runs the site reads WOFF2, so the older font formats are not stored.
      const files = ['./', ...Object.keys(bundle).filter((name) => !/\.(html|ttf|woff)$/.test(name)), ...names].sort();
      const hash = createHash('sha256')
        .update(files.join())
        .update(readFileSync(new URL('index.html', import.meta.url)));
      for (const name of names) hash.update(readFileSync(new URL(name, published)));
      const body = readFileSync(new URL('service-worker.js', import.meta.url), 'utf8');
      const source = `const VERSION = '${hash.digest('hex').slice(0, 12)}';\nconst FILES = ${JSON.stringify(files)};\n${body}`;
      this.emitFile({ type: 'asset', fileName: 'service-worker.js', source });
    },
  };
}

export default defineConfig({
  // Relative addresses let the site run from any sub-path.
  base: './',
  plugins: [serviceWorker()],
  worker: { format: 'es' },
  build: { target, license: { fileName: 'libraries.txt' }, assetsInlineLimit: 0, chunkSizeWarningLimit: 800 },
});
