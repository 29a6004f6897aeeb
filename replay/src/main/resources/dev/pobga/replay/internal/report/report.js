// Draws each figure from the JSON inside it. Names reach the page only as text.
(() => {
  "use strict";
  const ROLES = {
    own: { stroke: "#1558b0", width: 2.5 },
    start: { stroke: "#d9730d" },
    even: { stroke: "#8a5cc2" },
    rolling: { stroke: "#14917a" },
    seasonal: { stroke: "#a23fb0" },
    best: { stroke: "#4b5563", width: 1.25, dash: [6, 5] },
  };
  const COLOURS = ["#1558b0", "#d9730d", "#14917a", "#8a5cc2", "#c7364f", "#3fa9dc", "#8c6d1f", "#e377c2", "#6b7280", "#8fae1b"];
  const FONT = "12px system-ui, sans-serif";
  const HEIGHT = 280;
  const PANEL_HEIGHT = 130;
  const FEW_POINTS = 30;

  const format = (value, digits, short) => {
    const size = Math.abs(value);
    const extreme = size >= 1e15 || (size > 0 && size < 1e-4);
    const notation = extreme ? "scientific" : short && size >= 1e5 ? "compact" : "standard";
    return (value + 0).toLocaleString("en", { notation, maximumSignificantDigits: digits });
  };

  function draw(figure) {
    const chart = JSON.parse(figure.querySelector("script").textContent);
    const shown = (value, short) => (chart.percent ? format(100 * value, 3) + "%" : format(value, 6, short));
    const panel = figure.parentElement.matches(".panels");
    const overRounds = chart.axis.startsWith("rounds");
    const axis = { font: FONT, labelFont: FONT, stroke: "#4b5563", grid: { stroke: "#eceef1", width: 1 }, ticks: { show: false } };
    // Rivals skip the colours that stand for the baselines.
    let next = chart.lines.some((line) => line.role !== "other") ? 4 : 0;
    const series = chart.lines.map((line) => {
      const style = ROLES[line.role] ?? { stroke: COLOURS[next++ % COLOURS.length] };
      return {
        label: line.label,
        width: 1.5,
        pxAlign: 0,
        points: { show: chart.x.length <= FEW_POINTS, size: 6, fill: style.stroke },
        value: (plot, value) => (value == null ? "" : shown(value, false)),
        ...style,
        ...(panel && { width: 1.5 }),
      };
    });
    const size = () => ({ width: figure.clientWidth, height: panel ? PANEL_HEIGHT : HEIGHT });
    const plot = new uPlot(
      {
        ...size(),
        padding: [10, 20, 0, 0],
        scales: {
          x: { time: false },
          y: { range: (plot, min, max) => uPlot.rangeNum(Math.min(min, 0), Math.max(max, 0), 0.05, true) },
        },
        cursor: { show: !panel },
        legend: { show: !panel, markers: { width: 0, fill: (plot, i) => plot.series[i].stroke(plot, i) } },
        axes: [
          {
            ...axis,
            label: panel ? null : chart.axis,
            size: 28,
            labelSize: 20,
            space: panel ? 50 : 70,
            values: (plot, ticks) => ticks.map((tick) => (overRounds && tick % 1 ? "" : format(tick, 6, true))),
          },
          { ...axis, size: panel ? 46 : 60, values: (plot, ticks) => ticks.map((tick) => shown(tick, true)) },
        ],
        // The first line matters most, so it is drawn last.
        series: [{ label: " ", value: (plot, value) => (value == null ? "" : `at ${format(value, 12)}:`) }, ...series.reverse()],
      },
      [chart.x, ...chart.lines.map((line) => line.y).reverse()],
      figure,
    );
    figure.querySelectorAll(".u-series:not(:first-child)").forEach((row, i) => (row.style.order = series.length - i));
    addEventListener("resize", () => plot.setSize(size()));
  }

  document.querySelectorAll("figure").forEach(draw);
})();
