// A map on the cortex in 3-D, with the scalp, the sensors and the true sources.

import {
  BufferAttribute,
  type BufferGeometry,
  CylinderGeometry,
  Group,
  InstancedMesh,
  Matrix4,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  Object3D,
  PlaneGeometry,
  RingGeometry,
  SphereGeometry,
  Vector3,
} from 'three';
import type { Triple } from '../../lab/run.ts';
import type { Doubt, Meshes, Scene } from '../../lab/types.ts';
import type { Pair } from '../placement.ts';
import { Arrow, linear, OUTLINE, Skin, surface, UP } from './parts.ts';
import { Viewer } from './viewer.ts';

export interface Look {
  inflated: boolean;
  /** Scalp and sensors. */
  surroundings: boolean;
}

const MIDDLE: Triple = [0, 12, 48];
const TRUTH = 0x22e0f0;
const MOST_SENSORS = 512;
/** Wide enough to leave the peak of the map in sight, in mm. */
const RING = 9;
/** In mm. */
const LEAP = 30;

/** A ring around a source, and an arrow that starts at the ring. */
class Marker extends Group {
  readonly rings = new Group();
  readonly arrow = new Arrow(TRUTH, [RING, RING + 19], 1.1);

  constructor() {
    super();
    for (const [order, [color, width]] of [[OUTLINE, 1], [TRUTH, 0.55] as const].entries()) {
      const material = new MeshBasicMaterial({ color, depthTest: false, transparent: true });
      const ring = new Mesh(new RingGeometry(RING - width, RING + width, 40), material);
      ring.renderOrder = 3 + order;
      this.rings.add(ring);
    }
    this.add(this.rings, this.arrow);
  }
}

/** How far off a source may be: a ring at its radius, and a dot at each place where it could be. */
class DoubtMarker extends Group {
  readonly ring: Mesh;
  private readonly dots: InstancedMesh;
  private readonly material = new MeshBasicMaterial({ color: TRUTH, depthTest: false, transparent: true });

  constructor({ center_mm, radius_mm, places_mm }: Doubt) {
    super();
    this.position.set(...center_mm);
    this.ring = new Mesh(new RingGeometry(radius_mm - 0.45, radius_mm + 0.45, 72), this.material);
    this.dots = new InstancedMesh(new SphereGeometry(0.6, 8, 6), this.material, places_mm.length);
    for (const [index, place] of places_mm.entries())
      this.dots.setMatrixAt(index, new Matrix4().makeTranslation(new Vector3(...place).sub(this.position)));
    for (const part of [this.ring, this.dots]) this.add(Object.assign(part, { frustumCulled: false, renderOrder: 4 }));
  }

  discard(): void {
    for (const held of [this.ring.geometry, this.dots.geometry, this.dots, this.material]) held.dispose();
    this.removeFromParent();
  }
}

/** Four ticks that point at the map's peak, as the slices' crosshair does. */
function peakTicks(): Group {
  const ticks = new Group();
  for (const [order, color] of [OUTLINE, 0xffffff].entries()) {
    const material = new MeshBasicMaterial({ color, depthTest: false, transparent: true });
    for (let quarter = 0; quarter < 4; quarter++) {
      const shape = new PlaneGeometry(6 - 0.8 * order, 1.7 - 0.8 * order).translate(RING + 4, 0, 0);
      const tick = new Mesh(shape.rotateZ(((quarter + 0.5) * Math.PI) / 2), material);
      tick.renderOrder = 3 + order;
      ticks.add(tick);
    }
  }
  return ticks;
}

export class HeadStage {
  readonly viewer: Viewer;
  private readonly shapes: Record<'folded' | 'inflated', BufferGeometry>;
  private readonly colors: BufferAttribute;
  private readonly cortex: Mesh;
  private readonly skin: Skin;
  private readonly sensors = new InstancedMesh(
    new CylinderGeometry(1, 1, 0.15, 16),
    new MeshLambertMaterial({ transparent: true, depthWrite: false, color: 0x3d9be0, opacity: 0.24 }),
    MOST_SENSORS,
  );
  private readonly markers: Marker[] = [];
  private readonly ticks = peakTicks();
  private doubts: DoubtMarker[] = [];
  private peak: Vector3 | undefined;

