// A network's page: its graph, how far its agents' plans are apart, and who is silent.

import { ago, moment } from "./dates.js";
import { address, el, link, note, section, show, svg, tiles } from "./dom.js";
import { gainCard } from "./gain.js";
import { count, counted, estimate, sum } from "./numbers.js";
import { plot } from "./plot.js";
import { badge, standing } from "./status.js";
import { pagedTable } from "./table.js";

const MOST_LABELS = 30;
const READINGS = 300;
const AGENTS_A_PAGE = 25;

/** Nodes, each with a label, a tone and an address, on a circle. An edge is a pair of positions. */
function graph(nodes, edges) {
  const at = (i, radius) => [Math.sin, (a) => -Math.cos(a)].map((f) => (radius * f((2 * Math.PI * i) / nodes.length)).toFixed(1));
  const lines = edges.map(([a, b]) => {
    const [[x1, y1], [x2, y2]] = [at(a, 100), at(b, 100)];
    return svg("line", { x1, y1, x2, y2 });
  });
  const dots = nodes.map((node, i) => {
    const [[cx, cy], [x, y]] = [at(i, 100), at(i, 120)];
    const anchor = Math.abs(x) < 10 ? "middle" : x > 0 ? "start" : "end";
    // The table of agents has the same links for the keyboard.
    return svg(
      "a",
      { class: node.tone, tabindex: -1, ...(node.href && { href: node.href }) },
      svg("title", {}, node.label),
      svg("circle", { cx, cy, r: Math.max(2, Math.min(10, 300 / nodes.length)) }),
      svg("text", { x, y, "text-anchor": anchor }, nodes.length <= MOST_LABELS ? node.label : ""),
    );
  });
  return svg("svg", { viewBox: "-200 -135 400 270", role: "img", "aria-label": "The agents and their edges" }, ...lines, ...dots);
}

function stateOf({ isSilent, peer, status }) {
  if (isSilent) return badge("silent", "warning");
  return peer ? badge(`runs at ${peer}`) : status ? standing(status) : badge("starting");
}

const COLUMNS = [
  { title: "Agent", sort: "name", cell: (row) => (row.peer ? row.name : link(row.key, row.name)) },
  { title: "State", cell: stateOf },
  { title: "From the mean plan", sort: "from_mean", number: true, minor: true, cell: (row) => estimate(row.from_mean) },
  { title: "Last plan", sort: "decided", number: true, minor: true, cell: (row) => ago(row.decided) },
  { title: "Events used", sort: "used", number: true, cell: (row) => count(row.used) },
  { title: "Held", sort: "held", number: true, minor: true, cell: (row) => count(row.held) },
];

export function network({ body, subtitle }, key) {
  const [gain, facts, picture] = [el("section", { id: "gain" }), el("div", { className: "tiles" }), el("div", {})];
  const [chart, list] = [plot("How far the agents' plans have been apart"), pagedTable({ noun: "an agent", size: AGENTS_A_PAGE, sort: "name" })];
  const apart = section("disagreement", "Disagreement", chart.element, note("The most that two agents differ on an item, since you opened this page."));
  body.append(gain, el("section", {}, facts), el("div", { className: "grid" }, section("graph", "Who talks to whom", picture), apart), section("agents", "Agents", note("Open an agent to see its plan."), list.element));
  let readings = [];

  return ({ spec, gains, network: { agents, edges, silent, disagreement, mode } }) => {
    const rows = agents.map((each) => ({ ...each.status, ...each, name: each.agent, key: `${key}@${each.agent}`, isSilent: silent.includes(each.agent) }));
    const total = (field, some = rows) => count(sum(some.map((row) => row[field])));
    const silence = el("span", { id: "silent", className: silent.length ? "bad" : "" }, silent.length ? `Silent: ${silent.join(", ")}.` : "Nobody is silent.");
    show(subtitle, spec.description && spec.description + " ", `This network has ${counted(agents.length, "agent")}, which learn one plan together (${mode}). `, silence);
    gain.hidden = !gains.length;
    show(gain, ...gains.map(gainCard));
    show(facts, ...tiles([["agents", count(agents.length)], ["disagreement", estimate(disagreement)], ["events used", total("used")], ["rejected", total("rejected")], ["held", total("held")], ["messages", total("messages")]]));
    const tone = (row) => (row.isSilent ? "bad" : row.peer ? "remote" : row.disagrees_with?.length ? "warning" : "");
    show(picture, graph(rows.map((row) => ({ label: row.name, tone: tone(row), href: row.peer ? null : address(row.key) })), edges));
    readings = [...readings, [moment(Date.now()), disagreement]].slice(-READINGS);
    chart.draw(readings.map(([time]) => time), [{ label: "disagreement", values: readings.map(([, value]) => value) }]);
    list.draw(COLUMNS, rows, (others) => (others.length ? [[counted(others.length, "other agent"), "", "", "", total("used", others), total("held", others)]] : []));
  };
}
