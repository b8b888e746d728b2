// The panels and the labels that a study asks for, checked against the columns of its table.
import { didYouMean, InputError, type Path } from "#input";
import { isErrorMeasure } from "./measures.ts";
import type { PanelAxis, Study, StudyPanel } from "./study.ts";
import type { StudyKeys } from "./study-schema.ts";

type Planned = Pick<Study, "keys" | "measures" | "refines" | "references" | "runs">;
type GivenPanel = NonNullable<StudyKeys["panels"]>[number];

/** The names of the numeric columns that the table can have, as its CSV file heads them. */
function numericColumns({ measures, refines, references }: Planned): string[] {
  const ofMeasures = measures.flatMap((measure) => {
    if (isErrorMeasure(measure)) return refines ? [measure, `${measure} order`] : measure;
    const parts = refines ? ["error", "order", "extrapolated"] : references.has(measure) ? ["error"] : [];
    return [measure, ...parts.map((part) => `${measure} ${part}`)];
  });
  return [...new Set([...(refines ? ["h"] : []), "nodes", "steps", ...ofMeasures, "seconds"])];
}

const spelt = (name: string, known: readonly string[]) =>
  known.includes(name) ? name : known.find((other) => other.toLowerCase() === name.toLowerCase());

function axisOf(given: GivenPanel["y"], known: readonly string[], place: Path): PanelAxis {
  const { of, ...style } = typeof given === "string" || Array.isArray(given) ? { of: given } : given;
  const columns = [of].flat().map((name) => {
    const column = spelt(name, known);
    if (column !== undefined) return column;
    const cure = didYouMean(name, known) || " A figure of the report becomes a column when measure names it.";
    throw new InputError(`"${name}" is no column for this axis.${cure} Choose one of: ${known.join(", ")}.`, place);
  });
  return { columns, ...style };
}

export function panelsOf(given: readonly GivenPanel[], study: Planned): StudyPanel[] {
  const numeric = numericColumns(study);
  return given.map(({ title, slopes = [], ...axes }, k) => {
    const x = axisOf(axes.x, [...study.keys, ...numeric], ["panels", k, "x"]);
    const y = axisOf(axes.y, numeric, ["panels", k, "y"]);
    const guides = [slopes].flat();
    if (guides.length > 0) {
      if (x.log === false || y.log === false) {
        const cure = "Leave out the slopes, or log: false.";
        throw new InputError(`a guide is a power law, and needs two logarithmic axes. ${cure}`, [
          "panels",
          k,
          "slopes",
        ]);
      }
      x.log = y.log = true;
    }
    const key = study.keys.indexOf(x.columns[0]);
    const word = key < 0 ? undefined : study.runs.find(({ labels }) => Number.isNaN(Number(labels[key])))?.labels[key];
    if (x.log && word !== undefined) {
      const cause = `${x.columns[0]} has the value "${word}", so its axis cannot be logarithmic.`;
      throw new InputError(`${cause} Leave out ${guides.length > 0 ? "the slopes" : "log"}.`, ["panels", k, "x"]);
    }
    return { title, x, y, slopes: guides };
  });
}

/** A label that names nothing only gets a warning, so that `--set` may take its column or its value away. */
export function labelsOf(given: Readonly<Record<string, string>>, study: Planned) {
  const values = study.runs.flatMap(({ labels }) =>
    labels.map((label, k) => (study.keys[k] === "variant" ? label : `${study.keys[k]} = ${label}`)),
  );
  const known = [...study.keys, ...numericColumns(study), ...new Set(values)];
  const labels = new Map<string, string>();
  const warnings: string[] = [];
  for (const [name, label] of Object.entries(given)) {
    const found = spelt(name, known) ?? spelt(name.replace(/\s*=\s*/, " = "), known);
    if (found !== undefined) labels.set(found, label);
    else warnings.push(`labels has "${name}", which is no column, variant or varied value.${didYouMean(name, known)}`);
  }
  return { labels, warnings };
}
