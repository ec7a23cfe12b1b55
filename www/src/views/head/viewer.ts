// A camera that circles a head, on a canvas. Only the stages import this, so three.js loads when a head is first shown.

import {
  DirectionalLight,
  HemisphereLight,
  Mesh,
  type Object3D,
  PerspectiveCamera,
  Raycaster,
  Scene,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Triple } from '../../lab/run.ts';
import { scheduleDrawing } from '../drawQueue.ts';
import type { Pair } from '../placement.ts';
import { Painter } from './painter.ts';
import { LIGHT } from './parts.ts';

const DISTANCE_MM = 620;
const SIDES: [string, Triple][] = [
  ['the left', [-1, 0, 0]],
  ['the right', [1, 0, 0]],
  ['the front', [0, 1, 0]],
  ['behind', [0, -1, 0]],
  ['above', [0, 0, 1]],
  ['below', [0, 0, -1]],
];

/** Places on the canvas run from 0 to 1, across and down. */
export class Viewer {
  readonly scene = new Scene();
  readonly camera = new PerspectiveCamera(28, 1, 50, 3000);
  /** Hears that the view has turned, or changed its size. */
  onChange: () => void = () => {};
  beforeDrawing: () => void = () => {};
  private readonly renderer: WebGLRenderer | Painter;
  private readonly controls: OrbitControls;
  private readonly sizes = new ResizeObserver(() => this.changed());
  private reach_mm = 150;

  /** Without WebGL it throws, unless it `mayPaint` on a plain canvas. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    mayPaint = false,
  ) {
    const context = canvas.getContext('webgl2', { alpha: true, antialias: true, preserveDrawingBuffer: true });
    if (!context && !mayPaint) throw new Error('There is no WebGL.');
    this.renderer = context ? new WebGLRenderer({ canvas, context }) : new Painter(canvas);
    const headlight = new DirectionalLight(0xffffff, 2.2);
    headlight.position.copy(LIGHT);
    this.camera.add(headlight, headlight.target);
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(-DISTANCE_MM, 0, 0);
    this.scene.add(this.camera, new HemisphereLight(0xffffff, 0xffffff, 1.05));
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { enablePan: false, enableZoom: false });
    this.controls.addEventListener('change', () => this.changed());
    // A finger that moves up or down scrolls the page.
    canvas.style.touchAction = 'pan-y';
    canvas.addEventListener('webglcontextrestored', () => this.draw());
    this.sizes.observe(canvas);
  }

  get hasWebGl(): boolean {
    return this.renderer instanceof WebGLRenderer;
  }

  private get offset(): Vector3 {
    return this.camera.position.clone().sub(this.controls.target);
  }

  /** Shows `reach_mm` around `middle`. */
  frame(middle: Triple, reach_mm: number, from: Triple = this.offset.toArray()): void {
    this.reach_mm = reach_mm;
    this.controls.target.set(...middle);
    this.camera.position
      .set(...from)
      .setLength(DISTANCE_MM)
      .add(this.controls.target);
    this.controls.update();
    this.changed();
  }

  private changed(): void {
    const aspect = this.canvas.clientWidth / this.canvas.clientHeight || 1;
    const fov = 2 * Math.atan(this.reach_mm / Math.min(aspect, 1) / DISTANCE_MM);
    Object.assign(this.camera, { aspect, fov: (fov * 180) / Math.PI });
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
    this.onChange();
    this.draw();
  }

  draw(): void {
    scheduleDrawing(this, () => {
      const { canvas } = this;
      if (!canvas.isConnected || canvas.clientWidth === 0 || canvas.clientHeight === 0) return;
      const density = Math.min(devicePixelRatio, 2);
      const [width, height] = [Math.round(canvas.clientWidth * density), Math.round(canvas.clientHeight * density)];
      if (width !== canvas.width || height !== canvas.height) this.renderer.setSize(width, height, false);
      this.beforeDrawing();
      this.renderer.render(this.scene, this.camera);
    });
  }

  /** Radians about the vertical, and upwards. */
  turn(sideways: number, upwards: number): void {
    const offset = this.offset.applyAxisAngle(this.camera.up, sideways);
    const tilted = offset.clone().applyAxisAngle(offset.clone().cross(this.camera.up).normalize(), upwards);
    this.camera.position.copy(Math.abs(tilted.z) < 0.99 * tilted.length() ? tilted : offset).add(this.controls.target);
    this.controls.update();
  }

  /** Which way the camera looks from, in words. */
  viewpoint(): string {
    const towards = SIDES.map(([, axis]) => this.offset.dot(new Vector3(...axis)));
    return SIDES[towards.indexOf(Math.max(...towards))]?.[0] ?? '';
  }

  /** Whether a place is on the side of the head that is turned to the viewer. */
  faces(position: Triple): boolean {
    return new Vector3(...position).sub(this.controls.target).angleTo(this.offset) < 1.1;
  }

  /** Whether a place is well into the far half of the head. */
  isBehind(position: Triple): boolean {
    return new Vector3(...position).sub(this.controls.target).dot(this.offset.normalize()) < -20;
  }

  /** For what shows through the head, and would otherwise seem to be on the near side. */
  dimIfBehind(marker: Object3D): void {
    const opacity = this.isBehind(marker.position.toArray()) ? 0.25 : 1;
    marker.traverse((part) => part instanceof Mesh && Object.assign(part.material, { opacity }));
  }

  project(position: Triple): Pair {
    const { x, y } = new Vector3(...position).project(this.camera);
    return [(1 + x) / 2, (1 - y) / 2];
  }

  private caster([x, y]: Pair): Raycaster {
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2(2 * x - 1, 1 - 2 * y), this.camera);
    return caster;
  }

  /** The point of `mesh` that is seen there, and a vertex of its triangle. */
  hit(mesh: Mesh, at: Pair): { point: Vector3; vertex: number } | undefined {
    const [first] = this.caster(at).intersectObject(mesh);
    return first?.face ? { point: first.point, vertex: first.face.a } : undefined;
  }

  /** The same, or where `mesh` is missed its nearest vertex, so that a drag can run along its edge. */
  nearest(mesh: Mesh, at: Pair): Vector3 {
    const hit = this.hit(mesh, at);
    if (hit) return hit.point;
    const { ray } = this.caster(at);
    const points = mesh.geometry.getAttribute('position');
    const [point, best] = [new Vector3(), new Vector3()];
    for (let vertex = 0, least = Infinity; vertex < points.count; vertex++) {
      const distance = ray.distanceSqToPoint(point.fromBufferAttribute(points, vertex).applyMatrix4(mesh.matrixWorld));
      if (distance >= least) continue;
      least = distance;
      best.copy(point);
    }
    return best;
  }

  dispose(): void {
    this.sizes.disconnect();
    this.controls.dispose();
    if (!(this.renderer instanceof WebGLRenderer)) return;
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }
}
