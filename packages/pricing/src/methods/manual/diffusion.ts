import type { Tensor } from "trivol/mesh";
import { problemOf } from "../../contracts/problem.ts";
import { Generator } from "../../models/dynamics.ts";
import { type CoordinateMap, separableMap } from "../../pde/coordinates.ts";
import { plainCoordinate } from "../../pde/mesh/axes.ts";
import type { FiniteVolumeMethod } from "../../request/request.ts";
import { checkRequest } from "../../request/schema.ts";
import { checkCapability } from "../capabilities.ts";

type TensorAt = (x: number, y: number) => Tensor;

/** The diffusion that a mesh is made for: that of half-way to expiry. */
export function midwayTensor({ generator }: CoordinateMap, expiry: number): TensorAt {
  const midway = new Generator();
  return (x, y) => {
    generator(x, y, expiry / 2, midway);
    return [midway.xx, midway.xy, midway.yy];
  };
}

/** The diffusion of a request for a manual price, in the coordinates that a mesh of the user's own is given in. */
export function diffusionOf(given: unknown): Tensor | TensorAt {
  const request = checkRequest(given);
  checkCapability(request);
  const method = request.method as FiniteVolumeMethod;
  const { dynamics, claim } = problemOf(request);
  const axes = dynamics.factors
    .map((factor) => plainCoordinate(factor, method))
    .map((axis) => ({ ...axis, stateAt: axis.from }));
  const tensorAt = midwayTensor(separableMap(axes, dynamics), claim.expiry);
  return dynamics.lognormal && method.coordinates !== "prices" ? tensorAt(0, 0) : tensorAt;
}
