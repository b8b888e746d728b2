// Tangential sides: c u_t = (τ·Dτ) u_ss − (V·τ) u_s − r u + f, on a node and its two neighbours along the side.
import type { Arm, DualMesh } from "../geometry/dual-mesh.ts";
import { type Data, Row } from "../problem/data.ts";
import { addConvectionAlong, along, between } from "./convection/boundary-rows.ts";
import type { LimitedFaces } from "./convection/limited-faces.ts";
import { type ConormalFlow, conormalFlow, flowOf } from "./diffusion.ts";
import type { Assembly, State, Term } from "./term.ts";

export class Tangential implements Term {
  readonly dependsOn = { matrix: ["diffusion", "velocity"] } as const;
  private readonly faces: LimitedFaces;
  private flows: ConormalFlow[] = [];

  /** It limits its faces among those of the convection. */
  constructor(faces: LimitedFaces) {
    this.faces = faces;
  }

  addMatrix(assembly: Assembly): void {
    const { dual, data, t } = assembly;
    const edges = tangentialEdges(data);
    this.flows = Array.from(edges, (edge) => {
      const flow = conormalFlow(assembly, edge, t);
      // About an axis such a side has one radius.
      const [girth] = dual.girthsOn(edge);
      return { ...flow, byJ: girth * flow.byJ, byK: girth * flow.byK };
    });
    for (const edge of edges.size > 0 ? dual.outer : []) {
      const node = dual.graph.triangles[edge];
      if (data.rows[node] === Row.tangential) this.setRow(assembly, node, edges);
    }
  }

  /** No row accounts for the diffusion across such a side, so it is read from the gradient. */
  inflows(state: State, add: (edge: number, flow: number) => void): void {
    for (const flow of this.flows) add(flow.edge, flowOf(flow, state));
  }

  /** Replaces a row by the equation along the boundary. At the corner of two tangential sides no derivative is left. */
  private setRow(assembly: Assembly, node: number, edges: Set<number>): void {
    const { matrix, dual } = assembly;
    const { conservative } = assembly.scheme;
    const [diffusion, velocity] = [assembly.nodal("diffusion"), assembly.nodal("velocity")];
    const { behind, ahead, tangent: smoothTangent } = dual.frameAt(node);
    const area = dual.volumes[node];
    matrix.fill(0, dual.graph.rowStart[node], dual.graph.rowStart[node + 1]);
    assembly.sink[node] = 0;
    assembly.fluxLength.set(node, () => 0);
    const arms = armsAlong(dual, node, edges);
    if (arms.length === 0) return;

    const tangent = smoothTangent ?? arms[0].tangent;
    const span = arms.reduce((sum, arm) => sum + arm.length, 0);
    const speed = along(velocity, node, tangent);
    for (const arm of arms) {
      const [here, there] = [node, conservative ? arm.node : node].map((at) =>
        between(diffusion, at, tangent, tangent),
      );
      matrix[arm.entry] = (area * (here + there)) / (span * arm.length);
      const sign = arm === ahead ? 1 : -1;
      if (conservative) assembly.sink[node] += (area * sign * (along(velocity, arm.node, tangent) - speed)) / span;
      if (smoothTangent) continue;
      // At a corner the line ends, under the other side's condition.
      matrix[arm.entry] += (area * Math.max(0, -sign * speed)) / arm.length;
      assembly.fluxLength.set(node, () => (2 * area) / arm.length);
    }
    if (smoothTangent) addConvectionAlong(assembly, this.faces, node, speed, behind, ahead);
  }
}

export function tangentialEdges({ sides }: Data): Set<number> {
  return new Set(sides.flatMap((side) => (side.kind === "tangential" ? [...side.edges] : [])));
}

/** The neighbours that a node's equation has: both along a smooth side, one where it ends, and none between two such sides. */
export function armsAlong(dual: DualMesh, node: number, edges: Set<number>): Arm[] {
  const { behind, ahead, tangent } = dual.frameAt(node);
  const arms = [behind, ahead].filter((arm) => tangent || edges.has(arm.edge));
  return tangent || arms.length === 1 ? arms : [];
}
