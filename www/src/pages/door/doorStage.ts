// The front door's head in 3-D: a current in the cortex, its potential on the scalp, and its magnetic field lines.

import {
  BufferAttribute,
  CatmullRomCurve3,
  ConeGeometry,
  Group,
  Mesh,
  MeshLambertMaterial,
  TubeGeometry,
  Vector3,
} from 'three';
import type { Triple } from '../../lab/run.ts';
import type { Fields, Meshes } from '../../lab/types.ts';
import { Arrow, linear, Skin, surface, UP } from '../../views/head/parts.ts';
import { Viewer } from '../../views/head/viewer.ts';
import type { Pair } from '../../views/placement.ts';

export interface Dipole {
  position: Triple;
  direction: Triple;
}

/** How far the arrow reaches behind and before its place, in mm. */
const ARROW: Pair = [-14, 34];
/** Flesh, in linear colour. */
const TISSUE = [1.65, 1.45, 1.38];

export class DoorStage {
  readonly viewer: Viewer;
  readonly tip_mm = ARROW[1];
  private readonly cortex = new Mesh(undefined, new MeshLambertMaterial({ vertexColors: true }));
  /** The coarse cortex stays for dragging over, which it makes quick and smooth. */
  private readonly ground: Mesh;
  private readonly skin: Skin;
  private readonly lines = new Group();
  private readonly lineMaterial = new MeshLambertMaterial({ color: 0x12b886, emissive: 0x075c43, transparent: true });
  private readonly current = new Arrow(0xffc233, ARROW, 2.1);
  private readonly fitted = new Arrow(0xffffff, [-8, 20], 0.9, 5);
  private greys: number[] = [];
  private map: Uint8Array | undefined;

  constructor(canvas: HTMLCanvasElement, coarse: Meshes) {
    this.viewer = new Viewer(canvas, true);
    this.skin = new Skin(coarse);
    this.setCortex(coarse);
    this.ground = new Mesh(this.cortex.geometry);
    this.viewer.scene.add(this.cortex, this.skin, this.lines, this.current, this.fitted);
    this.viewer.beforeDrawing = () => {
      for (const arrow of [this.current, this.fitted]) this.viewer.dimIfBehind(arrow);
    };
    this.showDipoles();
    this.viewer.frame([0, 12, 52], 134, [-1, 0.1, 0.34]);
  }

  setCortex({ cortex, cortex_triangles, greys }: Meshes): void {
    this.greys = greys;
    this.cortex.geometry = surface(cortex, cortex_triangles);
    this.cortex.geometry.setAttribute('color', new BufferAttribute(new Float32Array(cortex.length), 3));
    this.paintCortex();
  }

  private paintCortex(): void {
    const colors = this.cortex.geometry.getAttribute('color');
    const map = this.map?.length === colors.array.length ? this.map : undefined;
    for (let index = 0; index < colors.array.length; index++) {
      const bare = (): number => linear(this.greys[Math.floor(index / 3)] ?? 0) * (TISSUE[index % 3] ?? 1);
      colors.array[index] = map ? linear((map[index] ?? 0) / 255) : bare();
    }
    colors.needsUpdate = true;
    this.viewer.draw();
  }

  /** The lines thin out and fade with the `megShare`, from 0 to 1. */
  showFields({ potentials, lines, colors }: Fields, megShare: number): void {
    this.skin.paint(potentials);
    if (colors.length > 0 || this.map) {
      this.map = colors.length > 0 ? colors : undefined;
      this.paintCortex();
    }
    for (const part of this.lines.children) (part as Mesh).geometry.dispose();
    this.lines.clear();
    this.lineMaterial.opacity = Math.min(1.3 * megShare, 1);
    const radius = 0.25 + 0.45 * megShare;
    for (const line of lines) {
      const curve = new CatmullRomCurve3(line.map((point) => new Vector3(...point)));
      curve.arcLengthDivisions = line.length;
      const head = new Mesh(new ConeGeometry(3 * radius, 8 * radius, 8), this.lineMaterial);
      head.position.copy(curve.getPoint(0.62));
      head.quaternion.setFromUnitVectors(UP, curve.getTangent(0.62));
      this.lines.add(new Mesh(new TubeGeometry(curve, Math.min(line.length, 32), radius, 5), this.lineMaterial), head);
    }
    for (const part of this.lines.children) part.renderOrder = 2;
    this.viewer.draw();
  }

  showDipoles(current?: Dipole, fitted?: Dipole): void {
    for (const [arrow, dipole] of [[this.current, current] as const, [this.fitted, fitted] as const]) {
      arrow.visible = Boolean(dipole);
      if (dipole) arrow.place(dipole.position, dipole.direction);
    }
    this.viewer.draw();
  }

  /** The place on the cortex under a point of the canvas; beside the cortex, on its edge. */
  slide(at: Pair): Triple {
    return this.viewer.nearest(this.ground, at).toArray();
  }

  isOnCortex(at: Pair): boolean {
    return Boolean(this.viewer.hit(this.ground, at));
  }
}
