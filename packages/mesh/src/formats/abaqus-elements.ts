import type { Shape } from "./cells.ts";

/** Continuum, membrane, rigid and shell elements. The digit is the number of nodes. */
const SURFACE =
  /^(?:CPS|CPEG?|CG?AX|DCC?2D|DCC?AX|AC2D|ACAX|EMC2D|WARP2D|COH2D|COHAX|M3D|SFM3D|R3D|DS|STRI|S)([34689])/;
/** Trusses, links and rigid lines, likewise. */
const TRUSS = /^(?:T[23]D|DCC?1D|AC1D|RB?2D|RB3D|RAX)([23])/;
/** Beams and axisymmetric shells. The digit is the order, and only the second has a middle node. */
const BEAM = /^(?:B[23]|PIPE[23]|D?SAX|MAX)([123])/;

export const SOLID = /^(?:(?:D?C|DCC|AC|EC|EMC|COH|Q)3D|SC[68]|CSS8|CCL)/;

/** The shape of a type of element of Abaqus, in capitals, if it is a line or a surface. */
export function shapeOf(type: string): Shape | undefined {
  const nodes = Number(SURFACE.exec(type)?.[1]);
  if (nodes) return { corners: nodes === 3 || nodes === 6 ? 3 : 4, nodes };
  const [truss, beam] = [TRUSS.exec(type), BEAM.exec(type)];
  if (truss) return { corners: 2, nodes: Number(truss[1]) };
  return beam ? { corners: 2, nodes: beam[1] === "2" ? 3 : 2 } : undefined;
}
