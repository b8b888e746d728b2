// Problems with exact solutions, as a case for Trivol and a script for FreeFEM. `ours` and `theirs` take a setting of
// the effort. Each `entry` is the cheapest that was found to reach `error`, and each `ladder` passes through it.

/** A Gaussian in a flow that is free of divergence. FreeFEM has linear elements and Crank–Nicolson, and factors once. */
function carried({ exact, diffusion, velocity, end }) {
  const [vx, vy] = velocity;
  return {
    norm: "max",
    ours: ({ cells, steps, scheme, stepper }) => ({
      mesh: { grid: { x: [0, 1], y: [0, 1], cells } },
      equation: { diffusion, velocity },
      scheme,
      exact,
      initial: exact,
      boundary: { default: { value: 0 } },
      time: { end, steps, scheme: stepper },
    }),
    theirs: ({ cells, steps }, { load, solver }) => `${load}
mesh Th = square(${cells}, ${cells});
fespace Vh(Th, P1);
real t = 0, dt = ${end}/${steps};
func exact = ${exact};
Vh now = exact;
varf mass(u, v) = int2d(Th, qft = qf2pT)(4/dt*u*v);
varf step(u, v) = int2d(Th, qft = qf2pT)(2/dt*u*v + ${diffusion}*(dx(u)*dx(v) + dy(u)*dy(v))
  + ((${vx})*dx(u) + (${vy})*dy(u))*v) + on(1, 2, 3, 4, u = 0);
matrix M = mass(Vh, Vh);
matrix A = step(Vh, Vh, solver = ${solver});
real[int] b(Vh.ndof), w(Vh.ndof);
for (int k = 0; k < ${steps}; k++) {
  b = M*now[];
  w = A^-1*b;
  now[] = w - now[];
}
t = ${end};
Vh error = exact;
error[] -= now[];
cout << "error " << error[].linfty << endl;
`,
  };
}

function gaussian(variance, diffusion, [x, y]) {
  const now = `(${variance} + ${2 * diffusion}*t)`;
  return `${variance}/${now}*exp(-((x - (${x}))^2 + (y - (${y}))^2)/(2*${now}))`;
}

const highOrder = (cells, steps) => ({
  cells,
  steps,
  scheme: { reconstruction: "quadratic" },
  stepper: "fourth-order",
});

export const hill = {
  name: "One turn of a narrow hill",
  ...carried({
    exact: gaussian(0.0025, 1e-5, ["0.5 - 0.25*cos(t)", "0.5 - 0.25*sin(t)"]),
    ...{ diffusion: 1e-5, velocity: ["0.5 - y", "x - 0.5"], end: "2*pi" },
  }),
  error: 0.002,
  entry: { ours: highOrder(96, 97), theirs: { cells: 128, steps: 2000 } },
  ladder: {
    ours: [highOrder(48, 49), highOrder(68, 69), highOrder(96, 97), highOrder(136, 137)],
    theirs: [64, 90, 128, 180].map((cells) => ({ cells, steps: Math.round((2000 * cells) / 128) })),
  },
};

export function drift(diffusion) {
  const setting = { cells: 500, steps: 50 };
  const exact = gaussian(0.005, diffusion, ["0.35 + 0.4*t", "0.35 + 0.3*t"]);
  return {
    name: `A drifting hill, diffusion ${diffusion}`,
    ...carried({ exact, diffusion, velocity: [0.4, 0.3], end: 0.5 }),
    error: 0.02,
    entry: { ours: setting, theirs: setting },
  };
}

/**
 * A steady problem with its exact values on the sides. Trivol is told a tolerance. FreeFEM has quadratic elements, and
 * remeshes once for each of `levels`, the errors that it asks of `adaptmesh`. `upwinding` acts on its first four meshes.
 */
function adapted({ exact, source, diffusion, velocity, upwinding = "" }) {
  const convection = velocity ? ` + (${velocity[0]}*dx(u) + ${velocity[1]}*dy(u))*v` : "";
  return {
    norm: "l2",
    ours: ({ field }) => ({
      mesh: { grid: { x: [0, 1], y: [0, 1], cells: 16 } },
      equation: { diffusion, velocity, source },
      exact,
      boundary: { default: { value: exact } },
      tolerance: { field },
    }),
    theirs: ({ levels }, { load, solver }) => `${load}
func exact = ${exact};
real[int] levels = [0.02, 0.02, 0.02, ${levels.join(", ")}];
mesh Th = square(16, 16);
fespace Vh(Th, P2);
Vh u, v;
for (int pass = 0; pass <= levels.n; pass++) {
  solve equation(u, v, solver = ${solver}) =
    int2d(Th)(${diffusion}*(dx(u)*dx(v) + dy(u)*dy(v))${convection}${upwinding && ` + (pass < 4)*${upwinding}`})
    - int2d(Th)((${source})*v) + on(1, 2, 3, 4, u = exact);
  if (pass < levels.n) Th = adaptmesh(Th, u, err = levels[pass], hmin = 1e-7, hmax = 0.3, nbvx = 1000000);
}
cout << "error " << sqrt(int2d(Th)((u - exact)^2)) << endl;
`,
  };
}

const radius = "sqrt((x + 0.05)^2 + (y + 0.05)^2)";
const front = `(200*(${radius} - 0.7))`;
const tolerances = (...fields) => fields.map((field) => ({ field }));
const firstOf = (levels, ...counts) => counts.map((count) => ({ levels: levels.slice(0, count) }));

export const waveFront = {
  name: "A steep circular front",
  ...adapted({
    exact: `atan${front}`,
    source: `8e4*${front}/(1 + ${front}^2)^2 - 200/(1 + ${front}^2)/${radius}`,
    diffusion: 1,
  }),
  error: 1e-5,
  entry: { ours: { field: 1e-5 }, theirs: { levels: [0.005, 0.001, 0.0006] } },
  ladder: { ours: tolerances(1e-2, 1e-3, 1e-4, 1e-5), theirs: firstOf([0.005, 0.001, 0.0006, 0.0002], 1, 2, 3, 4) },
};

const [alongX, alongY] = ["x", "y"].map((axis) => `(${axis} - exp((${axis} - 1)/1e-3))`);

export const outflowLayers = {
  name: "Layers at an outflow",
  ...adapted({
    ...{ exact: `${alongX}*${alongY}`, source: `${alongX} + ${alongY}`, diffusion: 1e-3, velocity: [1, 1] },
    upwinding: "min(hTriangle/5.66, hTriangle^2/12e-3)*(dx(u) + dy(u))*(dx(v) + dy(v))",
  }),
  error: 1e-6,
  entry: { ours: { field: 1e-6 }, theirs: { levels: [0.01, 0.005, 0.002, 0.001] } },
  ladder: {
    ours: tolerances(1e-3, 1e-4, 1e-5, 1e-6),
    theirs: firstOf([0.01, 0.005, 0.002, 0.001, 3e-4], 1, 2, 3, 4, 5),
  },
};
