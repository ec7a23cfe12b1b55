// The 3-D head. Only this file imports three.js, and it loads when a head is first shown.

import {
  ArrowHelper,
  BufferAttribute,
  BufferGeometry,
  CylinderGeometry,
  DirectionalLight,
  Group,
  HemisphereLight,
  InstancedMesh,
  Mesh,
  MeshLambertMaterial,
  Object3D,
  PerspectiveCamera,
  Raycaster,
  SphereGeometry,
  Scene as Stage,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Triple } from '../../lab/run.ts';
import type { Meshes, Scene } from '../../lab/types.ts';

export interface Look {
  inflated: boolean;
  /** Scalp and sensors. */
  surroundings: boolean;
}

const MIDDLE = new Vector3(0, 12, 45);
const TRUTH = 0x22e0f0;
const UP = new Vector3(0, 1, 0);

function surface(positions: number[], triangles: number[]): BufferGeometry {
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(Float32Array.from(positions), 3))
    .setIndex(triangles);
  geometry.computeVertexNormals();
  return geometry;
}

export class HeadStage {
  private readonly renderer: WebGLRenderer;
  private readonly stage = new Stage();
  private readonly camera = new PerspectiveCamera(28, 1, 50, 3000);
  private readonly controls: OrbitControls;
  private readonly shapes: Record<'white' | 'inflated', BufferGeometry>;
  private readonly colors: BufferAttribute;
  private readonly cortex: Mesh;
  private readonly skin: Mesh;
  private readonly sensors: InstancedMesh;
  private readonly sources = new Group();
  private readonly marker = new Mesh(
    new SphereGeometry(3),
    new MeshLambertMaterial({ color: TRUTH, emissive: TRUTH, depthTest: false, transparent: true }),
  );

