// GeoJSON (RFC 7946), and plain lists of rings.
import { checkLimit, InputError, isMapping } from "#input";
import type { Point } from "../core/mesh.ts";
import { type Coordinates, coordinatesOf } from "./degrees.ts";
import { type Drawing, nameFrom } from "./drawing.ts";

/** Returns what the file says of its coordinates. */
export function readGeoJson(data: unknown, drawing: Drawing): Coordinates {
  const rings = isMapping(data) ? data.rings : data;
  if (Array.isArray(rings) && !(isMapping(rings[0]) && "type" in rings[0])) {
    const shape = {};
    // A list of polygons is one level deeper.
    const isDeeper = Array.isArray(rings[0]?.[0]?.[0]);
    for (const [k, ring] of (isDeeper ? rings.flat() : rings).entries()) {
      drawing.close(drawing.add(pointsOf(ring, `ring ${k + 1}`), undefined, shape));
    }
    return "lengths";
  }

  function add(object: unknown, place: string, depth: number, name?: string): void {
    checkLimit("levels of nesting", depth, "Give the features as one list.");
    if (!isMapping(object)) throw new InputError(`${place} is not a GeoJSON object. Give a feature or a geometry.`);
    const { type, coordinates } = object;
    const parts = () => (String(type).startsWith("Multi") ? listOf(coordinates, place) : [coordinates]);
    if (type === "FeatureCollection") {
      for (const [k, feature] of listOf(object.features, place).entries()) add(feature, `feature ${k + 1}`, depth + 1);
    } else if (type === "Feature") {
      const properties = isMapping(object.properties) ? object.properties : {};
      const key = "name" in properties ? "name" : Object.keys(properties).find((each) => /^name$/i.test(each));
      if (object.geometry) add(object.geometry, place, depth + 1, nameFrom(key && properties[key]));
      else drawing.skip("with no geometry");
    } else if (type === "GeometryCollection") {
      for (const part of listOf(object.geometries, place)) add(part, place, depth + 1, name);
    } else if (type === "Polygon" || type === "MultiPolygon") {
      for (const polygon of parts()) {
        const shape = { name };
        for (const ring of listOf(polygon, place)) drawing.add(pointsOf(ring, place), undefined, shape);
      }
    } else if (type === "LineString" || type === "MultiLineString") {
      for (const line of parts()) drawing.add(pointsOf(line, place), name);
    } else if (type === "Topology") throw new InputError("this is TopoJSON. Convert it to GeoJSON.");
    else drawing.skip(typeof type === "string" ? type : "with no type");
  }

  add(Array.isArray(data) ? { type: "FeatureCollection", features: data } : data, "the file", 0);
  const system = isMapping(data) && isMapping(data.crs) && isMapping(data.crs.properties) && data.crs.properties.name;
  return coordinatesOf(nameFrom(system));
}

function listOf(value: unknown, place: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw new InputError(`${place} lacks a list where one is needed. Check how deep its brackets go.`);
}

/** A height after x and y is left out. */
function pointsOf(list: unknown, place: string): Point[] {
  return listOf(list, place).map((entry, k) => {
    const [x, y] = isMapping(entry) ? [entry.x, entry.y] : Array.isArray(entry) ? entry : [];
    if (Number.isFinite(x) && Number.isFinite(y)) return [x, y];
    throw new InputError(`point ${k + 1} of ${place} is not two finite numbers. Write it as [x, y].`);
  });
}
