// Seeded problems with exact solutions, as data for `solveCase`. A family draws one of order one; here it gets its
// source, a mix of conditions, its units and offsets, a tolerance, and the exact values at its probes and sides.
import { families, gridOutline } from "./manufactured-families.mjs";
import { branch, derivative, evaluate, minus, product, sum, written } from "./symbolic.mjs";

export const familyNames = Object.keys(families);

/** Each problem has a stream of its own, so that it can be drawn alone. */
function randomFor(index) {
  let state = Math.imul(index + 1, 0x9e3779b1);
  function uniform(low, high) {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return low + ((high - low) * ((bits ^ (bits >>> 16)) >>> 0)) / 2 ** 32;
  }
  const logUniform = (low, high) => low * (high / low) ** uniform(0, 1);
  return { uniform, logUniform, pick: (choices) => choices[Math.floor(uniform(0, choices.length))] };
}

/** A side from a to b with the domain on its left. Its halves start at its ends, where a singularity needs every digit. */
function straightSide(name, a, b, lift = 0) {
  const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
  const half = (from, to) => (s) => ({
    X: from[0] + (s / 2) * (to[0] - from[0]),
    Y: from[1] + (s / 2) * (to[1] - from[1]) + lift,
  });
  return { name, length, normal: [(b[1] - a[1]) / length, (a[0] - b[0]) / length], paths: [half(a, b), half(b, a)] };
}

function roundSide({ name, centre: [x, y], radius }, outwards) {
  const path = (s) => ({ X: x + radius * Math.cos(2 * Math.PI * s), Y: y + radius * Math.sin(2 * Math.PI * s) });
  const normal = [product(outwards / radius, sum("X", -x)), product(outwards / radius, sum("Y", -y))];
  return { name, length: 2 * Math.PI * radius, normal, paths: [path] };
}

function sidesOf({ outer = gridOutline, holes = [], lines = [] }) {
  const { points, sides } = outer;
  const slits = lines.filter(({ name }) => name);
  // A slit runs in the direction of −X, and each of its faces is read just off it.
  const hair = 1e-150;
  return [
    ...(sides?.map((name, k) => straightSide(name, points[k], points[(k + 1) % points.length])) ?? [
      roundSide(outer, 1),
    ]),
    ...holes.map((hole) => roundSide(hole, -1)),
    ...slits.flatMap(({ name, points: [a, b] }) => [straightSide(name, a, b, -hair), straightSide(name, b, a, hair)]),
  ];
}

/** ∫ f over (0, 1] by Lobatto's four-point rule, halved until it settles. Its points at the ends find every jump. */
function integral(f) {
  const inner = (1 - Math.sqrt(0.2)) / 2;
  const rule = (a, b) => ((b - a) / 12) * (f(a) + f(b) + 5 * (f(a + inner * (b - a)) + f(b - inner * (b - a))));
  function settled(a, b, whole, depth) {
    const middle = (a + b) / 2;
    const [left, right] = [rule(a, middle), rule(middle, b)];
    if (depth > 4 && !(Math.abs(left + right - whole) > 1e-13)) return left + right;
    return settled(a, middle, left, depth + 1) + settled(middle, b, right, depth + 1);
  }
  // Before this, even r^−½ adds only 2e-15.
  const start = 1e-30;
  return settled(start, 1, rule(start, 1), 0);
}

/** The solution w of w_T = ∇·(D∇w) − V·∇w − r w + f, its source f, and the formulas of its flows. */
function manufacture({ forced = 0, free = 0, diffusion = 1, velocity = [0, 0], decay = 0 }, random, inTime) {
  const [xx, xy, yy] = typeof diffusion[0] === "number" ? diffusion : [diffusion, 0, diffusion];
  const dot = (a, b) => sum(product(a[0], b[0]), product(a[1], b[1]));
  const gradient = (w) => [derivative(w, "X"), derivative(w, "Y")];
  const flux = (w) => [dot([xx, xy], gradient(w)), dot([xy, yy], gradient(w))];
  const spreading = sum(derivative(flux(forced)[0], "X"), derivative(flux(forced)[1], "Y"));
  const loss = minus(sum(dot(velocity, gradient(forced)), product(decay, forced)), spreading);
  const rate = random.uniform(1, 5);
  const swing = sum(1, product(0.3, ["sin", product(rate, "T")]));
  const growth = inTime ? random.pick([swing, minus(1, ["exp", product(-rate, "T")])]) : 1;
  const w = product(growth, sum(forced, free));
  return {
    w,
    source: sum(derivative(w, "T"), product(growth, loss)),
    tensor: xy === 0 ? [xx] : [xx, xy, yy],
    velocity,
    decay,
    conducted: (normal) => dot(normal, flux(w)),
    leaving: (normal) => dot(normal, velocity),
  };
}

/** Half of the problems are of order one. The rest have other units, an origin far away and a level far from zero. */
function drawUnits({ pick, logUniform, uniform }) {
  const plain = { length: 1, time: 1, capacity: 1, size: 1, level: 0, origin: [0, 0] };
  const [length, time, capacity, size] = [1e3, 1e4, 1e3, 1e4].map((most) =>
    Number(logUniform(1 / most, most).toPrecision(2)),
  );
  const origin = [0, 1].map(() => length * pick([0, Math.round(uniform(-100, 100))]));
  return pick([plain, { length, time, capacity, size, level: size * pick([0, 3, -20, 300]), origin }]);
}

