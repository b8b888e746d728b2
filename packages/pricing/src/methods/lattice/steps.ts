import { countOf, formatNumber, InputError, limits } from "#input";
import type { Claim } from "../../contracts/claim.ts";

/** For one asset and for two. The work grows as the square of the steps for one, and as the cube for two. */
const sizes = [
  { usual: 1000, most: limits["lattice steps on one asset"] },
  { usual: 200, most: limits["lattice steps on two assets"] },
];

/** How far from a step a date may be, as a share of the expiry: enough for 1/12 written to eight decimals. */
const SLACK = 1e-7;

/** The steps that were asked for, or the default, such that each of the contract's dates is on one. */
export function stepsFor({ expiry, events }: Claim, assets: number, asked?: number): number {
  const { usual, most } = sizes[assets - 1];
  const refuse = (message: string) => new InputError(message, ["method", "steps"]);
  const wanted = asked ?? usual;
  if (wanted > most) {
    const limit = `the limit for a lattice on ${countOf(assets, "asset")} is ${countOf(most, "step")}`;
    throw refuse(`is ${wanted}, and ${limit}. Give fewer.`);
  }

  const missedBy = (steps: number) =>
    events.find(({ time }) => Math.abs(time / expiry - Math.round((time / expiry) * steps) / steps) > SLACK);
  const missed = missedBy(wanted);
  if (!missed) return wanted;
  let [more, fewer] = [wanted, wanted];
  while (more <= most && missedBy(more)) more++;
  while (fewer > 0 && missedBy(fewer)) fewer--;
  const fitting = [fewer, more].filter((steps) => steps > 0 && steps <= most);
  if (asked === undefined && fitting.length > 0) return Math.max(...fitting);

  const cause = `with ${countOf(wanted, "step")}, the contract's date ${formatNumber(missed.time)} falls between two`;
  throw refuse(
    fitting.length > 0
      ? `${cause}. Give ${fitting.join(" or ")} steps, to put one on every date.`
      : `${cause}, and no count up to ${most} fits every date. Use the finite-volume or the finite-difference method.`,
  );
}
