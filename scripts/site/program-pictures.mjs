// The pictures of the examples that are programs, made by calling the functions that they export.
import { basename } from "node:path";
import { renderSvg } from "trivol/viz";
import { barChart } from "./bar-chart.mjs";

const prices = (label, values, priceAt) => barChart(`Price by ${label}`, values, values.map(priceAt));

const PICTURES = {
  "runge-kutta.mjs"({ turnHill }) {
    const { mesh, u } = turnHill({ cells: 48, end: 1 });
    return renderSvg({ mesh, fields: { u }, title: "The hill at t = 1" });
  },
  "reaction-diffusion.mjs"({ brusselator }) {
    const { u } = brusselator({ cells: 32, steps: 100, end: 5 });
    return renderSvg({ mesh: u.mesh, fields: { u: u.values }, title: "The Brusselator at t = 5" });
  },
  "bermudan-put.mjs": ({ bermudanPut }) =>
    prices("number of exercise dates", [3, 4, 6, 12, 24], (dates) => bermudanPut({ dates, cells: 400, steps: 100 })),
  "cash-dividend.mjs": ({ callWithDividend }) =>
    prices("dividend", [0, 5, 10, 15, 20], (amount) => callWithDividend({ time: 0.5, amount, cells: 600, steps: 100 })),
  "discrete-asian.mjs": ({ asianCall }) =>
    prices("number of dates in the mean", [2, 3, 4, 6, 12], (dates) => asianCall({ dates, cells: 120, steps: 6 })),
  "chooser-cap.mjs": ({ chooserCap }) =>
    prices("number of rights", [1, 2, 3, 4, 5, 6], (rights) =>
      chooserCap({ caplets: 8, rights, cells: 320, steps: 10 }),
    ),
};

/** The picture of an example, as SVG. */
export async function programPicture(file) {
  const draw = PICTURES[basename(file)];
  if (!draw) throw new Error(`${file} has no picture. Add one to scripts/site/program-pictures.mjs.`);
  return draw(await import(`../../${file}`));
}