  /** Throws where there is no WebGL. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    meshes: Meshes,
  ) {
    this.renderer = new WebGLRenderer({ canvas, alpha: true, antialias: true, preserveDrawingBuffer: true });
    this.shapes = {
      white: surface(meshes.white, meshes.cortex_triangles),
      inflated: surface(meshes.inflated, meshes.cortex_triangles),
    };
    this.colors = new BufferAttribute(new Float32Array(meshes.white.length), 3);
    for (const shape of Object.values(this.shapes)) shape.setAttribute('color', this.colors);
    this.cortex = new Mesh(this.shapes.white, new MeshLambertMaterial({ vertexColors: true }));
    const glass = { transparent: true, depthWrite: false };
    this.skin = new Mesh(
      surface(meshes.skin, meshes.skin_triangles),
      new MeshLambertMaterial({ ...glass, color: 0xd8b59a, opacity: 0.2 }),
    );
    this.sensors = new InstancedMesh(
      new CylinderGeometry(1, 1, 0.15, 16),
      new MeshLambertMaterial({ ...glass, color: 0x3d9be0, opacity: 0.38 }),
      512,
    );
    this.sensors.frustumCulled = false;

    const headlight = new DirectionalLight(0xffffff, 2.1);
    headlight.position.set(0.3, 0.5, 1);
    this.camera.add(headlight, headlight.target);
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(-520, 200, 190);
    this.stage.add(
      this.camera,
      new HemisphereLight(0xffffff, 0xffffff, 1),
      this.cortex,
      this.skin,
      this.sensors,
      this.sources,
    );
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { enablePan: false, enableZoom: false, target: MIDDLE.clone() });
    this.controls.addEventListener('change', () => this.draw());
    this.controls.update();
  }

  draw(): void {
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    if (width === 0 || height === 0) return;
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.setSize(width, height, false);
    this.camera.aspect = width / height;
    this.camera.zoom =
      (this.skin.visible ? 1 : this.cortex.geometry === this.shapes.white ? 1.45 : 1.15) *
      Math.min(1, this.camera.aspect);
    this.camera.updateProjectionMatrix();
    this.renderer.render(this.stage, this.camera);
  }

  show(scene: Scene, look: Look): void {
    // three.js lights in linear colour.
    for (const [index, byte] of scene.colors.entries()) this.colors.array[index] = (byte / 255) ** 2.2;
    this.colors.needsUpdate = true;
    this.cortex.geometry = look.inflated ? this.shapes.inflated : this.shapes.white;
    // An inflated cortex is larger than the head.
    this.skin.visible = this.sensors.visible = look.surroundings && !look.inflated;
    // The template goes to where it was fitted.
    for (const mesh of [this.cortex, this.skin])
      mesh.matrix.fromArray(scene.to_head).decompose(mesh.position, mesh.quaternion, mesh.scale);
    this.placeSensors(scene.sensors);
    this.placeSources(scene.sources, look.inflated);
    this.draw();
  }

  private placeSensors(sensors: Scene['sensors']): void {
    const pose = new Object3D();
    this.sensors.count = Math.min(sensors.length, 512);
    for (const [index, [position, axis]] of sensors.slice(0, 512).entries()) {
      const isCoil = Math.hypot(...axis) > 0;
      pose.position.set(...position);
      pose.quaternion.setFromUnitVectors(
        UP,
        (isCoil ? new Vector3(...axis) : pose.position.clone().sub(MIDDLE)).normalize(),
      );
      pose.scale.setScalar(isCoil ? 8 : 4.5).setY(isCoil ? 8 : 20);
      pose.updateMatrix();
      this.sensors.setMatrixAt(index, pose.matrix);
    }
    this.sensors.instanceMatrix.needsUpdate = true;
  }

  /** Markers show through the cortex, since a deep source would otherwise be hidden. */
  private placeSources(sources: Scene['sources'], inflated: boolean): void {
    for (const child of this.sources.children) if (child instanceof ArrowHelper) child.dispose();
    this.sources.clear();
    for (const [position, direction, vertex] of sources) {
      const marker = this.marker.clone();
      if (inflated)
        marker.position
          .fromBufferAttribute(this.shapes.inflated.getAttribute('position'), vertex)
          .applyMatrix4(this.cortex.matrix);
      else marker.position.set(...position);
      this.sources.add(marker);
      if (inflated) continue;
      const arrow = new ArrowHelper(new Vector3(...direction), marker.position, 24, TRUTH, 8, 5);
      for (const part of [arrow.line, arrow.cone])
        Object.assign(part.material, { depthTest: false, transparent: true });
      this.sources.add(arrow);
    }
  }

  /** Radians about the vertical, and upwards. */
  turn(sideways: number, upwards: number): void {
    const offset = this.camera.position.clone().sub(MIDDLE).applyAxisAngle(this.camera.up, sideways);
    const tilted = offset.clone().applyAxisAngle(offset.clone().cross(this.camera.up).normalize(), upwards);
    this.camera.position.copy(Math.abs(tilted.z) < 0.99 * tilted.length() ? tilted : offset).add(MIDDLE);
    this.controls.update();
  }

  /** Which way the camera looks from, in words. */
  viewpoint(): string {
    const { x, y, z } = this.camera.position.clone().sub(MIDDLE);
    const sides: [number, string][] = [
      [-x, 'the left'],
      [x, 'the right'],
      [y, 'the front'],
      [-y, 'behind'],
      [z, 'above'],
      [-z, 'below'],
    ];
    return sides.reduce((best, side) => (side[0] > best[0] ? side : best))[1];
  }

  onTurn(listener: () => void): void {
    this.controls.addEventListener('change', listener);
  }

  /** Where on the folded cortex the vertex under a point of the canvas is. `x` and `y` run from 0 to 1. */
  pick(x: number, y: number): Triple | undefined {
    const ray = new Raycaster();
    ray.setFromCamera(new Vector2(2 * x - 1, 1 - 2 * y), this.camera);
    const face = ray.intersectObject(this.cortex)[0]?.face;
    return face
      ? new Vector3()
          .fromBufferAttribute(this.shapes.white.getAttribute('position'), face.a)
          .applyMatrix4(this.cortex.matrix)
          .toArray()
      : undefined;
  }

  dispose(): void {
    this.controls.dispose();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }
}
