// The kinds of manufactured problem, in coordinates X, Y and a time T of order one. Each draws:
//   grid, or outer with holes, lines and regions    the domain; a grid is the unit square's count of cells
//   forced, free      the solution is their sum, and `free` needs no source, but for its rate of change
//   diffusion, velocity, decay                      the velocity has no divergence
//   spots             probes where the solution is hard
//   valued, walls     sides that must have a value (true for all), and sides with no flux
import { bySign, minus, power, product, sum } from "./symbolic.mjs";

const { PI, cos, sin } = Math;
const polar = (radius, angle, [x, y] = [0, 0]) => [x + radius * cos(angle), y + radius * sin(angle)];
const along = (angle, [x, y]) => sum(product(cos(angle), sum("X", -x)), product(sin(angle), sum("Y", -y)));
const squaredDistance = ([x, y]) => sum(power(sum("X", -x), 2), power(sum("Y", -y), 2));
const inSquare = ({ uniform }, margin = 0.05) => [uniform(margin, 1 - margin), uniform(margin, 1 - margin)];
const square = (low, high) => ({
  points: [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
  ],
  sides: ["bottom", "right", "top", "left"],
});
/** A grid, or as often an unstructured mesh. */
const unitSquare = ({ pick }) => pick([{ grid: pick([4, 6, 8]) }, { outer: square(0, 1) }]);

function wave({ uniform }, height = 1) {
  const [a, b] = [0, 1].map(() => sum(product(uniform(1, 4), along(uniform(0, PI), [0, 0])), uniform(0, PI)));
  return product(height, ["sin", a], ["cos", b]);
}

/** r^α cos αθ or r^α sin αθ, with the cut along the negative X axis. */
const singular = (alpha, kind) =>
  product(power(squaredDistance([0, 0]), alpha / 2), [kind, product(alpha, ["atan2", "Y", "X"])]);

/** A re-entrant corner of 200° to 355°, whose faces both have a value or are both walls. */
function corner(random) {
  const half = (random.pick([270, random.uniform(200, 355)]) * PI) / 360;
  const hasWalls = random.pick([true, false]);
  const rim = [-1, -0.5, 0, 0.5, 1].map((share) => polar(1, share * half));
  return {
    outer: { points: [[0, 0], ...rim], sides: ["lower", "rim1", "rim2", "rim3", "rim4", "upper"] },
    free: singular(PI / (2 * half), hasWalls ? "sin" : "cos"),
    forced: hasWalls ? 0 : wave(random, 0.3),
    ...(hasWalls ? { walls: ["lower", "upper"], valued: ["rim1"] } : { valued: ["lower", "upper"] }),
    spots: [0.03, 0.2, 0.6].map((radius) => polar(radius, random.uniform(-0.9, 0.9) * half)),
  };
}

/** A line with a value that ends inside the domain, where u goes as √r. */
function slit(random) {
  return {
    outer: square(-1, 1),
    lines: [
      {
        name: "slit",
        points: [
          [0, 0],
          [-1, 0],
        ],
      },
    ],
    free: singular(0.5, "cos"),
    forced: wave(random, random.pick([0, 0.3])),
    valued: ["slit", "left"],
    spots: [0.03, 0.2, 0.8].map((radius) => polar(radius, random.uniform(-3, 3))),
  };
}

/** A straight or round front, with or without a flow along it. In time it moves. */
function front(random, inTime) {
  const { uniform, logUniform, pick } = random;
  const [angle, centre, width] = [uniform(0, 2 * PI), inSquare(random, 0.4), logUniform(inTime ? 0.04 : 0.01, 0.08)];
  const [isRound, radius, speed] = [pick([true, false]), uniform(0.2, 0.35), pick([0, logUniform(1, 100)])];
  const level = isRound ? product(0.5 / radius, sum(squaredDistance(centre), -(radius ** 2))) : along(angle, centre);
  const spin = [product(speed, minus(centre[1], "Y")), product(speed, sum("X", -centre[0]))];
  return {
    ...unitSquare(random),
    forced: product(0.5, ["tanh", product(1 / width, minus(level, inTime ? product(0.1, "T") : 0))]),
    velocity: isRound ? spin : polar(speed, angle + PI / 2),
    valued: speed > 0 || ["left"],
    spots: [polar((isRound ? radius : 0) + width / 2, angle, centre), inSquare(random)],
  };
}

/** The layers of strong decay, along one side or two. */
function layer(random) {
  const width = random.logUniform(0.003, 0.05);
  const fall = (variable) => ["exp", product(-1 / width, variable)];
  return {
    ...unitSquare(random),
    free: sum(fall("X"), product(random.pick([0, 0.5]), fall("Y"))),
    forced: wave(random, 0.4),
    diffusion: width ** 2,
    decay: 1,
    valued: ["left", "bottom"],
    spots: [[width, random.uniform(0.2, 0.8)], inSquare(random)],
  };
}

/** The layers where a flow leaves by one side or two. */
function outflow(random) {
  const diffusion = random.logUniform(0.002, 0.05);
  const velocity = [1, random.pick([0, random.uniform(0.3, 1)])];
  const rise = (variable, speed) => (speed ? ["exp", product(speed / diffusion, sum(variable, -1))] : 1);
  return {
    ...unitSquare(random),
    free: product(-0.5, sum(rise("X", velocity[0]), rise("Y", velocity[1]))),
    forced: wave(random, 0.5),
    diffusion,
    velocity,
    valued: velocity[1] > 0 || ["left", "right"],
    spots: [[1 - diffusion, random.uniform(0.2, 0.8)], inSquare(random)],
  };
}

