// Lines over rounds, labelled with their dates.

import { el } from "./dom.js";
import { estimate } from "./numbers.js";

const COLOURS = ["#1f5fbf", "#d9730d", "#14917a", "#8a5cc2", "#c7364f", "#6b7280"];
const BAND = "rgba(31, 95, 191, 0.13)";
const HEIGHT = 220;
const AXIS = { font: "12px system-ui, sans-serif", stroke: "#566070", ticks: { show: false } };
const LETTER_WIDTH = 7.5;

export const MOST_LINES = COLOURS.length;

const tick = (value) => (Math.abs(value) >= 1e5 ? value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 4 }) : estimate(value));

/**
 * draw(dates, lines, band) takes a label for each point, and lines as {label, values}. A band is the
 * values below and above the first line.
 */
export function plot(description, write = estimate) {
  const element = el("div", { className: "plot", role: "img", ariaLabel: description });
  let chart;
  let shape;
  let dates = [];
  const size = () => ({ width: element.clientWidth, height: HEIGHT });
  new ResizeObserver(() => element.clientWidth && chart?.width !== element.clientWidth && chart?.setSize(size())).observe(element);

  function options(lines, band) {
    const value = (_, number) => (number == null ? "" : write(number));
    const edge = (label) => ({ label, value, stroke: "transparent", points: { show: false }, class: "edge" });
    const labelWidth = () => LETTER_WIDTH * (dates.at(-1)?.length ?? 0);
    return {
      ...size(),
      padding: [8, () => labelWidth() / 2, 0, 0],
      cursor: { drag: { x: false }, y: false },
      scales: {
        x: { time: false, range: () => (dates.length > 1 ? [0, dates.length - 1] : [-1, 1]) },
        y: { range: (_, min, max) => (min || max ? uPlot.rangeNum(Math.min(min, 0), Math.max(max, 0), 0.05, true) : [0, 1]) },
      },
      legend: { markers: { width: 0, fill: (_, i) => (i <= lines.length ? COLOURS[i - 1] : BAND) } },
      axes: [
        { ...AXIS, size: 32, gap: 9, grid: { show: false }, space: () => labelWidth() + 16, incrs: [1, 2, 7, 14, 28, 56, 112, 224, 448], values: (_, ticks) => ticks.map((at) => dates[at] ?? "") },
        { ...AXIS, size: 56, grid: { stroke: "#eceef1", width: 1 }, values: (_, ticks) => ticks.map(tick) },
      ],
      series: [
        { label: " ", value: (_, at) => dates[at] ?? "" },
        ...lines.map(({ label }, i) => ({ label, value, stroke: COLOURS[i], width: 1.75, pxAlign: 0, points: { size: 4, fill: COLOURS[i] } })),
        ...(band ? [edge("range"), edge("to")] : []),
      ],
      bands: band ? [{ series: [lines.length + 2, lines.length + 1], fill: BAND }] : [],
    };
  }

  function draw(labels, lines, band) {
    dates = labels;
    const data = [labels.map((_, i) => i), ...lines.map((line) => line.values), ...(band ?? [])];
    const wanted = JSON.stringify([lines.map((line) => line.label), !band]);
    if (wanted === shape) return chart.setData(data);
    chart?.destroy();
    shape = wanted;
    chart = new uPlot(options(lines, band), data, element);
  }
  return { element, draw };
}
