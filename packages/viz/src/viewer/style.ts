import { negativeEtaColour, sliverColour } from "../plot/colours.ts";
import { ink } from "./scene.ts";

/** Every rule is confined to the viewer's own root, so none reaches the page round it. */
export const style = `
.trivol { container: trivol / size; height: 100%; font: 13px/1.4 system-ui, sans-serif; color: ${ink};
  background: white; color-scheme: light; accent-color: #2563a8 }
.trivol * { box-sizing: border-box }
.trivol [hidden] { display: none !important }
.trivol .trivol-layout { display: grid; grid-template: 100% auto / minmax(0, 1fr) 264px; height: 100%; overflow-y: auto }
.trivol .trivol-annotated { grid-template-rows: max(86%, 480px) auto }
.trivol .trivol-main { position: relative; display: flex; flex-direction: column; padding: 12px 16px }
.trivol .trivol-caption { flex-basis: 100%; margin: 2px 0 0; font-size: 14px; white-space: pre-wrap }
.trivol .trivol-warnings { flex: none; margin: 8px 0 0; padding: 6px 12px; max-height: 7.5em; overflow-y: auto; list-style: none;
  overflow-wrap: anywhere; color: #5c3a00; background: #fff4d6; border-left: 4px solid #e8a200; border-radius: 4px }
.trivol :is(.trivol-caption, .trivol-warnings, .trivol-notes, figure, .trivol-numbers + small):empty { display: none }
.trivol .trivol-below { grid-area: 2 / 1; min-width: 0; padding: 0 16px }
.trivol .trivol-plots { display: flex; flex-wrap: wrap; gap: 0 16px }
.trivol .trivol-plots figure { flex: 1 1 340px; max-width: 560px; margin: 12px 0 }
.trivol .trivol-plots svg { display: block; width: 100%; height: auto }
.trivol .trivol-profile { position: absolute; inset: 8px 0 0; margin: 0; overflow: hidden }
.trivol .trivol-notes { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 330px), 1fr)); gap: 16px 32px;
  padding: 10px 0 20px; border-top: 1px solid #e1e5ea }
.trivol h2 { margin: 0 0 4px; font-size: 14px; font-weight: 600 }
.trivol dl { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: 3px 12px; margin: 0; overflow-wrap: anywhere }
.trivol dt { color: #5a6472 }
.trivol dd { margin: 0; font-variant-numeric: tabular-nums }
.trivol summary { font-weight: 600; cursor: pointer }
.trivol details > div { display: grid; gap: 6px; margin-top: 6px }
.trivol .trivol-histogram { display: flex; align-items: end; gap: 1px; height: 54px; border-bottom: 1px solid #c5cbd3 }
.trivol .trivol-histogram span { flex: 1; background: #6b8fb8 }
.trivol .trivol-histogram .trivol-poor { background: ${sliverColour} }
.trivol .trivol-scale { display: flex; justify-content: space-between; margin-top: -4px }
.trivol .trivol-numbers > div { display: flex; gap: 6px }
.trivol .trivol-numbers label { flex: 1; min-width: 0; flex-direction: column; align-items: stretch; gap: 0 }
.trivol .trivol-numbers input { width: 100%; font: inherit }
.trivol small[role=alert] { color: #8f1020 }
.trivol header { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 14px }
.trivol h1 { margin: 0; font-size: 17px; font-weight: 600; overflow-wrap: anywhere }
.trivol small { font: inherit; color: #5a6472 }
.trivol .trivol-panes { position: relative; flex: 1; display: flex; min-height: 260px }
.trivol .trivol-pane { position: relative; flex: 1; overflow: hidden; cursor: crosshair; touch-action: none;
  user-select: none; outline-offset: -2px }
.trivol .trivol-pane canvas { position: absolute; inset: 0; width: 100%; height: 100% }
.trivol .trivol-pane output { position: absolute; padding: 4px 8px; white-space: pre; pointer-events: none;
  font-variant-numeric: tabular-nums; background: #fffffff0; border-radius: 4px; box-shadow: 0 1px 4px #0005 }
.trivol .trivol-pane output::first-line { font-weight: 600 }
.trivol .trivol-pane i { position: absolute; width: 10px; height: 10px; margin: -5px; border: 2px solid white;
  border-radius: 50%; box-shadow: 0 0 0 1px ${ink} }
.trivol .trivol-messages { position: absolute; z-index: 1; inset: 4px 0 auto; display: grid; justify-items: center;
  gap: 4px; pointer-events: none }
.trivol .trivol-messages p { margin: 0; padding: 6px 12px; max-height: 40vh; overflow: auto; white-space: pre-wrap;
  overflow-wrap: anywhere; pointer-events: auto; background: #eef3f9; border-radius: 6px }
.trivol .trivol-messages [role=alert] { color: #8f1020; background: #fdecee }
.trivol .trivol-time { display: flex; align-items: center; gap: 12px }
.trivol .trivol-time input { flex: 1; min-width: 0 }
.trivol .trivol-time button { width: 5em }
.trivol .trivol-time span { min-width: 7em; font-variant-numeric: tabular-nums }
.trivol .trivol-rounds { margin-top: 4px }
.trivol .trivol-rounds span { min-width: 15em }
.trivol aside { grid-area: 1 / 2 / 3; position: sticky; top: 0; height: 100cqh; display: flex; flex-direction: column; gap: 14px; padding: 14px; overflow-y: auto;
  background: #f7f8fa; border-left: 1px solid #e1e5ea }
.trivol aside > :empty { display: none }
.trivol fieldset { display: grid; gap: 5px; min-width: 0; margin: 0; padding: 0; border: 0 }
.trivol legend { padding: 0 0 6px; font-weight: 600 }
.trivol label { display: flex; align-items: center; gap: 6px }
.trivol label:has(:disabled) { color: #8a929e }
.trivol label > select { width: 58%; margin-left: auto }
.trivol :is(button, select) { padding: 4px 8px; font: inherit; color: inherit; background: white;
  border: 1px solid #c5cbd3; border-radius: 5px }
.trivol .trivol-actions { display: flex; gap: 8px }
.trivol .trivol-actions button { flex: 1 }
.trivol .trivol-row { display: grid; gap: 10px; padding: 10px; background: white; border: 1px solid #e1e5ea;
  border-radius: 6px }
.trivol table { width: 100%; border-collapse: collapse; font-size: 12px; font-variant-numeric: tabular-nums }
.trivol caption { padding-bottom: 6px; text-align: left; overflow-wrap: anywhere }
.trivol caption :first-child { font-weight: 600 }
.trivol :is(th, td) { padding: 1px 0; text-align: right }
.trivol :is(th, td):first-child { text-align: left }
.trivol th { font-weight: 600; border-bottom: 1px solid #c5cbd3 }
.trivol .trivol-negative { font-weight: 600; color: ${negativeEtaColour} }
@container trivol (width < 700px) {
  .trivol .trivol-layout { display: block }
  .trivol .trivol-main { min-height: 72%; padding: 10px 8px }
  .trivol .trivol-panes { flex-direction: column; min-height: 340px }
  .trivol .trivol-pane { min-height: 380px }
  .trivol .trivol-below { padding: 0 12px }
  .trivol aside { position: static; height: auto; border-left: 0 }
}
/* A finger needs 40 pixels, and a phone zooms in on a smaller font than 16. */
@media (pointer: coarse), (width < 700px) {
  .trivol :is(label, button, select, summary, input[type=number], input[type=range]) { min-height: 40px }
  .trivol :is(select, input[type=number]), .trivol .trivol-numbers input { font-size: 16px }
  .trivol summary { align-content: center }
  .trivol input[type=checkbox] { width: 22px; height: 22px }
  .trivol .trivol-rounds span { min-width: 7em }
}`;
