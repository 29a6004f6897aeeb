// The list of learners, under what they have gained together. The service sorts, filters and pages it.

import { action } from "./action.js";
import { get, getText } from "./api.js";
import { ago } from "./dates.js";
import { button, el, link, section, show } from "./dom.js";
import { saveCsv } from "./download.js";
import { RIVALS, gainCard, noGainCard, toneOf } from "./gain.js";
import { count, counted, estimate, gainShare, signed } from "./numbers.js";
import { badge, loadRejected, rejectedTable, standing, troubleOf } from "./status.js";
import { pager, searchField, sortOnClick, table } from "./table.js";

const LEARNERS_A_PAGE = 25;
const TYPING_MS = 200;

/** These outlast the view, so that the reader comes back from a learner to the same page. */
const kept = { order: { sort: "gain", descending: true }, match: "", attention: false, offset: 0 };

const total = ({ status, network }, field) => status[field] + (network?.[field] ?? 0);

function stateOf({ status, network }) {
  if (!network || troubleOf(status)) return standing(status);
  const trouble = network.silent.length ? `silent: ${network.silent.join(", ")}` : network.troubled ? `${count(network.troubled)} to look at` : null;
  return badge(`network of ${counted(network.agents, "agent")}${trouble ? ", " + trouble : ""}`, trouble ? "warning" : "");
}

function gainCell(gain) {
  const basis = [
    gain.against !== "even" && `against ${RIVALS[gain.against]}`,
    gain.method === "model" && "model-based",
    gain.method === "holdout" && (gain.low == null ? "by holdout, too early to tell" : `by holdout, ${signed(gain.low, estimate)} to ${signed(gain.high, estimate)}`),
    gain.lower_bound && "at least",
    gain.shadow_rounds > 0 && "counts shadow proposals",
  ].filter(Boolean);
  const share = gain.share == null ? "" : ` (${gainShare(gain.share)})`;
  return el("div", {}, el("span", { className: toneOf(gain.method, gain) }, signed(gain.gain, estimate)), el("small", {}, share), basis.length > 0 && el("small", { className: "remark" }, basis.join(", ")));
}

const COLUMNS = [
  { title: "Learner", sort: "name", cell: (row) => link(row.learner) },
  { title: "Gain over the even split", sort: "gain", number: true, cell: (row) => (row.gains.length ? row.gains.map(gainCell) : "–") },
  { title: "State", minor: true, className: "state", cell: stateOf },
  { title: "Items", sort: "items", number: true, minor: true, cell: (row) => count((row.network ?? row.status).items) },
  { title: "Last plan", sort: "decided", number: true, minor: true, cell: (row) => ago((row.network ?? row.status).decided) },
  { title: "Events used", sort: "used", number: true, minor: true, cell: (row) => count(total(row, "used")) },
  { title: "Rejected", sort: "rejected", number: true, minor: true, cell: (row) => el("span", { className: total(row, "rejected") ? "bad" : "" }, count(total(row, "rejected"))) },
  { title: "Held", sort: "held", number: true, minor: true, cell: (row) => count(total(row, "held")) },
];

const othersLine = ({ learners, gains, used, rejected, held }) => [`${count(learners)} on other pages`, gains.map(gainCell), "", "", "", count(used), count(rejected), count(held)];

function whyEmpty() {
  if (kept.attention) return kept.match ? "No learner with that in its name needs attention." : "No learner needs attention.";
  return kept.match ? "No learner has that in its name." : "There are no learners yet. Create one with 'pobga apply SPEC'.";
}

export function list(main, refresh) {
  let typing;
  const restart = () => {
    Object.assign(kept, { match: search.value.trim(), attention: attention.checked });
    pages.offset = 0;
    refresh();
  };
  const search = searchField("Find a learner", () => {
    clearTimeout(typing);
    typing = setTimeout(restart, TYPING_MS);
  });
  const attention = el("input", { type: "checkbox", checked: kept.attention, onchange: restart });
  const [pages, outcome] = [pager(LEARNERS_A_PAGE, refresh), action()];
  const [subtitle, gain, rows, rejected] = [el("p", { id: "subtitle" }), el("section", { id: "gain" }), el("div", { id: "learners" }), el("div", {})];
  const downloadAll = () => outcome.run("download the plans", async () => saveCsv("plans", await getText("v1/plans.csv")) ?? "");
  const filters = el("div", { className: "heading" }, search, el("label", { className: "check" }, attention, "Only those that need attention"));
  const body = el("div", { hidden: true }, outcome.element, gain, el("section", {}, filters, rows, pages.element), section("rejected", "Rejected lately", rejected));
  search.value = kept.match;
  pages.offset = kept.offset;
  sortOnClick(rows, kept.order, restart);
  main.append(el("div", { className: "title" }, el("h1", {}, "Learners"), el("div", { className: "buttons" }, button("Download all plans", downloadAll))), subtitle, body);

  return {
    async load() {
      const { order, match } = kept;
      kept.offset = pages.offset;
      const query = new URLSearchParams({ agents: false, sort: order.sort, order: order.descending ? "desc" : "asc", match, attention: kept.attention, offset: kept.offset, limit: LEARNERS_A_PAGE });
      // The list comes from the instance's copy of the statuses, which still answers when nothing is being processed.
      const readiness = getText("health/ready").then(() => null, () => "The service is not processing, so plans may be out of date.");
      const [page, { gains }, rejections, problem] = await Promise.all([get("v1/learners?" + query), get("v1/gain"), loadRejected(""), readiness]);
      return { page, gains, rejections, problem };
    },
    draw({ page, gains, rejections }) {
      body.hidden = false;
      show(subtitle, "Each learner splits a budget or a stock over its items.", page.lag > 0 && ` ${counted(page.lag, "record")} waiting to be read.`);
      show(gain, ...(gains.length ? gains.map(gainCard) : [noGainCard("It appears once a learner has played a round and been scored.")]));
      pages.fit(page.matched);
      if (pages.offset < kept.offset) return refresh();
      show(rows, table(COLUMNS, page.learners, { order: kept.order, sums: page.others.learners ? [othersLine(page.others)] : [], empty: whyEmpty() }));
      show(rejected, rejectedTable(rejections));
    },
  };
}
