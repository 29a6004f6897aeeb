// The plots of a learner's past: expected against actual, its plans, and what they earned.

import { calendarOf, moment } from "./dates.js";
import { el, note, section, show } from "./dom.js";
import { isClosed } from "./limits.js";
import { amount, count, counted, entry, percent, sum } from "./numbers.js";
import { MOST_LINES, plot } from "./plot.js";

const ALL = "";

const largestFirst = (amounts) => Object.keys(amounts).sort((a, b) => amounts[b] - amounts[a]);

/** Each item's result beside what was expected of it, where the round has both. */
const pairsOf = (round) =>
  Object.entries(round.expected ?? {})
    .map(([name, expected]) => ({ name, ...expected, actual: entry(round.actual, name) }))
    .filter((pair) => pair.actual != null && !isClosed(round, pair.name));

/** Items that were not reported are left out of both sums. */
function together(round) {
  const pairs = pairsOf(round);
  if (pairs.length) return { mean: sum(pairs.map((pair) => pair.mean)), actual: sum(pairs.map((pair) => pair.actual)) };
  const open = Object.entries(round.expected ?? {}).filter(([name]) => !isClosed(round, name));
  return { mean: open.length ? sum(open.map(([, each]) => each.mean)) : null, actual: round.actual_total ?? (round.actual && sum(Object.values(round.actual))) };
}

function accuracy(pairs, spec) {
  if (spec.reports?.matures) return `Results keep growing for ${spec.reports.matures}, so the latest are still below what is expected of them in the end.`;
  if (spec.reward?.censored) return "Sales are drawn against expected demand, so they fall short of it when stock runs out.";
  const within = pairs.filter(({ actual, low, high }) => actual >= low && actual <= high).length;
  return pairs.length ? `${count(within)} of ${counted(pairs.length, "result")} (${percent(within / pairs.length, 0)}) fell in the expected range, which aims at 80%.` : "";
}

export function expectedAgainstActual() {
  let last;
  const choice = el("select", { ariaLabel: "The item to draw", onchange: () => draw(last) });
  const [chart, words] = [plot("What was expected in each round, and what happened"), note()];
  const element = el("section", { id: "actual" }, el("div", { className: "heading" }, el("h2", {}, "Expected against actual"), choice), chart.element, words);

  function offer(amounts, byItem) {
    const names = byItem ? Object.keys(amounts) : [];
    const chosen = choice.options.length ? choice.value : largestFirst(amounts)[0];
    show(choice, el("option", { value: ALL }, "All items together"), ...names.map((name) => el("option", { value: name }, name)));
    const wanted = names.includes(chosen) ? chosen : ALL;
    if (choice.value !== wanted) choice.value = wanted;
  }

  function draw(data) {
    last = data;
    const { rounds, decision, status, spec } = data;
    const all = [...rounds.past, ...rounds.planned.map(({ actual, actual_total, ...open }) => open)];
    element.hidden = !rounds.past.length || !all.some((round) => round.expected);
    if (element.hidden) return;
    offer(decision.amounts, status.feedback !== "totals");
    const [name, calendar] = [choice.value, calendarOf(status)];
    const one = (round) => (isClosed(round, name) ? {} : { ...entry(round.expected, name), actual: entry(round.actual, name) });
    const points = all.map(name === ALL ? together : one);
    const along = (field) => points.map((point) => point[field] ?? null);
    const dates = all.map((round) => (calendar ? calendar.short(round.period) : `round ${count(round.round)}`));
    chart.draw(dates, [{ label: "expected", values: along("mean") }, { label: "actual", values: along("actual") }], name === ALL ? null : [along("low"), along("high")]);
    show(words, accuracy(rounds.past.flatMap(pairsOf).filter((pair) => name === ALL || pair.name === name), spec));
  }
  return { element, draw };
}

export function plansOverTime() {
  const [chart, words] = [plot("The amount of each item in each plan", amount), note()];
  const element = section("plans", "Plans over time", chart.element, words);
  function draw({ decision }, plans) {
    element.hidden = plans.length < 2;
    if (element.hidden) return;
    const names = Object.keys(decision.amounts);
    const largest = new Set(largestFirst(decision.amounts).slice(0, MOST_LINES));
    const lines = names.filter((name) => largest.has(name)).map((label) => ({ label, values: plans.map((plan) => entry(plan.amounts, label)) }));
    chart.draw(plans.map((plan) => plan.date), lines);
    const rest = names.filter((name) => !largest.has(name));
    show(words, rest.length > 0 && `These are the ${MOST_LINES} largest items. The rest now get ${amount(sum(rest.map((name) => decision.amounts[name])))} in all.`);
  }
  return { element, draw };
}

export function earnings() {
  const [chart, words] = [plot("What the plans earned"), note()];
  const element = section("rewards", "What the plans earned", chart.element, words);
  function draw({ blocks, status }) {
    const calendar = calendarOf(status);
    const scored = blocks.filter((block) => block.earned != null && (calendar || block.events > 0)).reverse();
    element.hidden = !scored.length;
    if (element.hidden) return;
    const dates = scored.map((block) => (calendar?.short ?? moment)(block.decided ?? block.closed));
    chart.draw(dates, [{ label: "earned", values: scored.map((block) => (calendar ? block.earned : block.earned / block.events)) }]);
    show(words, calendar ? `Each point is one ${calendar.every}, as it was reported at its close.` : "Each point is the mean of the rounds under one plan.");
  }
  return { element, draw };
}
