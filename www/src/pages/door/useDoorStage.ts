import { type Signal, useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect } from 'preact/hooks';
import { landing } from '../../lab/client.ts';
import type { Triple } from '../../lab/run.ts';
import type { Report } from '../../lab/types.ts';
import type { DoorStage } from './doorStage.ts';

export interface Built {
  stage: DoorStage;
  center: Triple;
  /** Whether the fine cortex has taken the place of the coarse one. */
  fine: boolean;
}

const meshes = (fine: boolean): Promise<Report> => landing.ask({ door: { meshes: { fine } } });

/** Builds the head on a coarse cortex, and fetches the fine one once `isShown`. */
export function useDoorStage(
  canvas: RefObject<HTMLCanvasElement | null>,
  isShown: boolean,
): [Signal<Built | null>, Signal<unknown>] {
  const [built, failure] = [useSignal<Built | null>(null), useSignal<unknown>(null)];
  useLayoutEffect(() => {
    const build = async (): Promise<void> => {
      const fetched = Promise.all([landing.prefetch('head'), landing.prefetch('coarsepial')]);
      const [{ DoorStage }, coarse] = await Promise.all([import('./doorStage.ts'), fetched.then(() => meshes(false))]);
      const center = coarse.positions_mm.center;
      if (canvas.current && coarse.meshes && center)
        built.value = { stage: new DoorStage(canvas.current, coarse.meshes), center, fine: false };
    };
    build().catch((thrown) => {
      failure.value = thrown;
    });
    return () => built.peek()?.stage.viewer.dispose();
  }, []);
  useEffect(() => {
    const coarse = built.peek();
    // Without WebGL, four times the triangles would be too slow.
    if (!isShown || !coarse?.stage.viewer.hasWebGl) return;
    const refine = async (): Promise<void> => {
      await landing.prefetch('pial');
      const fine = (await meshes(true)).meshes;
      if (!fine) return;
      coarse.stage.setCortex(fine);
      built.value = { ...coarse, fine: true };
    };
    // The coarse cortex serves if the fine one does not come.
    refine().catch(() => {});
  }, [isShown]);
  return [built, failure];
}
