// A plain bar chart, for the examples whose result is one number.
const [WIDTH, HEIGHT] = [480, 360];
const [TOP, BASELINE] = [80, 320];

/** An SVG picture of positive `values`, with each of `labels` under its bar. */
export function barChart(title, labels, values) {
  const pitch = WIDTH / (values.length + 1);
  const bars = values.map((value, k) => {
    const [x, height] = [(k + 1) * pitch, ((BASELINE - TOP) * value) / Math.max(...values)];
    return `<path d="M${x} ${BASELINE}v${-height}" stroke="#31688e" stroke-width="${pitch / 2}"/>
<text x="${x}" y="${BASELINE - height - 8}">${value.toFixed(2)}</text>
<text x="${x}" y="${BASELINE + 22}">${labels[k]}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}"
font-family="sans-serif" font-size="15" text-anchor="middle">
<text x="${WIDTH / 2}" y="32" font-size="18">${title}</text>
${bars.join("\n")}
</svg>
`;
}
