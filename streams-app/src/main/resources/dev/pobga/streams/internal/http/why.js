// Says in plain words why the plan last moved. It reads the causes off the decision, the outlooks and the forecasts.

import { el, named, note, show } from "./dom.js";
import { featureInWords, isClosed, isHoldout, itemLimits, limitInWords, planLimits } from "./limits.js";
import { amount, counted, difference, distance, entry, estimate, forItem, percent, sum } from "./numbers.js";
import { differs } from "./plans.js";

const MOVES = 4;
const LIMITS = 3;

/** A forecast, or a feature's effect on it, must change by this share to be named as a cause. */
const NOTICEABLE = 0.02;

const OCCASIONS = new Map([
  ["start", "This is the learner's first plan."],
  ["block", "New results came in, and the plan was made again."],
  ["max_wait", "The wait for more results ended, and the plan was made from those that had come."],
  ["period", "A period ended, and its results went into this plan."],
  ["revision", "The spec was changed, and the plan was made again."],
  ["outlook", "An outlook changed what is known of this round, and the plan was corrected."],
  ["report", "A late report changed earlier results, and the plan was corrected."],
  ["pause", "Someone paused the learner, so this plan is held."],
  ["resume", "Someone ended the pause, so this is the learner's own plan again."],
  ["rollback", "Someone rolled the learner back to what it knew earlier."],
]);

const AFTER_HOLDOUT = "Holdout rounds play the starting plan, so the round after one moves back to the learner's own.";

const LEARNT = ["block", "max_wait", "period", "report"];

const totalOf = (plan) => sum(Object.values(plan.amounts));

function byOutlook({ name, now, before, change }, plan, last) {
  const at = (each, bound, value) => forItem(each.outlook?.[bound], name) != null && difference(forItem(each.outlook[bound], name), value) === 0;
  if (isClosed(plan, name)) return "an outlook closes it";
  if (isClosed(last, name)) return "it is open again";
  if (change < 0 && at(plan, "max", now)) return `an outlook caps it at ${amount(now)}`;
  if (change > 0 && at(plan, "min", now)) return `an outlook gives it at least ${amount(now)}`;
  if (change > 0 && at(last, "max", before)) return "an outlook's cap on it has eased";
  if (change < 0 && at(last, "min", before)) return "an outlook's floor under it has eased";
  return null;
}

function byFeature(change, now, before) {
  const factor = (expected, feature) => entry(expected?.effects, feature) ?? 1;
  const shift = (feature) => Math.sign(change) * Math.log(factor(now, feature) / factor(before, feature));
  const [feature] = Object.keys({ ...before?.effects, ...now.effects }).filter((each) => shift(each) > NOTICEABLE).sort((a, b) => shift(b) - shift(a));
  if (feature == null) return null;
  const [words, effect] = [`“${featureInWords(feature)}”`, factor(now, feature) - 1];
  if (effect === 0) return `${words} no longer applies`;
  return effect * change > 0 ? `${words} ${effect > 0 ? "adds" : "takes off"} ${percent(Math.abs(effect), 0)}` : `${words} has less effect`;
}

/** On curves, what is expected follows from the plan, and so cannot be its cause. */
function byForecast({ name, change }, plan, last, { decision, spec }) {
  const [now, before] = [entry(plan.expected, name), entry(last.expected, name)];
  if (!now) return null;
  const feature = byFeature(change, now, before);
  if (decision.curves || !before || Math.sign(change) * (now.mean - before.mean) <= NOTICEABLE * before.mean) return feature;
  const subject = spec.reward?.model === "demand" ? "demand" : "its potential";
  return `${subject} is expected to ${change > 0 ? "rise" : "fall"} from ${estimate(before.mean)} to ${estimate(now.mean)}${feature ? `, as ${feature}` : ""}`;
}

function byLimit({ change }, limit) {
  if (change < 0 && (limit === "max" || limit === "ceiling")) return `it is held ${limitInWords(limit)}`;
  return change > 0 && limit === "min" ? `it is held ${limitInWords(limit)}` : null;
}

function byLearning({ name, now, before, change }, plan, last, { spec, status }) {
  // Under a holdout the last plan may have been the start, and then no result explains the move.
  if (status.paused || spec.guard?.shadow || spec.guard?.holdout) return null;
  if ((now - (entry(plan.base, name) ?? now)) / change > 0.5) return "this is mostly a trial, to learn what another amount earns";
  if ((before * (totalOf(plan) / totalOf(last) - 1)) / change > 0.5) return `it takes its share of the ${change > 0 ? "larger" : "smaller"} total`;
  if (!LEARNT.includes(plan.reason ?? "block")) return null;
  return change > 0 ? "a little more there has lately paid well" : "that amount has lately paid better elsewhere";
}

