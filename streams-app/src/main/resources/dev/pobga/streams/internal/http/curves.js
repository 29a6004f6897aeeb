// What each item would earn at other amounts.

import { el, named, note, show, svg } from "./dom.js";
import { amount, counted, estimate, sum } from "./numbers.js";
import { matches, pager, searchField } from "./table.js";

const CURVES_A_PAGE = 8;

/** A fitted curve in its range, with a line at the planned amount. Both axes start at 0. */
function curve(name, points, planned) {
  const right = Math.max(planned, points.at(-1).amount) || 1;
  const top = Math.max(...points.map((point) => point.high ?? point.mean)) || 1;
  const x = (value) => ((240 * value) / right).toFixed(1);
  const along = (field) => points.map((point) => `${x(point.amount)},${(110 - (96 * Math.max(0, point[field])) / top).toFixed(1)}`);
  return svg(
    "svg",
    { viewBox: "-1 0 242 128", role: "img", "aria-label": `${name} would earn about ${estimate(points.at(-1).mean)} by spending ${estimate(points.at(-1).amount)}` },
    points[0].low != null && svg("polygon", { points: [...along("low"), ...along("high").reverse()].join(" ") }),
    svg("polyline", { points: along("mean").join(" ") }),
    svg("path", { d: "M0 14V110H240" }),
    svg("line", { x1: x(planned), x2: x(planned), y1: 14, y2: 110 }),
    svg("text", { x: 0, y: 7 }, `earns ${estimate(top)}`),
    svg("text", { x: 0, y: 121 }, "0"),
    svg("text", { x: 240, y: 121, "text-anchor": "end" }, `spends ${estimate(right)}`),
  );
}

/** A learner that does not solve its plans on curves has them in its status, without ranges. */
function curvesOf({ decision, status }) {
  const fitted = ([name, { amounts, rewards }]) => [name, [{ amount: 0, mean: 0 }, ...amounts.map((each, k) => ({ amount: each, mean: rewards[k] }))]];
  const all = decision.curves ? Object.entries(decision.curves) : status.used ? Object.entries(status.curves ?? {}).map(fitted) : [];
  return all
    .filter(([name, points]) => points.length > 1 && Object.hasOwn(decision.amounts, name))
    .map(([name, points]) => ({ name, points, planned: decision.amounts[name] }))
    .sort((a, b) => b.planned - a.planned);
}

export function curves() {
  let last;
  const pages = pager(CURVES_A_PAGE, () => draw(last));
  const search = searchField("Find a curve", () => {
    pages.offset = 0;
    draw(last);
  });
  const [figures, words] = [el("div", { className: "curves" }), note()];
  const element = el("section", { id: "curves", className: "wide" }, el("div", { className: "heading" }, el("h2", {}, "What each item would earn"), search), figures, words, pages.element);
  function draw(data) {
    last = data;
    const all = curvesOf(data);
    element.hidden = !all.length;
    search.hidden = all.length <= CURVES_A_PAGE && !search.value;
    const page = pages.page(all.filter(({ name }) => matches(name, search.value)));
    const others = all.filter((each) => !page.includes(each));
    const caption = ({ name, planned }) => el("figcaption", {}, named(name), el("small", {}, ` gets ${amount(planned)}`));
    show(figures, ...page.map((each) => el("figure", {}, caption(each), curve(each.name, each.points, each.planned))));
    show(
      words,
      "The dashed line is the plan. Where a curve flattens, more money earns little. ",
      Boolean(data.decision.curves) && "The true curve should lie in the band eight times in ten. ",
      others.length > 0 && `Not drawn here: ${counted(others.length, "item")}, with ${amount(sum(others.map((each) => each.planned)))} in all.`,
    );
  }
  return { element, draw };
}
