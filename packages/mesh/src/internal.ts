// What other packages need of this one beyond its published entry. They import it as `#mesh`.
export { sizeAt } from "./core/seams.ts";
export { boundingBox, side } from "./geometry.ts";
export { besideOnBoundary, endsOf } from "./mesh.ts";
export { fewestSides } from "./meshing/polygon.ts";
export { bulges, nameEdges } from "./name-boundaries.ts";