/** A tensor at any angle, 10 to 10,000 times weaker across it, and a ridge that lies along it. */
function anisotropy(random) {
  const { uniform, logUniform } = random;
  const [angle, weak, centre] = [uniform(0, PI), logUniform(1e-4, 0.1), inSquare(random, 0.3)];
  const [c, s] = [cos(angle), sin(angle)];
  const ridge = ["exp", product(-1, power(product(1 / uniform(0.06, 0.2), along(angle + PI / 2, centre)), 2))];
  return {
    ...unitSquare(random),
    forced: sum(product(0.7, ridge), wave(random, 0.3)),
    diffusion: [c * c + weak * s * s, (1 - weak) * c * s, s * s + weak * c * c],
    valued: ["left", "bottom", "top"],
    spots: [centre, inSquare(random)],
  };
}

/** D jumps across the line from (low, 0) to (high, 1). u and the flux across are continuous. */
function straightJump(random, low, high) {
  const [angle, contrast] = [Math.atan2(low - high, 1), random.logUniform(3, 1000)];
  const [across, lengthwise] = [along(angle, [low, 0]), along(angle + PI / 2, [low, 0])];
  const [below, above] = random.pick([
    [1, contrast],
    [contrast, 1],
  ]);
  const bend = product(
    ["sin", product(random.uniform(1, 3), across)],
    ["cos", product(random.uniform(0.5, 2), lengthwise)],
  );
  const shared = product(0.3 / contrast, ["sin", product(2, lengthwise)]);
  return {
    forced: sum(product(bySign(across, 1 / below, 1 / above), bend), shared),
    diffusion: bySign(across, below, above),
    valued: ["left", "right"],
    spots: [[(low + high) / 2 + random.uniform(-0.03, 0.03), 0.5], inSquare(random)],
  };
}

/** A disc of another D in a uniform gradient. */
function inclusion(random, centre, radius) {
  const contrast = random.logUniform(3, 100) ** random.pick([1, -1]);
  const [slope, squared] = [along(random.uniform(0, 2 * PI), centre), squaredDistance(centre)];
  const level = sum(squared, -(radius ** 2));
  const outside = sum(1, product((radius ** 2 * (1 - contrast)) / (1 + contrast), power(squared, -1)));
  return {
    free: product(slope, bySign(level, 2 / (1 + contrast), outside)),
    diffusion: bySign(level, contrast, 1),
    spots: [0.6, 1.1].map((share) => polar(share * radius, random.uniform(0, 2 * PI), centre)),
  };
}

function regions(random) {
  const { uniform } = random;
  const [low, high, centre, radius] = [uniform(0.3, 0.7), uniform(0.3, 0.7), inSquare(random, 0.4), uniform(0.15, 0.3)];
  const [problem, line, at] = random.pick([
    [
      straightJump(random, low, high),
      {
        points: [
          [low, 0],
          [high, 1],
        ],
      },
      [0.1, 0.5],
    ],
    [inclusion(random, centre, radius), { centre, radius }, centre],
  ]);
  return { ...problem, outer: square(0, 1), lines: [line], regions: [{ at, name: "inner" }] };
}

/** The jump is in an expression: on a line of the grid, beside one, slanted, or round. */
function jump(random) {
  const [low, high] = [random.uniform(0.3, 0.7), random.uniform(0.3, 0.7)];
  const problem = random.pick([
    straightJump(random, 0.5, 0.5),
    straightJump(random, low, low),
    straightJump(random, low, high),
    inclusion(random, inSquare(random, 0.4), random.uniform(0.15, 0.3)),
  ]);
  return { ...problem, grid: 8 };
}

/** A disc, a disc with a hole off its centre, or a plate with a hole. */
function circle(random) {
  const { uniform, logUniform, pick } = random;
  const [centre, radius] = [polar(uniform(0, 0.3), uniform(0, 2 * PI)), logUniform(0.03, 0.4)];
  const [disc, holes] = [{ centre: [0, 0], radius: 1, name: "rim" }, [{ centre, radius, name: "pipe" }]];
  const well = product(0.5 / Math.log(radius), ["log", squaredDistance(centre)]);
  return {
    ...pick([{ outer: disc }, { outer: disc, holes, free: well }, { outer: square(-1, 1), holes, free: well }]),
    forced: wave(random, 0.5),
    spots: [polar(1.2 * radius, uniform(0, 2 * PI), centre), polar(0.97, uniform(0, 2 * PI))],
  };
}

/** A peak that may fall between the first mesh's nodes, where D varies smoothly. In time it drifts. */
function peak(random, inTime) {
  const [centre, width] = [inSquare(random, 0.25), random.logUniform(inTime ? 0.05 : 0.01, 0.15)];
  const squared = sum(
    power(sum("X", -centre[0], inTime ? product(0.1, minus(1, "T")) : 0), 2),
    power(sum("Y", -centre[1]), 2),
  );
  return {
    ...unitSquare(random),
    forced: sum(["exp", product(-1 / width ** 2, squared)], wave(random, 0.3)),
    diffusion: sum(1, product(random.uniform(0, 2), "X", "Y")),
    decay: random.pick([0, 3]),
    spots: [polar(width / 2, 1, centre), inSquare(random)],
  };
}

export const families = { corner, slit, front, layer, outflow, anisotropy, regions, jump, circle, peak };
export const gridOutline = square(0, 1);