function meshKeys({ grid, outer, holes, lines, regions }, place, length) {
  if (grid) {
    const [low, high] = [place([0, 0]), place([1, 1])];
    return { grid: { x: [low[0], high[0]], y: [low[1], high[1]], cells: [grid, grid] } };
  }
  const shape = (one) =>
    one.points
      ? { ...one, points: one.points.map(place) }
      : { ...one, centre: place(one.centre), radius: length * one.radius };
  const polygon = {
    outer: shape(outer),
    ...(holes && { holes: holes.map(shape) }),
    ...(lines && { lines: lines.map(shape) }),
    ...(regions && { regions: regions.map(({ at, name }) => ({ at: place(at), name })) }),
  };
  return { polygon: { ...polygon, minAngle: 28, size: 0.35 * length } };
}

/**
 * Problem `index`: its `family`, the `data` of its case, the one quantity that is `asked` for (field, probes or fluxes),
 * the `tolerance` on that, the `exact` probes and fluxes, and the `sizes` that tolerances are shares of.
 */
export function manufactured(index) {
  const [kind, turn] = [index % familyNames.length, Math.floor(index / familyNames.length)];
  const [inTime, isLinear] = [(turn + kind) % 5 === 4, (turn + 3 * kind) % 10 === 7];
  const random = randomFor(index);
  const drawn = families[familyNames[kind]](random, inTime);
  const { w, source, tensor, velocity, decay, conducted, leaving } = manufacture(drawn, random, inTime);

  const { length, time, capacity, size, level, origin } = drawUnits(random);
  const place = (point) => point.map((value, axis) => origin[axis] + length * value);
  const scaled = (name, unit, zero = 0) => (unit === 1 && zero === 0 ? name : `((${name} - (${zero}))/${unit})`);
  const variables = { X: scaled("x", length, origin[0]), Y: scaled("y", length, origin[1]), T: scaled("t", time) };
  const text = (formula) => (typeof formula === "number" ? formula : written(formula, variables));
  const [rate, speed] = [capacity / time, (capacity * length) / time];
  const u = sum(level, product(size, w));

  /** D and f, everywhere or on one side of a jump. */
  function material(part = (formula) => formula) {
    const entries = tensor.map((entry) => text(part(product(speed * length, entry))));
    const supplied = product(rate, sum(product(size, source), decay * level));
    return { diffusion: entries.length > 1 ? entries : entries[0], source: text(part(supplied)) };
  }

  const sides = sidesOf(drawn);
  const { valued = [sides[0].name], walls = [] } = drawn;
  function condition({ name, normal }) {
    if (walls.includes(name)) return { flux: 0 };
    const [inflow, transfer] = [product(size, conducted(normal)), random.logUniform(0.5, 20)];
    const robin = { coefficient: speed * transfer, ambient: text(sum(u, product(1 / transfer, inflow))) };
    const choices = [{ value: text(u) }, { flux: text(product(speed, inflow)) }, { robin }];
    return valued === true || valued.includes(name) ? choices[0] : random.pick(choices);
  }

  const fluxes = {};
  // Where next to nothing crosses the sides, a flux is measured against what a gentle slope would drive.
  const gentle = 0.1 * Math.min(1, evaluate(tensor[0], { X: 0, Y: 0 }));
  const sizes = { field: size, probes: size, fluxes: speed * length * size * gentle };
  for (const { name, length: span, normal, paths } of sides) {
    const over = (formula, of = (value) => value) =>
      ((speed * length * span) / paths.length) *
      sum(...paths.map((path) => integral((s) => of(evaluate(formula, { ...path(s), T: 1 })))));
    const inflow = minus(conducted(normal), product(leaving(normal), w));
    fluxes[name] = (fluxes[name] ?? 0) + size * over(inflow) - level * over(leaving(normal));
    sizes.fluxes = Math.max(sizes.fluxes, size * over(inflow, Math.abs));
  }
  const atSpots = (value) => Object.fromEntries(drawn.spots.map((spot, k) => [`p${k + 1}`, value(spot)]));

  // The linear scheme and runs in time pay more for each digit.
  const share = random.logUniform(isLinear ? 3e-4 : inTime ? 1e-4 : 1e-5, 1e-3);
  const asked = random.pick(["field", "probes", "fluxes"]);
  const tolerance = Number((share * sizes[asked]).toPrecision(2));
  const isUniform = tensor.every((entry) => typeof entry === "number");
  const data = {
    mesh: meshKeys(drawn, place, length),
    equation: {
      form: isUniform ? random.pick(["conservative", "nonconservative"]) : "conservative",
      ...material(drawn.regions && ((formula) => branch(formula, false))),
      ...(velocity.some((part) => part !== 0) && { velocity: velocity.map((part) => text(product(speed, part))) }),
      ...(decay > 0 && { decay: rate * decay }),
      ...(inTime && { capacity }),
    },
    ...(drawn.regions && { regions: { inner: material((formula) => branch(formula, true)) } }),
    boundary: Object.fromEntries(sides.map((side) => [side.name, condition(side)])),
    ...(inTime && { initial: written(u, { ...variables, T: "0" }), time: { end: time } }),
    ...(isLinear && { scheme: { reconstruction: "linear" } }),
    probes: atSpots(place),
    exact: text(u),
    tolerance: { [asked]: tolerance },
  };
  const probes = atSpots(([X, Y]) => evaluate(u, { X, Y, T: 1 }));
  return { index, family: familyNames[kind], data, asked, tolerance, exact: { probes, fluxes }, sizes };
}
