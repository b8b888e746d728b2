/** The look of what the page adds to the viewer. */
export const labStyle = `
.lab-page { display: flex; flex-direction: column; height: 100%; font: 13px/1.4 system-ui, sans-serif; color: #1c2430; color-scheme: light }
.lab-page [hidden] { display: none !important }
.lab-page main { flex: 1; display: flex; min-height: 0 }
.lab-stage { flex: 1; min-width: 0 }
.lab-bar { display: flex; flex-wrap: wrap; align-items: center; gap: 6px 8px; padding: 6px 16px; background: #f7f8fa; border-bottom: 1px solid #e1e5ea }
.lab-bar b { margin-right: 8px; font-size: 15px }
.lab-bar :is(button, select), .lab-gallery button { padding: 4px 10px; font: inherit; color: inherit; background: white; border: 1px solid #c5cbd3; border-radius: 5px; cursor: pointer }
.lab-bar select { width: 7em }
.lab-bar [aria-pressed=true] { background: #dfe9f5; border-color: #2563a8 }
.lab-run { flex: 1; display: flex; justify-content: end; align-items: center; gap: 8px; white-space: nowrap }
.lab-run output { padding: 2px 10px; border-radius: 10px }
.lab-run progress { width: 7em; min-width: 2em }
[data-state=solved] .lab-run output { color: #14532d; background: #dcf3e3 }
[data-state=warned] .lab-run output { color: #5c3a00; background: #fff4d6 }
[data-state=failed] .lab-run output { color: white; background: #b3122a; font-weight: 600 }
[data-state=stopped] .lab-run output { background: #e1e5ea }
:is([data-state=failed], [data-state=stopped]) :is(.trivol-pane, .trivol-profile, .trivol-below, .trivol-caption, .trivol-warnings) { filter: grayscale(1); opacity: 0.35 }
.lab-editor { width: clamp(320px, 31%, 560px); border-right: 1px solid #e1e5ea }
.lab-editor .cm-editor { height: 100%; outline: none }
.lab-editor .cm-editor .cm-scroller { font: 12.5px/1.55 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace }
.lab-editor .cm-editor .cm-gutters { color: #8a929e; background: white; border: 0 }
.lab-editor .cm-tooltip-lint { max-width: min(420px, 90vw) }
.lab-gallery { width: min(1040px, 88vw); padding: 16px; border: 0; border-radius: 8px; box-shadow: 0 4px 30px #0006 }
.lab-gallery header { display: flex; justify-content: space-between; align-items: center; margin-bottom: 12px }
.lab-gallery h2 { margin: 0; font-size: 17px }
.lab-gallery div { display: grid; grid-template-columns: repeat(auto-fill, minmax(230px, 1fr)); gap: 8px }
.lab-gallery div button { display: grid; align-content: start; gap: 2px; padding: 10px; text-align: left }
.lab-gallery div button:hover { border-color: #2563a8; background: #f3f7fc }
.lab-gallery strong::first-letter { text-transform: uppercase }
.lab-gallery span { color: #5a6472 }
.lab { width: 100% }
.lab .lab-row { display: grid; grid-template-columns: minmax(0, 1fr) 8.5em; gap: 2px 8px; align-items: center; margin: 6px 0 }
.lab-row span { overflow-wrap: anywhere }
.lab .lab-row :is(input, select) { width: 100%; box-sizing: border-box; margin: 0; font-family: inherit }
.lab-row [type="range"] { grid-column: 1 / -1 }
.lab-dropping { opacity: 0.6 }
@media (width < 900px) {
  .lab-page main { flex-direction: column }
  .lab-stage { min-height: 0 }
  .lab-editor { flex: none; width: auto; height: 42%; border: 0; border-bottom: 1px solid #c5cbd3 }
  .lab-bar { padding: 6px 8px }
  .lab-bar b { display: none }
  .lab-run { flex-basis: 15em }
}
@media (pointer: coarse), (width < 700px) {
  .lab-bar :is(button, select), .lab-gallery button { min-height: 40px }
  .lab-bar select, .lab-editor .cm-editor .cm-scroller { font-size: 16px }
}
`;
