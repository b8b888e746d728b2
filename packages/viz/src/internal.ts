// What the command needs, without the viewer's three.js. It imports this as `#viz`.
export { checkDisplay, type DisplayKeys } from "./check-display.ts";
export { type Chart, renderCharts } from "./figure/chart.ts";
export { renderSvg } from "./figure/svg.ts";
export type { Lab } from "./lab/lab.ts";
export { type PageContent, readPage, writePage } from "./page-content.ts";
