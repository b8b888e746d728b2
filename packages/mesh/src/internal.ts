// What other packages need of this one beyond its published entry. They import it as `#mesh`.

export { curveOfEdges, pointOnCurve } from "./core/curves.ts";
export { boundingBox, side } from "./core/geometry.ts";
export { besideOnBoundary, endsOf } from "./core/mesh.ts";
export { nodeNearest } from "./core/named-points.ts";
export { imagesOf, MATCH } from "./core/periodic.ts";
export { findSeams, sizeAt } from "./core/seams.ts";
export { arrayIn } from "./data/read-data.ts";
export { edgeEta, isNegativeInRow } from "./dual/coefficients.ts";
export { meshDiagnosis, piecesOf } from "./dual/diagnosis.ts";
export { checkCurvatures, curvedValue } from "./fields/curvature.ts";
export { createPatch, type Patch } from "./fields/patch.ts";
export { PolynomialFit } from "./fields/polynomial-fit.ts";
export { readCollection } from "./formats/read-pvd.ts";
export { fewestSides } from "./generate/polygon.ts";
export { withNodeAt } from "./modify/add-node.ts";
export { cutOpen } from "./modify/cut.ts";
export { bulges, nameEdges } from "./modify/name-boundaries.ts";
export { type Crossing, putNodes } from "./modify/put-nodes.ts";
export { trianglesWhere } from "./modify/refine-marked.ts";
