// What every 3-D head is made of. Lengths are in mm.

import {
  BackSide,
  BufferAttribute,
  BufferGeometry,
  Color,
  Group,
  LatheGeometry,
  MathUtils,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  ShaderMaterial,
  Vector2,
  Vector3,
} from 'three';
import type { Triple } from '../../lab/run.ts';
import type { Meshes } from '../../lab/types.ts';

export const UP = new Vector3(0, 1, 0);
export const OUTLINE = 0x14181f;
/** Where the light comes from, as the camera sees it. */
export const LIGHT = new Vector3(-0.35, 0.55, 1).normalize();

export function surface(positions: number[], triangles: number[]): BufferGeometry {
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(Float32Array.from(positions), 3))
    .setIndex(triangles);
  geometry.computeVertexNormals();
  return geometry;
}

/** three.js lights in linear colour. */
export const linear = (share: number): number => share ** 2.2;

/** Glass that thickens towards its rim, with contour lines wherever its potential is not zero. */
const SKIN_SHADER = {
  vertexShader: `
    attribute vec4 color; attribute float potential; attribute vec2 fade;
    varying vec4 tint; varying vec3 facing, sight; varying float level; varying vec2 kept;
    void main() {
      vec4 place = modelViewMatrix * vec4(position, 1.0);
      tint = color; level = potential; kept = fade; facing = normalMatrix * normal; sight = -place.xyz;
      gl_Position = projectionMatrix * place;
    }`,
  fragmentShader: `
    varying vec4 tint; varying vec3 facing, sight; varying float level; varying vec2 kept;
    void main() {
      vec3 normal = normalize(facing);
      float rim = pow(1.0 - abs(dot(normal, normalize(sight))), 2.5);
      float light = 0.6 + 0.5 * max(dot(normal, vec3(${LIGHT.toArray()})), 0.0);
      float steps = 6.0 * level;
      float line = 1.0 - smoothstep(0.3, 1.3, abs(steps - round(steps)) / max(fwidth(steps), 1e-5));
      line *= step(0.5, abs(steps)) * step(abs(steps), 5.5);
      gl_FragColor = vec4(tint.rgb * light, min(tint.a + 0.5 * kept.x * rim + 0.45 * kept.y * line, 1.0));
      #include <colorspace_fragment>
    }`,
};
const [BARE, POSITIVE, NEGATIVE] = [new Color(0x8fa3bd), new Color(0xf0332b), new Color(0x1a7cf5)];

export class Skin extends Mesh {
  constructor({ skin, skin_triangles }: Meshes) {
    super(surface(skin, skin_triangles), new ShaderMaterial({ ...SKIN_SHADER, transparent: true, depthWrite: false }));
    const count = skin.length / 3;
    for (const [name, size] of Object.entries({ color: 4, potential: 1, fade: 2 }))
      this.geometry.setAttribute(name, new BufferAttribute(new Float32Array(count * size), size));
    this.renderOrder = 1;
    this.paint([]);
  }

  /** `potentials` run from −1 to 1. Without them the skin is bare. */
  paint(potentials: number[]): void {
    const { position, color, potential, fade } = this.geometry.attributes;
    if (!position || !color || !potential || !fade) return;
    const tint = new Color();
    for (let vertex = 0; vertex < position.count; vertex++) {
      // Above the line from the chin to the nape. The neck below fades out, and a sphere says nothing of the face.
      const height = position.getZ(vertex) + 0.3 * position.getY(vertex);
      const kept = MathUtils.smoothstep(height, -85, -35);
      const known = MathUtils.smoothstep(position.getZ(vertex), -25, 20);
      const level = potentials[vertex] ?? 0;
      tint.lerpColors(BARE, level > 0 ? POSITIVE : NEGATIVE, known * Math.min(4 * Math.abs(level), 1));
      color.setXYZW(vertex, tint.r, tint.g, tint.b, kept * (0.1 + 0.5 * known * Math.abs(level) ** 1.3));
      potential.setX(vertex, level);
      fade.setXY(vertex, kept, known);
    }
    for (const attribute of [color, potential, fade]) attribute.needsUpdate = true;
  }
}

/** A dipole. It shows through everything, since a deep one would otherwise be hidden. */
export class Arrow extends Group {
  /** It runs `from` and `to` along its direction. */
  constructor(color: number, [from, to]: [number, number], radius: number, order = 3) {
    super();
    const shape = (rim: number): LatheGeometry => {
      const neck = to - 6 * radius - rim;
      const profile = [
        [0, from - rim],
        [radius + rim, from - rim],
        [radius + rim, neck],
        [2.5 * radius + 1.7 * rim, neck],
        [0, to + 2.2 * rim],
      ];
      return new LatheGeometry(
        profile.map(([x, y]) => new Vector2(x, y)),
        14,
      );
    };
    const onTop = { depthTest: false, depthWrite: false, transparent: true };
    const rim = new Mesh(shape(0.6), new MeshBasicMaterial({ ...onTop, color: OUTLINE, side: BackSide }));
    const body = new Mesh(
      shape(0),
      new MeshLambertMaterial({ ...onTop, color, emissive: color, emissiveIntensity: 0.35 }),
    );
    [rim.renderOrder, body.renderOrder] = [order, order + 1];
    this.add(rim, body);
  }

  place(position: Triple, direction: Triple): void {
    this.position.set(...position);
    this.quaternion.setFromUnitVectors(UP, new Vector3(...direction).normalize());
  }
}
