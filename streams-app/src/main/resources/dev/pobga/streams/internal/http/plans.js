// Puts a learner's plans in order of time, from its decision, its rounds and its closed blocks.

import { calendarOf, moment } from "./dates.js";
import { difference, entry } from "./numbers.js";

export const differs = (plan, other) =>
  Object.keys({ ...plan.amounts, ...other.amounts }).some((name) => difference(entry(plan.amounts, name) ?? 0, entry(other.amounts, name) ?? 0) !== 0);

/**
 * Each plan has amounts and a date. Where they are known, it has what was expected and its outlook.
 * The last is the decision in force, and the one before it is that of the period or block before.
 */
export function plansOf({ status, decision, rounds, blocks }) {
  const calendar = calendarOf(status);
  const known = [...rounds.past, ...rounds.planned];
  // The decision and the rounds are two answers, and a period may have closed between them.
  const own = known.findLast((round) => round.period === decision.period) ?? rounds.planned.at(-1);
  const period = decision.period ?? own.period;
  const current = { ...own, ...decision, period, date: calendar ? calendar.short(period) : moment(decision.time) };
  const closed = blocks.filter((block) => block.amounts && block.block < decision.block).reverse();
  if (calendar) {
    const earlier = known.filter((round) => round.amounts && round.period < period).map((round) => ({ ...round, date: calendar.short(round.period) }));
    const replaced = closed.slice(-1).map((block) => ({ amounts: block.amounts, date: "Before" }));
    return [...(earlier.length ? earlier : replaced), current];
  }
  // A block opens when the one before it closes.
  const earlier = closed.map((block, i) => ({ amounts: block.amounts, date: moment((closed[i - 1] ?? block).closed) }));
  if (closed.at(-1)?.events > 0) {
    const { expected, outlook } = known.find((round) => round.round === own.round - 1) ?? {};
    Object.assign(earlier.at(-1), { expected, outlook });
  }
  return [...earlier, current];
}
