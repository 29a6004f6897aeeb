// How the budget of the week, month or quarter stands.

import { calendarOf } from "./dates.js";
import { el, note, section, show, sized, tiles } from "./dom.js";
import { amount, estimate, percent } from "./numbers.js";

function outcome({ left, unused, will_be_used }, per) {
  if (left < 0) return `The ${per}'s budget has been passed by ${amount(-left)}.`;
  return will_be_used ? `The budget should be used up by the end of the ${per}.` : `About ${estimate(unused)} should be left at the end of the ${per}.`;
}

export function pace() {
  const body = el("div", {});
  const element = section("pace", "Budget", body);
  function draw({ decision, spec, status }) {
    element.hidden = !decision.pace;
    if (element.hidden) return;
    const { from, until, total, spent, left, allowance } = decision.pace;
    const [per, calendar] = [spec.pace.per ?? "period", calendarOf(status)];
    const passed = (decision.period - from) / (until - from);
    show(
      body,
      el("p", { className: left < 0 ? "bad" : "" }, outcome(decision.pace, per)),
      el("div", { className: "meter" }, sized("spent", spent / total), sized("allowed", allowance / total), sized("passed", passed)),
      note(`${calendar.date(from)} to ${calendar.date(until - 1)}. The mark shows that ${percent(passed, 0)} of the ${per} has passed.`),
      el("div", { className: "tiles" }, ...tiles([["budget", amount(total)], ["spent so far", amount(spent)], ["left", amount(left)], [`for this ${calendar.every}`, amount(allowance)]])),
    );
  }
  return { element, draw };
}
