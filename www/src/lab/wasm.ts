// Two wasm modules: the whole laboratory, and a small one for the first screen. Each is compiled once, when first
// needed. The main thread uses it to draw and to read settings; each worker gets the same module.

import initWhole, { drawChart as drawWithWhole } from '../../wasm/dipolab.js';
import wholeUrl from '../../wasm/dipolab_bg.wasm?url';
import initLanding, { drawChart as drawWithLanding } from '../../wasm/landing.js';
import landingUrl from '../../wasm/landing_bg.wasm?url';
import { USE_NEWER } from './browsers.ts';

export type Build = 'whole' | 'landing';

const BUILDS = {
  whole: { url: wholeUrl, init: initWhole, draw: drawWithWhole },
  landing: { url: landingUrl, init: initLanding, draw: drawWithLanding },
};
const modules = new Map<Build, Promise<WebAssembly.Module>>();

/** From whichever module is loaded. One is, wherever there is a chart to draw. */
export let drawChart: typeof drawWithWhole = drawWithWhole;

async function compile(url: string): Promise<WebAssembly.Module> {
  const unreachable = new Error('Dipolab could not be downloaded. Check the connection and try again.');
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok) throw unreachable;
  try {
    // Streaming needs the right media type, which not every static host sends.
    const typed = response.headers.get('content-type') === 'application/wasm';
    return await (typed ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer()));
  } catch (cause) {
    // A download that breaks off fails as a TypeError.
    if (cause instanceof TypeError) throw unreachable;
    throw new Error(`This browser cannot run WebAssembly with SIMD. ${USE_NEWER}`, { cause });
  }
}

async function start(build: Build): Promise<WebAssembly.Module> {
  const { url, init, draw } = BUILDS[build];
  try {
    const module = await compile(url);
    await init({ module_or_path: module });
    drawChart = draw;
    return module;
  } catch (thrown) {
    modules.delete(build);
    throw thrown;
  }
}

/** Resolves once the build's functions can be called on this thread. After a failure, the next call tries again. */
export function loadWasm(build: Build = 'whole'): Promise<WebAssembly.Module> {
  const module = modules.get(build) ?? start(build);
  modules.set(build, module);
  return module;
}