  /** Throws where there is no WebGL. */
  constructor(canvas: HTMLCanvasElement, meshes: Meshes) {
    this.viewer = new Viewer(canvas);
    this.shapes = {
      folded: surface(meshes.cortex, meshes.cortex_triangles),
      inflated: surface(meshes.inflated, meshes.cortex_triangles),
    };
    this.colors = new BufferAttribute(new Float32Array(meshes.cortex.length), 3);
    for (const shape of Object.values(this.shapes)) shape.setAttribute('color', this.colors);
    this.cortex = new Mesh(this.shapes.folded, new MeshLambertMaterial({ vertexColors: true }));
    this.skin = new Skin(meshes);
    Object.assign(this.sensors, { frustumCulled: false, renderOrder: 2 });
    this.viewer.scene.add(this.cortex, this.skin, this.sensors, this.ticks);
    this.viewer.beforeDrawing = () => {
      for (const flat of [
        this.ticks,
        ...this.doubts.map(({ ring }) => ring),
        ...this.markers.map(({ rings }) => rings),
      ])
        flat.quaternion.copy(this.viewer.camera.quaternion);
      for (const part of [this.ticks, ...this.markers, ...this.doubts]) this.viewer.dimIfBehind(part);
    };
  }

  /** When the peak leaps out of sight, the head turns to show it, unless it `isHeld`. */
  show(scene: Scene, look: Look, isHeld: boolean): void {
    for (const [index, byte] of scene.colors.entries()) this.colors.array[index] = linear(byte / 255);
    this.colors.needsUpdate = true;
    this.cortex.geometry = look.inflated ? this.shapes.inflated : this.shapes.folded;
    // An inflated cortex is larger than the head.
    this.skin.visible = this.sensors.visible = look.surroundings && !look.inflated;
    // The template goes to where it was fitted.
    for (const mesh of [this.cortex, this.skin])
      mesh.matrix.fromArray(scene.to_head).decompose(mesh.position, mesh.quaternion, mesh.scale);
    this.cortex.updateMatrixWorld();
    this.placeSensors(scene.sensors);
    this.placeSources(scene.sources, look.inflated);

    const peak = new Vector3(...scene.peak_mm);
    const outward = peak
      .clone()
      .sub(new Vector3(...MIDDLE))
      .normalize();
    const isUnseen = !this.peak || (!isHeld && peak.distanceTo(this.peak) > LEAP && !this.viewer.faces(scene.peak_mm));
    const from: Triple = [outward.x - 0.05, outward.y + 0.2 * Math.abs(outward.x), Math.max(0.55 * outward.z, 0.1)];
    this.peak = peak;
    this.ticks.position.copy(peak);
    this.ticks.visible = !look.inflated;
    for (const doubt of this.doubts) doubt.discard();
    this.doubts = look.inflated ? [] : scene.doubts.map((doubt) => new DoubtMarker(doubt));
    for (const doubt of this.doubts) this.viewer.scene.add(doubt);
    this.viewer.frame(MIDDLE, this.skin.visible ? 112 : look.inflated ? 105 : 85, isUnseen ? from : undefined);
  }

  private placeSensors(sensors: Scene['sensors']): void {
    const pose = new Object3D();
    this.sensors.count = Math.min(sensors.length, MOST_SENSORS);
    for (const [index, [position, axis]] of sensors.slice(0, MOST_SENSORS).entries()) {
      const isCoil = Math.hypot(...axis) > 0;
      pose.position.set(...position);
      const facing = isCoil ? new Vector3(...axis) : pose.position.clone().sub(new Vector3(...MIDDLE));
      pose.quaternion.setFromUnitVectors(UP, facing.normalize());
      pose.scale.setScalar(isCoil ? 5 : 3.5).setY(isCoil ? 6 : 16);
      pose.updateMatrix();
      this.sensors.setMatrixAt(index, pose.matrix);
    }
    this.sensors.instanceMatrix.needsUpdate = true;
  }

  private vertexAt(shape: BufferGeometry, vertex: number): Vector3 {
    return new Vector3().fromBufferAttribute(shape.getAttribute('position'), vertex).applyMatrix4(this.cortex.matrix);
  }

  private placeSources(sources: Scene['sources'], inflated: boolean): void {
    for (const marker of this.markers) marker.visible = false;
    for (const [index, [position, direction, vertex]] of sources.entries()) {
      const marker = this.markers[index] ?? new Marker();
      this.markers[index] = marker;
      this.viewer.scene.add(marker);
      marker.position.copy(inflated ? this.vertexAt(this.shapes.inflated, vertex) : new Vector3(...position));
      marker.arrow.place([0, 0, 0], direction);
      [marker.visible, marker.arrow.visible] = [true, !inflated];
    }
  }

  /** Where on the folded cortex the vertex under a point of the canvas is. */
  pick(at: Pair): Triple | undefined {
    const hit = this.viewer.hit(this.cortex, at);
    return hit && this.vertexAt(this.shapes.folded, hit.vertex).toArray();
  }

  /** The same without snapping to a vertex, and beside the cortex its edge. */
  slide(at: Pair): Triple {
    return this.viewer.nearest(this.cortex, at).toArray();
  }
}
