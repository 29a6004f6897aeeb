// Each view builds its frame once, and returns a function that refreshes it.

import { MOST_LINES, address, ago, bar, count, curve, el, graph, link, number, plot, show, table } from "./draw.js";

const LISTED = 200;
const BLOCKS = 300;
const CURVES = 24;

const box = (id) => el("div", { id });
const section = (title, ...body) => el("section", {}, el("h2", {}, title), ...body);
const pair = (...sections) => el("div", { className: "pair" }, ...sections);
const tiles = (parent, facts) => show(parent, ...facts.map(([name, value]) => el("div", {}, el("strong", {}, value), el("span", {}, name))));

/** The name goes in a parameter, since a browser takes "." and ".." out of a path. */
const path = (key, route = "") => `v1/learners/-${route}?name=${encodeURIComponent(key)}`;

/** What holds a learner up, or else its state. */
function standing(status) {
  const problems = [
    ["silent", "hears nothing from"],
    ["disagrees_with", "has another spec than"],
    ["unknown_peers", "has no --peer for"],
  ];
  const [field, words] = problems.find(([field]) => status[field]?.length) ?? [];
  const silence = status.silent_for ? `has heard nothing since ${new Date(status.heard).toLocaleString()}` : null;
  const problem = field ? `${words} ${status[field].join(", ")}` : status.registry ?? silence;
  const held = status.held > 0 && status.waiting_for?.length ? `waits for ${status.waiting_for.join(", ")}` : null;
  return el("span", { className: problem || status.state.startsWith("waiting") ? "warning" : "" }, problem ?? held ?? status.state);
}

async function showRejected(get, parent, key) {
  const { rejected } = await get("v1/rejected?learner=" + encodeURIComponent(key));
  const rows = rejected.map((each) => [ago(each.time), each.key ?? "(no key)", each.reason, el("code", {}, each.sample), `${each.topic}-${each.partition} at ${each.offset}`]);
  show(parent, table(["When", "Key", "Reason", "Record", "Where"], rows, "Nothing has been rejected lately."));
}

export function overview(main, get) {
  const [facts, list, rejected] = [el("div", { className: "tiles" }), box("learners"), box("rejected")];
  const search = el("input", { type: "search", placeholder: "Find a learner", ariaLabel: "Find a learner" });
  const more = el("p", { className: "lead" });
  main.append(el("h1", {}, "Learners"), facts, el("section", {}, search, list, more), section("Rejected lately", rejected));
  return async () => {
    const page = await get(`v1/learners?limit=${LISTED}&match=${encodeURIComponent(search.value)}`);
    const sum = (field) => count(page.learners.reduce((total, { status }) => total + status[field], 0));
    const here = page.learners.length < page.total ? ", of those listed" : "";
    tiles(facts, [["learners and agents", count(page.total)], ["events used" + here, sum("used")], ["rejected" + here, sum("rejected")], ["held" + here, sum("held")], ...(page.lag == null ? [] : [["lag, in records", count(page.lag)]])]);
    const rows = page.learners.map(({ learner, status }) => [
      link(learner), standing(status), status.feedback ?? "", count(status.items), count(status.block), ago(status.decided), count(status.used),
      el("span", { className: status.rejected ? "bad" : "" }, count(status.rejected)), count(status.held),
    ]);
    const empty = search.value ? "No learner has that in its name." : "There are no learners yet. Create one with 'pobga apply SPEC'.";
    show(list, table(["Learner", "State", "Feedback", "#Items", "#Block", "#Last decision", "#Used", "#Rejected", "#Held"], rows, empty));
    show(more, page.next ? `These are the first ${LISTED}. Search for others.` : "");
    await showRejected(get, rejected, "");
  };
}

export function detail(main, get, key) {
  const [lead, body, rejected, spec] = [el("p", { className: "lead" }), box("body"), box("rejected"), el("pre", {})];
  const facts = el("div", { className: "tiles" });
  const networkName = key.includes("@") ? key.slice(0, key.indexOf("@")) : null;
  main.append(
    el("h1", {}, ...(networkName ? [link(networkName), key.slice(networkName.length)] : [key])), lead, facts, body,
    section("Rejected lately", rejected), el("section", {}, el("details", {}, el("summary", {}, "Spec"), spec)),
  );
  let view;
  let refresh;
  return async () => {
    const found = await get(path(key));
    const wanted = found.network ? network : found.spec ? learner : waiting;
    if (wanted !== view) {
      view = wanted;
      body.replaceChildren();
      refresh = view({ body, lead, facts }, get, key);
    }
    show(spec, JSON.stringify(found.spec, null, 2));
    await Promise.all([refresh(found), showRejected(get, rejected, key)]);
  };
}