function moveInWords(move, plan, last, data, limit) {
  const { name, now, before, change } = move;
  if (now == null) return [named(name), " is no longer an item."];
  if (before == null) return [named(name), ` is new, and gets ${amount(now)}.`];
  const held = byOutlook(move, plan, last) ?? byLimit(move, limit);
  const cause = held ?? byForecast(move, plan, last, data) ?? byLearning(move, plan, last, data);
  const reached = limit && !held && now > 0 ? ` It is now ${limitInWords(limit)}.` : "";
  return [named(name), ` gets ${distance(now, before)} ${change > 0 ? "more" : "less"}${cause ? ": " + cause : ""}.${reached}`];
}

function totalInWords(plan, last) {
  const change = difference(totalOf(plan), totalOf(last));
  if (Math.abs(change) <= 0.001 * totalOf(last)) return null;
  const [given, earlier] = [plan.outlook?.total, last.outlook?.total];
  const cause =
    given != null && given !== earlier ? `: an outlook sets the total to ${amount(given)}`
    : given == null && earlier != null ? ": the last plan's total was set by an outlook"
    : plan.binding?.includes("pace") ? `: this round's part of the budget is ${amount(plan.pace.allowance)}`
    : "";
  return `The plan hands out ${distance(totalOf(plan), totalOf(last))} ${change > 0 ? "more" : "less"} in all${cause}.`;
}

/** The largest moves between two sets of amounts, after any first line. */
function movesList(amounts, earlier, inWords, first) {
  const moves = Object.keys({ ...amounts, ...earlier })
    .map((name) => ({ name, now: entry(amounts, name), before: entry(earlier, name) }))
    .map((move) => ({ ...move, change: difference(move.now ?? 0, move.before ?? 0) }))
    .filter((move) => move.change !== 0)
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
  const listed = moves.length === MOVES + 1 ? moves.length : MOVES;
  const lines = moves.slice(0, listed).map((move) => el("li", { className: move.change > 0 ? "up" : "down" }, ...inWords(move)));
  const rest = moves.slice(listed);
  return [
    el("ul", { className: "reasons" }, first && el("li", {}, first), ...lines),
    rest.length > 0 && note(`${counted(rest.length, "other item")} differ by at most ${distance(rest[0].now ?? 0, rest[0].before ?? 0)}.`),
  ];
}

function reasons(plan, last, data) {
  const limits = itemLimits(plan.binding);
  return movesList(plan.amounts, last.amounts, (move) => moveInWords(move, plan, last, data, limits.get(move.name)), totalInWords(plan, last));
}

const proposal = ({ proposed, amounts }) =>
  movesList(proposed, amounts, ({ name, now, before, change }) => [named(name), ` would get ${distance(now, before)} ${change > 0 ? "more" : "less"}, which is ${amount(now)}.`]);

function limitsInWords({ binding, unspent, worth, pace }, status) {
  const all = planLimits(binding);
  return [
    ...all.slice(0, LIMITS),
    all.length > LIMITS && `It touches ${counted(all.length - LIMITS, "other limit")}.`,
    !pace && !binding.includes("total") && unspent > 0 && `${amount(unspent)} of the total is left over.`,
    worth > 0 && `One more unit of the total would earn about ${estimate(worth)} ${status.every === "hour" ? "an hour" : `a ${status.every ?? "round"}`}.`,
  ].filter(Boolean).join(" ");
}

export function why() {
  const [title, body, limits] = [el("h2", {}), el("div", {}), el("p", { id: "limits", className: "note" })];
  function draw(data, plans) {
    const { decision, status, spec } = data;
    const at = plans.findLastIndex((plan, i) => i > 0 && differs(plan, plans[i - 1]));
    const occasion = (OCCASIONS.get(decision.reason) ?? "").replace("A period", `The last ${status.every}`);
    const held =
      isHoldout(decision) ? "This round was drawn as a holdout, so it plays the starting plan."
      : status.paused ? "The learner is paused, so the plan is held."
      : spec.guard?.shadow && "In shadow mode the starting plan stays in force.";
    if (held && Object.keys(decision.proposed).length && differs({ amounts: decision.proposed }, decision)) {
      show(title, "What the learner proposes");
      show(body, el("p", {}, `${held} Under the learner's own plan:`), ...proposal(decision));
    } else {
      const steady = held || (plans.length === 1 ? occasion : "The plan is the same as the last one.");
      const lead = at === plans.length - 1 ? occasion : steady + (at > 0 ? ` It last moved with the plan of ${plans[at].date}:` : "");
      show(title, "Why it moved");
      show(body, el("p", {}, lead), ...(at > 0 ? reasons(plans[at], plans[at - 1], data) : []), spec.guard?.holdout > 0 && at > 0 && note(AFTER_HOLDOUT));
    }
    show(limits, limitsInWords(decision, status));
  }
  return { element: el("section", { id: "why" }, title, body, limits), draw };
}
