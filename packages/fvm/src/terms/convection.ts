// Convection (advection): −V·∇u as Σ_j q_ij (u_ij − u_i), or −∇·(V u) as Σ_j q_ij u_ij less the flow out through the
// boundary. q_ij is the flow into cell i through its face with cell j, and u_ij the value on that face.
import { nextEdge } from "trivol/mesh";
import { addBoundaryConvection } from "./convection/boundary-rows.ts";
import { faceInflows, measureOutflows, nodalInflows, type Outflows } from "./convection/face-flows.ts";
import { addFaceConvection, addNodalConvection, addOutflows } from "./convection/face-values.ts";
import { LimitedFaces } from "./convection/limited-faces.ts";
import { Scratch } from "./scratch.ts";
import type { Assembly, Setting, State, Term } from "./term.ts";

export class Convection implements Term {
  readonly dependsOn = { matrix: ["velocity", "diffusion"] } as const;
  readonly correction: LimitedFaces;
  /** It is empty if nothing flows. */
  readonly outflows: Outflows = new Map();
  /** Another term has the faces between the cells, so this has only the boundary. */
  leavesFaces = false;
  private readonly setting: Setting;
  private readonly scratch: Scratch;

  constructor(setting: Setting) {
    this.setting = setting;
    this.correction = new LimitedFaces(setting.dual.graph, setting.scheme);
    this.scratch = new Scratch(setting.dual.graph.columns.length);
  }

  addMatrix(assembly: Assembly): void {
    const { correction: faces, outflows } = this;
    const { dual, data, scheme, matrix, t } = assembly;
    faces.reset(0);
    if (data.coefficients.velocity.isZero) {
      outflows.clear();
      return;
    }
    const nodal = scheme.conservative ? undefined : assembly.nodal("velocity");
    measureOutflows(assembly, t, nodal, outflows);
    if (this.leavesFaces) {
      addOutflows(assembly, outflows);
      return;
    }
    this.scratch.lend((inflow) => {
      this.faceFlows(t, inflow, nodal);
      let limited = dual.outer.length;
      for (let entry = 0; entry < inflow.length; entry++)
        if (faces.needsLimiting(matrix[entry], inflow[entry])) limited++;
      if (scheme.convection === "limited") faces.reset(limited);
      if (nodal)
        for (const node of addNodalConvection(assembly, faces, inflow)) addBoundaryConvection(assembly, faces, node);
      else {
        addFaceConvection(assembly, faces, inflow);
        addOutflows(assembly, outflows);
      }
    });
  }

  inflows({ values }: State, add: (edge: number, flow: number) => void): void {
    const { triangles } = this.setting.dual.graph;
    this.outflows.forEach((halves, edge) => {
      add(edge, -halves[0] * values[triangles[edge]] - halves[1] * values[triangles[nextEdge(edge)]]);
    });
  }

  /** Writes q. `nodal` is V at the nodes, if the caller has it. */
  faceFlows(t: number, out: Float64Array, nodal?: Float64Array): Float64Array {
    const { dual, data, scheme } = this.setting;
    const { velocity } = data.coefficients;
    if (scheme.conservative) return faceInflows(dual, velocity, t, out);
    return nodalInflows(dual, nodal ?? velocity.atNodes(t, dual.faces), out);
  }
}
