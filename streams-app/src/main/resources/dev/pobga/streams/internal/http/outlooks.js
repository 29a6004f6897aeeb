// The outlooks of the coming rounds.

import { calendarOf } from "./dates.js";
import { el, note, section, show } from "./dom.js";
import { amount, count, counted } from "./numbers.js";
import { pager, table } from "./table.js";

const OUTLOOKS_A_PAGE = 8;
const NAMED = 4;

const few = (phrases) => (phrases.length > NAMED ? [...phrases.slice(0, NAMED), `and ${count(phrases.length - NAMED)} more`] : phrases).join(", ");

function bound(given, words) {
  if (typeof given === "number") return `every item ${words(given)}`;
  return few(Object.entries(given ?? {}).map(([name, value]) => `${name} ${words(value)}`));
}

function feature([name, given]) {
  const level = (value) => (value === 1 ? name : `${name} ${amount(value)}`);
  if (typeof given === "number") return given === 0 ? "" : level(given);
  return few(Object.entries(given).filter(([, value]) => value !== 0).map(([item, value]) => `${level(value)} at ${item}`));
}

const inWords = ({ min, max, features = {} }) =>
  [bound(max, (value) => (value === 0 ? "closed" : `at most ${amount(value)}`)), bound(min, (value) => `at least ${amount(value)}`), ...Object.entries(features).map(feature)]
    .filter(Boolean)
    .join("; ");

const COLUMNS = [
  { title: "When", className: "when", cell: (row) => row.when },
  { title: "Total", number: true, cell: (row) => amount(row.outlook.total) },
  { title: "Also known", minor: true, cell: (row) => inWords(row.outlook) },
];

export function outlooks() {
  let last;
  const [body, pages] = [el("div", {}), pager(OUTLOOKS_A_PAGE, () => draw(last))];
  function draw(data) {
    last = data;
    const { rounds, status } = data;
    const calendar = calendarOf(status);
    const when = (round) => (calendar ? calendar.short(round.period) : `Round ${count(round.round)}`);
    const rows = [...(rounds.standing ? [{ when: "From now on", outlook: rounds.standing }] : []), ...rounds.coming.map((round) => ({ when: when(round), outlook: round.outlook ?? {} }))];
    const later = (status.rounds_with_outlook ?? 0) - rounds.coming.length;
    const empty = "There are none. An outlook tells the learner what you know ahead: another total, a closing or a promotion.";
    show(body, table(COLUMNS, pages.page(rows), { empty }), later > 0 && note(`Outlooks for ${counted(later, "later round")} are not listed.`));
  }
  return { element: section("outlooks", "Coming outlooks", body, pages.element), draw };
}
