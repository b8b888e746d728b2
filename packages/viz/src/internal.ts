// What the command needs, without the viewer's three.js. It imports this as `#viz`.
export { checkDisplay, type DisplayKeys } from "./check-display.ts";
export { type Chart, renderCharts } from "./figure/chart.ts";
export { renderFigure, renderFrames } from "./figure/svg.ts";
export { withEntryInText } from "./lab/case-text.ts";
export { readPage, writePage } from "./page-content.ts";
export type { Example, Lab, PageContent } from "./page-html.ts";
export { isProfile, type Shown } from "./view.ts";
