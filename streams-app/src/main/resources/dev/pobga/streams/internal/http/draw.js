// Tables, plots and graphs. Users' names reach the page only as text.

const COLOURS = ["#1558b0", "#d9730d", "#14917a", "#8a5cc2", "#c7364f", "#3fa9dc", "#8c6d1f", "#e377c2", "#6b7280", "#8fae1b"];
const PLOT_HEIGHT = 230;
const MOST_LABELS = 30;

export const MOST_LINES = COLOURS.length;

export function el(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child != null));
  return element;
}

export const count = (value) => (value == null ? "–" : value.toLocaleString("en"));

export function number(value) {
  if (value == null) return "–";
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return value.toExponential(1);
  return value.toLocaleString("en", size >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

export function ago(time) {
  if (time == null) return "–";
  const seconds = Math.max(0, (Date.now() - time) / 1000);
  const [size, unit] = [[86400, "d"], [3600, "h"], [60, "min"]].find(([size]) => seconds >= size) ?? [1, "s"];
  return `${Math.floor(seconds / size)} ${unit} ago`;
}

export const address = (key) => "#/learners/" + encodeURIComponent(key);

export const link = (key, text = key) => el("a", { href: address(key) }, text);

/** Replaces only what differs, so that a refresh keeps the reader's selection, scrolling and clicks. */
export function show(parent, ...children) {
  children.forEach((child, i) => {
    const next = typeof child === "string" ? new Text(child) : child;
    const old = parent.childNodes[i];
    if (!old) parent.append(next);
    else if (!old.cloneNode().isEqualNode(next.cloneNode())) old.replaceWith(next);
    else show(old, ...next.childNodes);
  });
  while (parent.childNodes.length > children.length) parent.lastChild.remove();
}

/** A heading that starts with # is of a column of numbers. */
export function table(headings, rows, empty) {
  if (!rows.length) return el("p", { className: "empty" }, empty);
  const row = (tag, cells) =>
    el("tr", {}, ...cells.map((cell, i) => el(tag, { className: headings[i].startsWith("#") ? "number" : "" }, cell)));
  const head = el("thead", {}, row("th", headings.map((heading) => heading.replace("#", ""))));
  return el("div", { className: "scroll" }, el("table", {}, head, el("tbody", {}, ...rows.map((cells) => row("td", cells)))));
}

export function bar(share) {
  const element = el("span", { className: "bar" });
  element.style.width = `${Math.max(0, 100 * share) || 0}%`;
  return element;
}

/** Returns a function that draws lines, given as [label, values], over x. */
export function plot(parent, axis) {
  let chart;
  let labels;
  return (x, lines) => {
    const data = [x, ...lines.map(([, values]) => values)];
    const size = { width: parent.clientWidth, height: PLOT_HEIGHT };
    const wanted = JSON.stringify(lines.map(([label]) => label));
    if (wanted === labels) {
      chart.setData(data);
      if (chart.width !== size.width) chart.setSize(size);
      return;
    }
    chart?.destroy();
    labels = wanted;
    const style = { font: "12px system-ui, sans-serif", stroke: "#4b5563", grid: { stroke: "#eceef1", width: 1 }, ticks: { show: false } };
    const value = (_, amount) => (amount == null ? "" : number(amount));
    chart = new uPlot(
      {
        ...size,
        padding: [8, 14, 0, 0],
        cursor: { drag: { x: false } },
        scales: { x: { time: false }, y: { range: (_, min, max) => uPlot.rangeNum(Math.min(min, 0), Math.max(max, 0), 0.05, true) } },
        legend: { markers: { width: 0, fill: (_, i) => COLOURS[i - 1] } },
        axes: [
          { ...style, size: 26, space: 70, values: (_, ticks) => ticks.map((tick) => (tick % 1 ? "" : count(tick))) },
          { ...style, size: 58, values: (_, ticks) => ticks.map(number) },
        ],
        series: [{ label: axis, value }, ...lines.map(([label], i) => ({ label, value, stroke: COLOURS[i], width: 1.75, pxAlign: 0 }))],
      },
      data,
      parent,
    );
  };
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...children);
  return element;
}

/** A fitted curve in its range, with a line at the planned amount. Both axes start at 0. */
export function curve(points, planned) {
  const [right, top] = [Math.max(planned, points.at(-1).amount) || 1, Math.max(...points.map((point) => point.high)) || 1];
  const x = (amount) => ((200 * amount) / right).toFixed(1);
  const along = (field) => points.map((point) => `${x(point.amount)},${(100 - (100 * Math.max(0, point[field])) / top).toFixed(1)}`);
  return svg(
    "svg",
    { viewBox: "-2 -2 204 120", role: "img", "aria-label": "What the item would earn, by what it spends" },
    svg("polygon", { points: [...along("low"), ...along("high").reverse()].join(" ") }),
    svg("polyline", { points: along("mean").join(" ") }),
    svg("path", { d: "M0 0V100H200" }),
    svg("line", { x1: x(planned), x2: x(planned), y1: 0, y2: 100 }),
    svg("text", { x: 4, y: 6 }, number(top)),
    svg("text", { x: 200, y: 110, "text-anchor": "end" }, number(right)),
  );
}

/** Nodes, each with a label, a tone and an address, on a circle. An edge is a pair of positions. */
export function graph(nodes, edges) {
  const at = (i, radius) => [Math.sin, (a) => -Math.cos(a)].map((f) => (radius * f((2 * Math.PI * i) / nodes.length)).toFixed(1));
  const lines = edges.map(([a, b]) => {
    const [[x1, y1], [x2, y2]] = [at(a, 100), at(b, 100)];
    return svg("line", { x1, y1, x2, y2 });
  });
  const dots = nodes.map((node, i) => {
    const [[cx, cy], [x, y]] = [at(i, 100), at(i, 120)];
    const anchor = Math.abs(x) < 10 ? "middle" : x > 0 ? "start" : "end";
    return svg(
      "a",
      { class: node.tone, ...(node.href && { href: node.href }) },
      svg("title", {}, node.label),
      svg("circle", { cx, cy, r: Math.max(2, Math.min(10, 300 / nodes.length)) }),
      svg("text", { x, y, "text-anchor": anchor }, nodes.length <= MOST_LABELS ? node.label : ""),
    );
  });
  return svg("svg", { viewBox: "-240 -135 480 270", role: "img", "aria-label": "The agents and their edges" }, ...lines, ...dots);
}
