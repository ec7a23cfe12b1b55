import { useEffect, useState } from 'preact/hooks';

/** What passes sooner than this is not shown, so that quick runs do not flicker. */
const BRIEF_MS = 400;

/**
 * Whether something has been so for more than a moment. A delay in CSS would do, but it costs a layer and a repaint for
 * each frame of a drag or a film.
 */
export function useLasting(isSo: boolean): boolean {
  const [hasLasted, setHasLasted] = useState(false);
  useEffect(() => {
    if (!isSo) return;
    const timer = setTimeout(() => setHasLasted(true), BRIEF_MS);
    return () => {
      clearTimeout(timer);
      setHasLasted(false);
    };
  }, [isSo]);
  return isSo && hasLasted;
}