function waiting({ lead, facts }) {
  return ({ status }) => {
    show(lead, "Events or outlooks have come for this name, and wait for its spec.");
    tiles(facts, [["held", count(status.held)], ["rejected", count(status.rejected)]]);
  };
}

function limitInWords(limit) {
  const [kind, name] = [limit.split(":", 1)[0], limit.slice(limit.indexOf(":") + 1)];
  const words = new Map([
    ["total", "the total"],
    ["pace", "this round's part of the budget"],
    ["average_return", "the least average return"],
    ["max", `the most for ${name}`],
    ["min", `the least for ${name}`],
    ["min_if_used", `the least for ${name}, if it is used`],
    ["ceiling", `the most that ${name} can spend`],
    ["group_min", `the least for group ${name}`],
  ]);
  return words.get(kind) ?? `${kind} ${name}`;
}

function paceInWords({ total, spent, left, allowance, unused, will_be_used }, per = "period") {
  const start = `The ${per}'s budget is ${number(total)}. Of that, ${number(spent)} is spent before this round`;
  if (left < 0) return `${start}, which is ${number(-left)} too much.`;
  const end = will_be_used ? "The budget should be used by" : `About ${number(unused)} should be left at`;
  return `${start}, and ${number(left)} is left. This round's part is ${number(allowance)}. ${end} the end of the ${per}.`;
}

function showCurves(parent, { curves = {}, amounts }) {
  const names = Object.keys(curves).filter((name) => curves[name].length > 1);
  const largest = new Set(names.toSorted((a, b) => amounts[b] - amounts[a]).slice(0, CURVES));
  const figures = names.filter((name) => largest.has(name)).map((name) => el("figure", {}, el("figcaption", {}, name), curve(curves[name], amounts[name])));
  const note = "Spend runs across, and what it earns runs up. The true curve should lie in the band, eight times in ten. The dashed line is the plan.";
  const more = names.length > CURVES ? ` The ${CURVES} largest of ${count(names.length)} items.` : "";
  show(parent, ...(names.length ? [section("What each item would earn", el("div", { className: "curves" }, ...figures), el("p", { className: "lead" }, note + more))] : []));
}

/** The start of a period by the learner's own calendar: a date, and for an hour its time too. */
function periodInWords(period, { every, timezone = "UTC" } = {}) {
  const hourly = every === "hour";
  const date = { weekday: "long", day: "numeric", month: "long", year: "numeric", ...(hourly && { hour: "2-digit", minute: "2-digit", timeZoneName: "short" }) };
  try {
    const start = new Date(period).toLocaleString("en-GB", { ...date, timeZone: timezone });
    return every === "day" ? start : `the ${every} from ${start}`;
  } catch {
    // Java knows some names of zones that browsers do not.
    return `the period from ${new Date(period).toISOString()}`;
  }
}

function expectedCells({ mean, low, high, effects }) {
  const moved = Object.entries(effects).map(([feature, factor]) => `${feature} ${factor > 1 ? "+" : ""}${Math.round(100 * (factor - 1))}%`);
  return [number(mean), `${number(low)} to ${number(high)}`, moved.join(", ")];
}

