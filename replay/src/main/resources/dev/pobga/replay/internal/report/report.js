// Draws each figure from the JSON inside it. Names reach the page only as text.
(() => {
  "use strict";
  const ROLES = {
    own: { stroke: "#1558b0", width: 2.5 },
    start: { stroke: "#d9730d" },
    even: { stroke: "#8a5cc2" },
    rolling: { stroke: "#14917a" },
    seasonal: { stroke: "#c7364f" },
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
    const notation = extreme ? "scientific" : short ? "compact" : "standard";
    return (value + 0).toLocaleString("en", { notation, maximumSignificantDigits: digits });
  };

  // Dates come as local times written as UTC, so they read the same in every zone.
  const date = (seconds, parts) => new Date(1000 * seconds).toLocaleString("en-GB", { timeZone: "UTC", ...parts });
  const DAY = 86400;
  const CLOCK = { hour: "2-digit", minute: "2-digit" };
  const LENGTHS = { hour: 3600, day: DAY, week: DAY, month: 28 * DAY };

  function dateTicks(ticks, step) {
    const parts = step >= 28 * DAY ? { month: "short", year: "numeric" } : { day: "numeric", month: "short", ...(step < DAY && CLOCK) };
    return ticks.map((tick) => date(tick, parts));
  }

  // The arrow keys move the cursor, and so read the values out in the legend.
  function listenToKeys(figure, plot, x) {
    figure.tabIndex = 0;
    let at = x.length - 1;
    const show = () => plot.setCursor({ left: plot.valToPos(x[at], "x"), top: 0 });
    figure.addEventListener("focus", () => figure.matches(":focus-visible") && show());
    figure.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1, Home: -x.length, End: x.length }[event.key];
      if (step) {
        event.preventDefault();
        at = Math.max(0, Math.min(x.length - 1, at + step * (event.shiftKey ? 10 : 1)));
        show();
      }
    });
  }

  function addCopyButton(command) {
    const button = Object.assign(document.createElement("button"), { className: "button", textContent: "Copy the command" });
    button.setAttribute("aria-live", "polite");
    button.addEventListener("click", async () => {
      try {
        await navigator.clipboard.writeText(command.textContent);
        button.textContent = "Copied";
      } catch {
        getSelection().selectAllChildren(command);
        button.textContent = "Selected: press Ctrl-C to copy";
      }
    });
    command.after(button);
  }

  function draw(figure) {
    const chart = JSON.parse(figure.querySelector("script").textContent);
    const shown = (value, short) => (chart.percent ? format(100 * value, 3) + "%" : format(value, 7, short));
    const panel = figure.parentElement.matches(".panels");
    const overRounds = chart.axis.startsWith("rounds");
    const axis = { font: FONT, labelFont: FONT, stroke: "#4b5563", grid: { stroke: "#eceef1", width: 1 }, ticks: { show: false } };
    // Rivals skip the colours that stand for the baselines.
    let next = chart.lines.some((line) => line.role !== "other") ? 5 : 0;
    const series = chart.lines.map((line) => {
      const style = ROLES[line.role] ?? { stroke: COLOURS[next++ % COLOURS.length] };
      return {
        label: line.label,
        width: 1.5,
        pxAlign: 0,
        points: { show: chart.x.length <= (panel ? 1 : FEW_POINTS), size: 6, fill: style.stroke },
        value: (plot, value) => (value == null ? "" : shown(Math.abs(value) >= 1 ? Number(value.toFixed(3)) : value, false)),
        ...style,
        ...(panel && { width: 1.5 }),
      };
    });
    const place = (x) =>
      chart.period
        ? date(x, { weekday: "short", day: "numeric", month: "short", year: "numeric", ...(chart.period === "hour" && CLOCK) }) + ":"
        : `at ${format(x, 12)}:`;
    const size = () => ({ width: figure.clientWidth, height: panel ? PANEL_HEIGHT : HEIGHT });
    const plot = new uPlot(
      {
        ...size(),
        padding: [10, 28, 0, 0],
        tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC"),
        scales: {
          x: { time: Boolean(chart.period) },
          y: { range: (plot, min, max) => uPlot.rangeNum(Math.min(min, 0), Math.max(max, 0), 0.05, true) },
        },
        cursor: { show: !panel },
        legend: { show: !panel, markers: { width: 0, fill: (plot, i) => plot.series[i].stroke(plot, i) } },
        axes: [
          {
            ...axis,
            label: panel || chart.period ? null : chart.axis,
            size: 28,
            labelSize: 20,
            space: (plot, index, min, max, width) => {
              if (!chart.period) return panel ? 50 : 70;
              // Ticks are no closer than rounds are.
              return Math.max(chart.period === "hour" ? 110 : 80, Math.min(width, (0.99 * width * LENGTHS[chart.period]) / (max - min)));
            },
            values: (plot, ticks, index, space, step) =>
              chart.period ? dateTicks(ticks, step) : ticks.map((tick) => (overRounds && tick % 1 ? "" : format(tick, 6, ticks.at(-1) >= 1e5))),
          },
          { ...axis, size: panel ? 46 : 60, values: (plot, ticks) => ticks.map((tick) => shown(tick, ticks.some((each) => Math.abs(each) >= 1e5))) },
        ],
        // The first line matters most, so it is drawn last.
        series: [{ label: " ", value: (plot, value) => (value == null ? "" : place(value)) }, ...series.reverse()],
      },
      [chart.x, ...chart.lines.map((line) => line.y).reverse()],
      figure,
    );
    figure.querySelectorAll(".u-series:not(:first-child)").forEach((row, i) => (row.style.order = series.length - i));
    if (!panel) listenToKeys(figure, plot, chart.x);
    addEventListener("resize", () => plot.setSize(size()));
  }

  document.querySelectorAll("figure").forEach(draw);
  document.querySelectorAll(".command").forEach(addCopyButton);
})();
