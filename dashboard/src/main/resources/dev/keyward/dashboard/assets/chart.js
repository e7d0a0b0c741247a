// Draws checks over time as stacked bars. The legend below shows totals, or the bar under the pointer.

/** @typedef {{first: number, step: number, series: {colour: number, counts: number[]}[]}} Usage */

const HEIGHT = 220;
const DAY_SECONDS = 86400;
const days = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
const hours = new Intl.DateTimeFormat("en-GB", { timeStyle: "short", timeZone: "UTC" });
const compact = new Intl.NumberFormat("en", { notation: "compact" });

/** @type {uPlot | undefined} */
let plot;

/**
 * @param {Element} legend
 * @param {Usage} usage
 * @param {number | null | undefined} bar none for the whole period
 */
function describe(legend, usage, bar) {
  const whole = bar === null || bar === undefined;
  legend.querySelectorAll("strong").forEach((figure, i) => {
    const counts = usage.series[i].counts;
    figure.textContent = (whole ? counts.reduce((a, b) => a + b) : counts[bar]).toLocaleString("en");
  });
  const start = (usage.first + (bar ?? 0) * usage.step) * 1000;
  const span = usage.step < DAY_SECONDS ? `, ${hours.format(start)} to ${hours.format(start + usage.step * 1000)}` : "";
  const period = /** @type {Element} */ (legend.querySelector(".period"));
  period.textContent = whole ? "Times are in UTC" : `${days.format(start)}${span} UTC`;
}

/** @param {HTMLElement} place */
function draw(place) {
  /** @type {Usage} */
  const usage = JSON.parse(place.dataset.chart ?? "");
  const legend = /** @type {Element} */ (place.nextElementSibling);
  const times = usage.series[0].counts.map((_, bar) => usage.first + bar * usage.step);
  // Each series is drawn up to its running total, the tallest first, so that the others cover its lower part.
  let totals = times.map(() => 0);
  const layers = usage.series
    .map(({ colour, counts }) => {
      totals = totals.map((total, bar) => total + counts[bar]);
      const swatch = /** @type {Element} */ (legend.querySelector(`.colour-${colour}`));
      return { fill: getComputedStyle(swatch).backgroundColor, heights: totals };
    })
    .reverse();
  const { color: stroke, borderTopColor: line, fontFamily } = getComputedStyle(place);
  const axis = { stroke, font: `12px ${fontFamily}`, ticks: { show: false } };
  const format = usage.step > 3600 ? days : hours;
  const paths = uPlot.paths.bars?.({ size: [0.72, 40] });
  plot?.destroy();
  plot = new uPlot(
    {
      width: place.clientWidth,
      height: HEIGHT,
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: false } },
      scales: {
        x: { time: false, range: [usage.first - usage.step / 2, usage.first + (times.length - 0.5) * usage.step] },
        y: { range: [0, Math.max(4, ...totals) * 1.1] },
      },
      axes: [
        {
          ...axis,
          size: 34,
          space: 64,
          grid: { show: false },
          incrs: (format === days ? [24, 48, 120, 240, 360, 720] : [2, 3, 6, 12]).map((count) => count * 3600),
          values: (_, ticks) => ticks.map((tick) => format.format(tick * 1000)),
        },
        {
          ...axis,
          size: 44,
          space: 40,
          grid: { stroke: line, width: 1 },
          values: (_, ticks) => ticks.map((tick) => (Number.isInteger(tick) ? compact.format(tick) : "")),
        },
      ],
      series: [{}, ...layers.map(({ fill }) => ({ fill, paths, width: 0, points: { show: false } }))],
      hooks: { setCursor: [(chart) => describe(legend, usage, chart.cursor.idx)] },
    },
    [times, ...layers.map(({ heights }) => heights)],
    place,
  );
}

function redraw() {
  const place = document.querySelector("[data-chart]");
  if (place instanceof HTMLElement) {
    draw(place);
  }
}

addEventListener("resize", redraw);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
document.addEventListener("htmx:afterSettle", redraw);
redraw();

export {};