function learner({ body, lead, facts }, get, key) {
  const [plans, rewards, items, limits] = [box("plans"), box("rewards"), box("items"), box("limits")];
  const [plansNote, rewardsNote] = [el("p", { className: "lead" }), el("p", { className: "lead" })];
  const [pace, curves] = [box("pace"), box("curves")];
  body.append(
    pace,
    pair(section("Plan over time", plans, plansNote), section("Reward for an event", rewards, rewardsNote)),
    pair(section("Plan in force", items), section("Limits that bind", limits)),
    curves,
  );
  const [drawPlans, drawRewards] = [plot(plans, "block"), plot(rewards, "block")];
  let blocks = [];
  return async ({ spec, status, lag }) => {
    if (blocks.length && status.block <= blocks.at(-1).block) blocks = [];
    const [decision, history] = await Promise.all([get(path(key, "/decision")), get(`${path(key, "/history")}&limit=${BLOCKS}&after=${blocks.at(-1)?.block ?? 0}`)]);
    blocks = [...blocks, ...history.blocks.reverse()].slice(-BLOCKS);

    show(lead, standing(status), ` · learns from ${status.feedback} · revision ${decision.revision} · decided ${ago(decision.time)}`);
    const outlooks = status.outlooks ? [["outlooks", count(status.outlooks)]] : [];
    tiles(facts, [["block", count(decision.block)], ["events used", count(status.used)], ["repeats", count(status.repeated)], ["rejected", count(status.rejected)], ["held", count(status.held)], ...outlooks, ["lag on its partition", count(lag)]]);

    show(pace, ...(decision.pace ? [section("Budget", el("p", {}, paceInWords(decision.pace, spec.pace?.per)))] : []));
    showCurves(curves, decision);

    const names = Object.keys(decision.amounts);
    const largest = new Set(names.toSorted((a, b) => decision.amounts[b] - decision.amounts[a]).slice(0, MOST_LINES));
    const shown = decision.block > (blocks.at(-1)?.block ?? 0) ? [...blocks, decision] : blocks;
    const amountOf = (block, name) => (block.amounts && Object.hasOwn(block.amounts, name) ? block.amounts[name] : null);
    drawPlans(shown.map((each) => each.block), names.filter((name) => largest.has(name)).map((name) => [name, shown.map((each) => amountOf(each, name))]));
    show(plansNote, names.length > MOST_LINES ? `The ${MOST_LINES} largest of ${count(names.length)} items.` : "");
    const earned = blocks.map((each) => (each.earned == null || !each.events ? null : each.earned / each.events));
    drawRewards(blocks.map((each) => each.block), [["reward", earned]]);
    show(rewardsNote, status.feedback === "gradients" ? "Gradients do not say what was earned." : "");

    const most = Math.max(...Object.values(decision.marginal));
    const expects = Object.keys(decision.expected ?? {}).length > 0;
    const rows = names.slice(0, LISTED).map((name) => {
      const [amount, marginal] = [number(decision.amounts[name]), number(decision.marginal[name])];
      return expects ? [name, amount, ...expectedCells(decision.expected[name]), marginal] : [name, amount, marginal, bar(decision.marginal[name] / most)];
    });
    const notes = [
      decision.period != null && `This plan is for ${periodInWords(decision.period, spec.algorithm)}.`,
      expects && "Eight rounds in ten should fall within the range.",
      decision.expected && !expects && "The forecast has yet to see a round.",
      names.length > LISTED && `The first ${LISTED} of ${count(names.length)} items.`,
    ];
    const headings = expects ? ["Item", "#Amount", "#Expected", "#Range", "Moved by", "#Marginal return"] : ["Item", "#Amount", "#Marginal return", ""];
    show(items, table(headings, rows, ""), el("p", { className: "lead" }, notes.filter(Boolean).join(" ")));
    show(
      limits,
      table(["The plan touches"], decision.binding.slice(0, LISTED).map((limit) => [limitInWords(limit)]), "The plan touches no limit."),
      el("p", { className: "lead" }, `${decision.pace ? "" : number(decision.unspent) + " is unspent. "}One more unit of the total would earn about ${number(decision.worth)} an event.`),
      ...decision.warnings.map((warning) => el("p", { className: "warning" }, warning)),
    );
  };
}

function network({ body, lead, facts }, get, key) {
  const [picture, apart, list] = [box("graph"), box("disagreement"), box("agents")];
  body.append(pair(section("Graph", picture), section("Disagreement: the most that two agents differ on an item", apart)), section("Agents", list));
  const draw = plot(apart, "seconds on this page");
  const opened = Date.now();
  let readings = [];
  return ({ status, network }) => {
    const { agents, edges, silent, disagreement } = network;
    const isSilent = (each) => silent.includes(each.agent);
    const keyOf = (each) => `${key}@${each.agent}`;
    show(lead, standing(status), ` · ${network.mode} · `, el("span", { id: "silent", className: silent.length ? "bad" : "" }, silent.length ? `silent: ${silent.join(", ")}` : "nobody is silent"));
    const sum = (field) => count(agents.reduce((total, each) => total + (each.status?.[field] ?? 0), 0));
    tiles(facts, [["agents", count(agents.length)], ["disagreement", number(disagreement)], ["events used", sum("used")], ["rejected", sum("rejected")], ["held", sum("held")], ["messages", sum("messages")]]);

    const tone = (each) => (isSilent(each) ? "bad" : each.peer ? "remote" : each.status?.disagrees_with?.length ? "warning" : "");
    show(picture, graph(agents.map((each) => ({ label: each.agent, tone: tone(each), href: each.peer ? null : address(keyOf(each)) })), edges));
    readings = [...readings, [(Date.now() - opened) / 1000, disagreement]].slice(-BLOCKS);
    draw(readings.map(([time]) => time), [["disagreement", readings.map(([, value]) => value)]]);
    const rows = agents.map((each) => [
      each.peer ? each.agent : link(keyOf(each), each.agent),
      isSilent(each) ? el("span", { className: "bad" }, "silent") : each.peer ? `runs at ${each.peer}` : each.status ? standing(each.status) : "starting",
      count(each.status?.block), ago(each.status?.decided), number(each.from_mean), count(each.status?.used), count(each.status?.held),
    ]);
    show(list, table(["Agent", "State", "#Block", "#Last decision", "#From the mean plan", "#Used", "#Held"], rows, ""));
  };
}
