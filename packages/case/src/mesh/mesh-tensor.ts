import { type MeshTensor, tensorAngle } from "trivol/mesh";
import { InputError } from "#input";
import type { Compiled } from "../expression/expression.ts";

/** `equation.diffusion`, compiled. */
export type Diffusion = Compiled | [[Compiled, Compiled], [Compiled, Compiled]];

/** The equation or a region, as far as a mesh depends on it. */
export interface Material {
  readonly diffusion?: Diffusion;
}

export const DIFFUSION = ["equation", "diffusion"];

/** The diffusion tensor at t = 0, as the mesh toolkit takes it. Without diffusion it is the identity. */
export function meshTensor(diffusion: Diffusion | undefined): MeshTensor {
  if (!diffusion) return [1, 0, 1];
  const [xx, xy, yy] = Array.isArray(diffusion) ? [...diffusion[0], diffusion[1][1]] : [diffusion, 0, diffusion];
  if (typeof xx === "number" && typeof xy === "number" && typeof yy === "number") return [xx, xy, yy];
  const at = (entry: Compiled, x: number, y: number) => (typeof entry === "number" ? entry : entry(x, y, 0));
  return (x, y) => [at(xx, x, y), at(xy, x, y), at(yy, x, y)];
}

/** The degrees that a key `rotate` asks for. */
export function degreesOf(rotate: number | "auto", tensor: MeshTensor): number {
  if (rotate !== "auto") return rotate;
  if (typeof tensor === "function" || tensor instanceof Float64Array) {
    throw new InputError("auto needs a constant diffusion tensor. Give an angle in degrees, or use swap.", ["rotate"]);
  }
  return tensorAngle(tensor);
}
