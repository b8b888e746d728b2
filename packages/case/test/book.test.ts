import { expect, test } from "vitest";
import { planStudy, priceCase, runStudyCase } from "../src/index.ts";

// Hull's example: the call is worth 4.76 and the put 0.81.
const model = { type: "black-scholes", rate: 0.1, spot: 42, volatility: 0.2 };
const call = { model, contract: { type: "call", strike: 40, expiry: 0.5 }, method: { type: "closed-form" } };
const plan = (content, keys = {}) =>
  planStudy(JSON.stringify({ case: call, rows: "b.csv", ...keys }), { readCase: (name) => ({ name, content }) });

test.each([
  ["commas", 'id,contract.strike,model.volatility\n007,"4,500.50",0.25\n'],
  [
    "semicolons and decimal commas",
    "\ufeffsep=;\r\nID;Contract.Strike;model.volatility;;\r\n007;4.500,5;25,0 %;;\r\n;;;;\r\n",
  ],
  ["tabs below a title", "My book, today\n\n\tid\tcontract.strike\tmodel.volatility\n\t007\t4500.5\t25%"],
  ["UTF-16", Buffer.from('\ufeff"id","contract.strike","model.volatility"\n"007","4500.5","0.25"', "utf16le")],
])("a book with %s", async (_, content) => {
  const { runs } = await plan(content);
  expect(runs.map(({ id, set }) => [id, set])).toEqual([
    ["007", { "contract.strike": 4500.5, "model.volatility": 0.25 }],
  ]);
});

test("each bad row fails alone", async () => {
  const rows = [
    "a,,",
    'b,"put,',
    "c,put,6/12",
    "d,put,#N/A",
    "e,put,1,2",
    "f,put,2027-06-30",
    'g,put,"[1"',
    '"#h\ni",PUT,',
  ];
  const { runs } = await plan(["id,contract.type,contract.expiry", ...rows].join("\n"));
  const outcomes = await Promise.all(runs.map((run) => runStudyCase(run)));
  expect(runs.map(({ id }) => id)).toEqual([..."abcdefg", "#h\ni"]);
  expect(runs[3].place).toBe("b.csv:5");
  const [ofCall, ofPut] = [4.76, 0.81].map((value) => expect.closeTo(value, 2));
  const [quote, absent, header, date, list] = [/quote/, /#N\/A/, /no header/, /a date/, /expiry/].map((pattern) =>
    expect.stringMatching(pattern),
  );
  const found = outcomes.map((outcome) =>
    "error" in outcome ? outcome.error : "price" in outcome.report && outcome.report.price,
  );
  expect(found).toEqual([ofCall, quote, ofPut, absent, header, date, list, ofPut]);
});

test.each([
  ["id,contract.strik\na,1", {}, /b.csv:1: contract.strik: .*strike/],
  ["id,model.rate,model.rate\na,1,2", {}, /twice/],
  ["id,model.rate\n", {}, /no rows/],
  ["1,2\n3,4", {}, /names the columns/],
  ["id,model.rate\na,0", { vary: { "model.rate": [0] } }, /column of the rows/],
])("%j is refused", (content, keys, message) => expect(plan(content, keys)).rejects.toThrow(message));

test("rows combine with a sweep", async () => {
  const { keys, runs } = await plan("id,model.rate\na,0\nb,0.1", { vary: { "model.spot": [1, 2] } });
  expect(keys).toEqual(["id", "model.spot"]);
  expect(runs.map(({ labels, combination }) => labels.join("") + combination)).toEqual(["a10", "a21", "b12", "b23"]);
});

test("a price's numbers may be quoted, or be expressions", async () => {
  const contract = { type: "call", strike: "40", expiry: "months/12" };
  const { report } = await priceCase({ ...call, parameters: { months: 6 }, contract });
  expect(report.price).toBeCloseTo(4.76, 2);
  const faulty = { ...call, model: { ...model, rate: "5%", spot: -1, volatility: { local: "0.2*x" } } };
  await expect(priceCase(faulty)).rejects.toThrow(/0.05 for 5%.*local: unknown name "x".*model.spot/s);
});
