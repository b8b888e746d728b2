import { Command } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { needsRestart, restart } from "./address-space.ts";
import { explained } from "./attempt.ts";
import { reportFailure } from "./failure.ts";
import { formats } from "./formats.ts";
import { pictureFormats } from "./pictures.ts";
import { solutionFormats } from "./solution-formats.ts";

const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

const program = new Command("trivol")
  .description("Solves convection–diffusion equations by finite volumes on triangle meshes, and prices options.")
  .version(manifest.version)
  .showHelpAfterError("Add --help for the usage and examples.")
  .exitOverride()
  .addHelpText(
    "after",
    `
Examples:
  trivol solve plate.yaml --out plate.html
  trivol price option.yaml --sensitivities
  trivol mesh outline.poly --min-angle 30 --out outline.msh
  trivol view outline.msh
  trivol study convergence.yaml --out table.md
  trivol solve --help

Exit status: 0 done, 2 bad input, 3 the solver failed.`,
  );

const outHelp = (known: ReadonlyMap<string, unknown>) => `write ${[...known.keys()].join(", ")}; may be repeated`;

// A command's code is loaded only when it runs, which keeps start-up short.
program
  .command("solve")
  .description("solve the equation in a YAML or JSON case")
  .argument("<case>", "the case file")
  .option("--json", "print the report as one JSON object")
  .option("--set <path=value>", "replace one entry of the case; may be repeated", repeated)
  .option("--out <file>", outHelp(solutionFormats), repeated)
  .option("--history <file.csv>", "write the value at each probe after every step")
  .option("--lines <file.csv>", "write the values along the case's lines")
  .option("--diagnostics", "report on the scheme, and add the gradient and Péclet number to the written fields")
  .option("--edges <file.csv>", "write the diffusion coefficient η and the flow on every edge")
  .addHelpText(
    "after",
    `
A small case, plate.yaml:
  mesh:
    grid: { x: [0, 1], y: [0, 1], cells: [32, 32] }
  equation: { diffusion: 0.1, velocity: [1, 0], source: sin(pi*y) }
  boundary:
    left: { value: 0 }
  probes: { centre: [0.5, 0.5] }

Examples:
  trivol solve plate.yaml
  trivol solve plate.yaml --out plate.html --out plate.vtu
  trivol solve plate.yaml --set tolerance=1e-5
  trivol solve plate.yaml --set mesh.refine=2 --json
  trivol solve plate.yaml --set "time={end: 1, steps: 50}" --out plate.pvd --history probes.csv
  trivol solve plate.yaml --diagnostics --edges eta.csv --out system.mtx`,
  )
  .action(async (file, options) => (await import("./commands/solve.ts")).solveCommand(file, options));

program
  .command("price")
  .description("price the contract in a YAML or JSON case, to a tolerance")
  .argument("<case>", "the case file")
  .option("--json", "print the report as one JSON object")
  .option("--set <path=value>", "replace one entry of the case; may be repeated", repeated)
  .option("--sensitivities", "also find vega and rho")
  .option("--diagnostics", "report on the scheme, on a mesh chosen by hand")
  .option("--edges <file.csv>", "write the diffusion coefficient η and the flow on every edge of that mesh")
  .option(
    "--out <file>",
    `the price surface and exercise region: ${outHelp(formats)}; or that mesh's matrix as .mtx`,
    repeated,
  )
  .addHelpText(
    "after",
    `
A small case, option.yaml:
  model: { type: black-scholes, rate: 0.05, spot: [40, 40], volatility: [0.1, 0.3], correlation: 0.7 }
  contract: { type: put, underlying: min, strike: 40, expiry: 0.5, exercise: american }
  tolerance: 1e-3

Examples:
  trivol price option.yaml
  trivol price option.yaml --sensitivities --json
  trivol price option.yaml --out option.html --out option.csv
  trivol price option.yaml --set contract.exercise=european --set method.type=closed-form

With one factor there is no mesh, and --out writes .csv, a page or a figure.`,
  )
  .action(async (file, options) => (await import("./commands/price.ts")).priceCommand(file, options));

program
  .command("mesh")
  .description("read a mesh, or triangulate points or an outline; then improve, measure and convert it")
  .argument(
    "<input>",
    "a mesh (.msh, .ele, .mesh, .vtu, .vtk, .inp, .su2, .2dm, fort.14), an outline (.poly, .geojson, .shp, .wkt, .dxf, .svg), points (.node, .json, .csv, text) or a case",
  )
  .option("--outline", "take a table of points as the corners of an outline, in order")
  .option("--hull", "fill an outline's convex hull")
  .option("--region-areas", "apply the area limits of a .poly file's regions")
  .option("--weld", "merge the nodes of a mesh that lie at one place")
  .option("--rotate <degrees>", "turn counter-clockwise about the centre; auto takes the tensor's angle")
  .option("--min-angle <degrees>", "refine until no angle is smaller; at most 34")
  .option("--max-area <area>", "refine until no triangle is larger")
  .option("--size <expression>", "refine until no edge is longer; may use x and y")
  .option("--acute-boundary", "leave no obtuse angle facing a boundary, as bisector cells require")
  .option("--refine <times>", "split every triangle in four")
  .option("--swap", "swap edges for positive coefficients")
  .option(
    "--tensor <xx,xy,yy>",
    "the diffusion tensor for --swap and the report (default: the case's, or the identity)",
  )
  .option("--json", "print the report as one JSON object")
  .option("--set <path=value>", "set one entry of the case, such as mesh.refineWhere; may be repeated", repeated)
  .option("--out <file>", outHelp(formats), repeated)
  .addHelpText(
    "after",
    `
The steps run in the order above, whatever the order of the options.

Examples:
  trivol mesh points.csv --out points.vtu
  trivol mesh lake.poly --min-angle 30 --size "0.01 + 0.1*hypot(x, y)" --out lake.msh
  trivol mesh plate.msh --refine 1 --swap --tensor 1,2,5 --json
  trivol mesh plate.yaml --out plate.html`,
  )
  .action(async (input, options) => (await import("./commands/mesh.ts")).meshCommand(input, options));

