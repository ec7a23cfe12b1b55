// Draws a scene without WebGL: flat triangles on a plain canvas, the farthest first.

import { type Camera, Color, Matrix4, Mesh, type MeshBasicMaterial, type Scene, Vector3 } from 'three';
import { LIGHT } from './parts.ts';

interface Facet {
  order: number;
  depth: number;
  corners: Vector3[];
  fill: string;
  isSolid: boolean;
}

function facetsOf(mesh: Mesh, camera: Camera): Facet[] {
  const { index, attributes } = mesh.geometry;
  const { position, color: colors } = attributes;
  if (!index || !position) return [];
  const { color = new Color(1, 1, 1), opacity, side, isMeshBasicMaterial } = mesh.material as MeshBasicMaterial;
  const toView = new Matrix4().multiplyMatrices(camera.matrixWorldInverse, mesh.matrixWorld);
  const inView = Array.from({ length: position.count }, (_, vertex) =>
    new Vector3().fromBufferAttribute(position, vertex).applyMatrix4(toView),
  );
  const onScreen = inView.map((point) => point.clone().applyMatrix4(camera.projectionMatrix));
  const [normal, edge, shade] = [new Vector3(), new Vector3(), new Color()];
  const facets: Facet[] = [];
  for (let first = 0; first < index.count; first += 3) {
    const vertices = [0, 1, 2].map((corner) => index.getX(first + corner));
    const [a, b, c] = vertices.map((vertex) => inView[vertex]) as [Vector3, Vector3, Vector3];
    normal.subVectors(b, a).cross(edge.subVectors(c, a)).normalize();
    if (normal.dot(a) < 0 !== (side === 0)) continue;
    const mean = (part: number): number =>
      colors && part < colors.itemSize
        ? vertices.reduce((sum, vertex) => sum + colors.getComponent(vertex, part), 0) / 3
        : 1;
    const light = isMeshBasicMaterial ? 1 : 0.4 + 0.65 * Math.max(normal.dot(LIGHT), 0);
    const alpha = opacity * mean(3);
    const style = shade.setRGB(mean(0), mean(1), mean(2)).multiply(color).multiplyScalar(light).getStyle();
    facets.push({
      order: mesh.renderOrder,
      depth: a.z + b.z + c.z,
      corners: vertices.flatMap((vertex) => onScreen[vertex] ?? []),
      fill: style.replace(')', `,${alpha.toFixed(3)})`),
      isSolid: alpha === 1,
    });
  }
  return facets;
}

export class Painter {
  constructor(private readonly canvas: HTMLCanvasElement) {}

  setSize(width: number, height: number): void {
    Object.assign(this.canvas, { width, height });
  }

  render(scene: Scene, camera: Camera): void {
    const { width, height } = this.canvas;
    const context = this.canvas.getContext('2d');
    if (!context) return;
    scene.updateMatrixWorld();
    const facets: Facet[][] = [];
    scene.traverseVisible((part) => part instanceof Mesh && facets.push(facetsOf(part, camera)));
    context.clearRect(0, 0, width, height);
    context.lineJoin = 'bevel';
    for (const { corners, fill, isSolid } of facets.flat().sort((a, b) => a.order - b.order || a.depth - b.depth)) {
      context.beginPath();
      for (const { x, y } of corners) context.lineTo(((1 + x) * width) / 2, ((1 - y) * height) / 2);
      context.closePath();
      context.fillStyle = fill;
      context.fill();
      if (!isSolid) continue;
      // Smoothed edges would leave a seam between neighbours.
      context.strokeStyle = fill;
      context.stroke();
    }
  }
}
