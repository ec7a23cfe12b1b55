import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

/** KaTeX is large, so it loads when an equation first comes near the screen. Until then the source shows. */
export function Equation({ tex }: { tex: string }): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = box.current;
    if (!element) return;
    element.textContent = tex;
    const observer = new IntersectionObserver(
      async (entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return;
        observer.disconnect();
        const loaded = await import('./typeset.ts').catch(() => undefined);
        loaded?.typeset(tex, element);
      },
      { rootMargin: '300px' },
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, [tex]);
  // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide equation scrolls, which needs the focus
  return <div class="equation" ref={box} tabIndex={0} />;
}
