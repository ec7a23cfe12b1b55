// The wasm module is compiled once. The main thread uses it to draw; each worker gets the same module.

import init from '../../wasm/dipolab.js';
import url from '../../wasm/dipolab_bg.wasm?url';

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok) throw new Error('Dipolab could not be downloaded. Check the connection and reload the page.');
  try {
    // Streaming needs the right media type, which not every static host sends.
    const typed = response.headers.get('content-type') === 'application/wasm';
    return await (typed ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer()));
  } catch (cause) {
    const remedy = 'Use Chrome 91, Firefox 114, Safari 16.4 or newer.';
    throw new Error(`This browser cannot run WebAssembly with SIMD. ${remedy}`, { cause });
  }
}

/** Resolves once the functions of `wasm/dipolab.js` can be called on this thread. */
export const wasm: Promise<WebAssembly.Module> = compile().then(async (module) => {
  await init({ module_or_path: module });
  return module;
});