program
  .command("view")
  .description("show a mesh, a result or a case in the browser; with no input, open the workbench")
  .argument(
    "[input]",
    "a mesh, an outline, a result (.vtu, .pvd, .msh, .csv of x,y,u, .html), or a case to solve or to price",
  )
  .argument("[second]", "another, to show beside it")
  .option("--outline", "take a table of points as the corners of an outline, in order")
  .option("--tensor <xx,xy,yy>", "the diffusion tensor, for the layer eta (default: the case's, or the identity)")
  .option("--set <path=value>", "replace one entry of the case; may be repeated", repeated)
  .option("--out <file>", `${outHelp(pictureFormats)} (default: a page in the temporary folder)`, repeated)
  .option("--no-open", "only write the file and print its path")
  .addHelpText(
    "after",
    `
The page needs no server. Made from a case, it solves again as you edit the case.

Examples:
  trivol view
  trivol view plate.msh --layers eta --tensor 1,2,5
  trivol view coarse.vtu fine.vtu --contours smooth
  trivol view plate.yaml --out plate.html --no-open`,
  )
  .action(async (input, second, options) => (await import("./commands/view.ts")).viewCommand(input, second, options));

program
  .command("study")
  .description("run a case over levels of refinement or a grid of parameters, and tabulate it")
  .argument("<study...>", "study files, or folders of them")
  .option("--json", "print every run's report, and the table, as one JSON object")
  .option("--set <path=value>", "replace one entry of the case or of the study; may be repeated", repeated)
  .option("--out <file>", "write .csv, .md, .tex, .html, .svg, .png, .json; may be repeated", repeated)
  .option("--jobs <count>", "how many workers to run on this machine (default: one for each core)")
  .option("--fresh", "run everything again, even what is saved")
  .option("--store <folder>", "where finished runs are saved (default: .trivol beside the study)")
  .optionsGroup("On a cluster:")
  .option("--slurm", "submit the runs as a Slurm job array, and wait for them")
  .option("--partition <name>", "the partition to run in")
  .option("--time <limit>", "the time limit of each run, as sbatch takes it")
  .option("--mem <size>", "the memory of each run, such as 4G")
  .option("--account <name>", "the account to charge")
  .option("--sbatch <option>", "any other option of sbatch, as in --sbatch=--qos=short; may be repeated", repeated)
  .addHelpText(
    "after",
    `
A small study, convergence.yaml:
  case: plate.yaml
  vary:
    scheme.cells: [centroid, bisector]
  levels: 4
  measure: probes.centre

Examples:
  trivol study convergence.yaml
  trivol study convergence.yaml --set levels=6 --out table.md --out report.html
  trivol study examples/papers --jobs 4
  trivol study convergence.yaml --slurm --partition short --time 30

A study that was stopped goes on where it was.
A run that fails leaves the others to run, and the exit status is 3.`,
  )
  .action(async (paths, options) => (await import("./commands/study.ts")).studyCommand(paths, options));

program
  .command("slurm-task", { hidden: true })
  .argument("<task>")
  .action(async (file) => (await import("./study/slurm-array.ts")).slurmTaskCommand(file));

program
  .command("study-worker", { hidden: true })
  .action(async () => (await import("./study/worker.ts")).studyWorkerCommand());

for (const command of program.commands.filter((each) => ["solve", "price", "mesh", "view"].includes(each.name()))) {
  command
    .optionsGroup("Pictures (.html, .svg, .png, .gif):")
    .option("--field <name>", 'a field such as u or error, "gradient magnitude", "triangle quality", or none')
    .option("--contours <kind>", "none, linear or smooth")
    .option(
      "--layers <list>",
      "none, or of edges,nodes,centroidCells,bisectorCells,boundaries,regions,eta,limitedFaces,flaws,arrows,streamlines,marks",
    )
    .option("--colour-map <name>", "such as viridis")
    .option(
      "--range <low,high>",
      "fix the values at the ends of the colour map; frame makes them follow the time shown",
    )
    .option("--logarithmic", "space the colours and the contours by the logarithm of the field's size")
    .option("--levels <count|list>", "about how many contours to draw, or their values")
    .option("--title <text>", "the heading over the picture")
    .option("--line <name>", "make a figure the plot along one of the case's lines");
}

/** Runs the command, given the arguments of the process. */
export async function main(argv: readonly string[]): Promise<void> {
  // A reader such as `head` may stop listening early.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = reportFailure(explained("write the standard output", error));
  });
  try {
    await (needsRestart() ? restart() : program.parseAsync(argv));
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}
