// Limits and forecast effects in words.

import { forItem, percent, signed } from "./numbers.js";

const OF_ITEM = new Map([
  ["max", "at its cap"],
  ["min", "at its floor"],
  ["min_if_used", "at the least that it may get if it is used"],
  ["ceiling", "at the most that it can spend"],
]);

const OF_PLAN = new Map([
  ["total", () => "The whole total is used."],
  ["pace", () => "The plan uses all of this round's part of the budget."],
  ["average_return", () => "Spending more would take the average return below its minimum."],
  ["group", (name) => `The group ${name} is at its cap.`],
  ["group_min", (name) => `The group ${name} is at its floor.`],
]);

function parts(limit) {
  const kind = limit.split(":", 1)[0];
  return [kind, limit.slice(kind.length + 1)];
}

/** The kind of limit that each item touches, by name. A cap comes before a floor of the same amount. */
export function itemLimits(binding = []) {
  const touched = binding.map(parts).filter(([kind]) => OF_ITEM.has(kind));
  return new Map(touched.sort(([a], [b]) => (a === "max") - (b === "max")).map(([kind, name]) => [name, kind]));
}

export const isClosed = (plan, name) => forItem(plan.outlook?.max, name) === 0;

export const isHoldout = (decision) => decision.binding.includes("holdout");

export const limitInWords = (kind) => OF_ITEM.get(kind);

/** Sentences for the limits that are no single item's. */
export function planLimits(binding) {
  const saidElsewhere = ["holdout", binding.includes("pace") && "total"];
  const touched = binding.filter((limit) => !OF_ITEM.has(parts(limit)[0]) && !saidElsewhere.includes(limit));
  return touched.map((limit) => OF_PLAN.get(parts(limit)[0])?.(parts(limit)[1]) ?? `The plan touches the limit ${limit}.`);
}

const BUILT_IN = new Map([["(date)", "this date in earlier years"], ["(siblings)", "similar learners"]]);

export const featureInWords = (feature) => BUILT_IN.get(feature) ?? feature;

export const effectInWords = ([feature, factor]) => `${featureInWords(feature)} ${signed(factor - 1, (share) => percent(share, 0))}`;
