import { useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';

/** Whether an element fills the screen, and a switch for that. Escape ends it too. */
export function useFilling(target: RefObject<HTMLElement | null>): [boolean, () => void] {
  const isFilling = useSignal(false);
  useLayoutEffect(() => {
    const element = target.current;
    if (!element) return;
    const follow = (): void => {
      const isOpen = element.popover !== null && element.matches(':popover-open');
      if (!isOpen) element.removeAttribute('popover');
      isFilling.value = isOpen || document.fullscreenElement === element;
    };
    for (const event of ['fullscreenchange', 'toggle']) element.addEventListener(event, follow);
  }, [target]);

  const fill = async (element: HTMLElement): Promise<void> => {
    try {
      await element.requestFullscreen();
    } catch {
      // An iPhone, or a frame that may not: the element fills the window instead.
      element.popover = 'auto';
      element.showPopover();
    }
  };
  const toggle = (): void => {
    const element = target.current;
    if (element?.popover) element.hidePopover();
    else if (document.fullscreenElement) void document.exitFullscreen();
    else if (element) void fill(element);
  };
  return [isFilling.value, toggle];
}
