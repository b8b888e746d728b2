export { InputError, type Mistake } from "#input";
export type { Metric } from "./adapt/metric.ts";
export { type RemeshOptions, remesh } from "./adapt/remesh.ts";
export { checkMesh } from "./core/check.ts";
export { createMesh, type MeshInput } from "./core/create.ts";
export { createLocator, interpolate, type Location, type Locator } from "./core/locate.ts";
export { type Curve, type Ellipse, type Mesh, nextEdge, outerEdges, type Point, previousEdge } from "./core/mesh.ts";
export type { PeriodicSides } from "./core/periodic.ts";
export { meshWarnings } from "./core/warnings.ts";
export type { DataOptions, Dataset } from "./data/dataset.ts";
export { type MeshArray, meshData, type RowOptions, scatteredData } from "./data/on-mesh.ts";
export { randomData } from "./data/random.ts";
export { type ReadDataOptions, readData } from "./data/read-data.ts";
export { seriesData } from "./data/series.ts";
export { type CellPolygons, cellPolygons } from "./dual/cell-polygons.ts";
export { type MeshTensor, negativeEdges, type Tensor, type TensorRows } from "./dual/coefficients.ts";
export {
  type CellFaces,
  type CellOptions,
  type ControlVolumes,
  cellFaces,
  controlVolumes,
} from "./dual/control-volumes.ts";
export type { MeshDiagnosis } from "./dual/diagnosis.ts";
export { type MeshQuality, type MeshQualityOptions, meshQuality, type Spread } from "./dual/quality.ts";
export { type MeshReport, meshReport } from "./dual/report.ts";
export type { Curvature } from "./fields/curvature.ts";
export { type Recovered, recover } from "./fields/recover.ts";
export { transferField } from "./fields/transfer.ts";
export type { Geometry, MeshReading } from "./formats/cells.ts";
export type { FileArray } from "./formats/fields.ts";
export { type ReadOptions, readGeometry, readMesh } from "./formats/read.ts";
export { writeGmsh } from "./formats/write-gmsh.ts";
export { writeTriangle } from "./formats/write-triangle.ts";
export { writeVtu } from "./formats/write-vtu.ts";
export { type CoveringGridOptions, coveringGrid } from "./generate/covering-grid.ts";
export { type Grading, gradedLines } from "./generate/graded.ts";
export { type GridAxis, type GridOptions, grid } from "./generate/grid.ts";
export { meshOutline, type OutlineOptions } from "./generate/mesh-outline.ts";
export type { Meshed, Outline, QualityOptions, RegionSeed } from "./generate/outline.ts";
export { type Circle, meshPolygon, type PolygonOptions, type Polyline, type Shape } from "./generate/polygon.ts";
export { refine } from "./generate/refine.ts";
export { type Triangulated, triangulate } from "./generate/triangulate.ts";
export { type Cut, cutAlong } from "./modify/cut.ts";
export { matchSides } from "./modify/match-sides.ts";
export { nameBoundaries, type PointCondition } from "./modify/name-boundaries.ts";
export { refineMarked } from "./modify/refine-marked.ts";
export { subdivide } from "./modify/subdivide.ts";
export { type Swapped, swapEdges } from "./modify/swap.ts";
export { type AffineMap, rotate, tensorAngle, transform } from "./modify/transform.ts";
export { trimSlivers } from "./modify/trim-slivers.ts";
