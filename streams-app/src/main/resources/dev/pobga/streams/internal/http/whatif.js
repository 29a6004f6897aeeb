// The form that tries an outlook, and adds it.

import { action } from "./action.js";
import { learnerPath, post } from "./api.js";
import { calendarOf } from "./dates.js";
import { button, el, note, section, show } from "./dom.js";
import { count, estimate, sum } from "./numbers.js";
import { expectedTitle, planTable } from "./plan.js";

const field = (label, input) => el("label", {}, el("span", {}, label), input);
const numberField = (name, more) => el("input", { type: "number", step: "any", name, ...more });

function suggested(name, list, more) {
  const input = el("input", { name, autocomplete: "off", ...more });
  input.setAttribute("list", list);
  return input;
}

const limitRow = () =>
  el("div", { className: "fields limit" }, field("Item", suggested("item", "item-names")), field("At least", numberField("min", { min: 0 })), field("At most (0 closes it)", numberField("max", { min: 0 })));

const featureRow = () =>
  el(
    "div",
    { className: "fields feature" },
    field("Feature", suggested("feature", "feature-names", { placeholder: "such as promotion" })),
    field("Its value", numberField("value", { placeholder: "1" })),
    field("At item", suggested("at", "item-names", { placeholder: "all" })),
  );

const valuesOf = (row) => [...row.querySelectorAll("input")].map((input) => input.value);

function limitsIn(form) {
  const rows = [...form.querySelectorAll(".limit")].map(valuesOf).filter((values) => values.some(Boolean));
  if (rows.some(([item, min, max]) => !item || !(min || max))) throw new Error("A limit needs an item, and a number for its least or its most.");
  if (new Set(rows.map(([item]) => item)).size < rows.length) throw new Error("An item is named twice. Give its limits in one row.");
  const byItem = (k) => (rows.some((row) => row[k]) ? Object.fromEntries(rows.filter((row) => row[k]).map((row) => [row[0], Number(row[k])])) : undefined);
  return { min: byItem(1), max: byItem(2) };
}

function featuresIn(form) {
  const [name, value, item] = valuesOf(form.querySelector(".feature"));
  if (!name && (value || item)) throw new Error("Give the feature's name.");
  const level = Number(value || 1);
  return name ? Object.fromEntries([[name, item ? Object.fromEntries([[item, level]]) : level]]) : undefined;
}

/** The rounds that the form names, as an outlook gives them and in words. An empty form means the plan in force. */
function roundsIn(form, { status, spec, rounds }) {
  const [calendar, planned, from, until] = [calendarOf(status), rounds.planned.at(-1), form.elements.from.value, form.elements.until.value];
  if (calendar) {
    const first = from ? from.replace("T", " ") : calendar.long(planned.period);
    return { given: { time: from || String(planned.period), until: until || undefined }, first, all: until ? `${first} to ${until.replace("T", " ")}` : first };
  }
  const round = namesRounds(spec) ? Number(from || planned.round) : undefined;
  const words = round ? `round ${count(round)}` : "every round from now on";
  return { given: { round }, first: words, all: words };
}

/** A learner that has one plan for a block of many rounds takes only outlooks that hold from now on. */
const namesRounds = ({ algorithm = {} }) => (algorithm.block ?? (algorithm.schedule === "theory" ? 0 : 1)) === 1;

function expectedChange(tried, usual) {
  const [now, before] = [tried, usual].map((plan) => sum(Object.values(plan.expected ?? {}).map((each) => each.mean)));
  return tried.curves && before ? ` It is expected to earn ${estimate(now)}, against ${estimate(before)}.` : "";
}

export function whatIf(key, refresh) {
  let data;
  const [from, until] = [el("input", { name: "from" }), el("input", { name: "until" })];
  const [fromField, untilField, features] = [field("", from), field("Until (optional)", until), featureRow()];
  const [limits, itemNames, featureNames] = [el("div", {}, limitRow()), el("datalist", { id: "item-names" }), el("datalist", { id: "feature-names" })];
  const [outcome, result, hint] = [action(), planTable("moved"), note()];
  const addLimit = () => limits.appendChild(limitRow()).querySelector("input").focus();
  const form = el(
    "form",
    {},
    el("div", { className: "fields" }, field("Total", numberField("total", { min: 0 })), fromField, untilField),
    limits,
    features,
    el("div", { className: "buttons" }, el("button", { className: "primary", value: "try" }, "Try it"), el("button", { value: "add" }, "Add as an outlook"), button("Limit another item", addLimit, "link")),
    itemNames,
    featureNames,
  );
  const shown = el("section", { id: "tried", hidden: true }, result.element);

  async function submit(adds) {
    shown.hidden = true;
    const { given, first, all } = roundsIn(form, data);
    const changes = { total: form.elements.total.value ? Number(form.elements.total.value) : undefined, ...limitsIn(form), features: featuresIn(form) };
    if (adds && Object.values(changes).every((each) => each === undefined)) throw new Error("There is nothing to add. Give a total, a limit or a feature.");
    const outlook = { ...given, ...changes };
    // The route for outlooks accepts one that cannot be met, and the learner rejects it later, so it is tried first.
    const [tried, usual] = await Promise.all([outlook, given].map((each) => post(learnerPath(key, "/plan"), each)));
    if (adds) {
      await post(learnerPath(key, "/outlooks"), outlook);
      form.reset();
      refresh();
      return `The outlook for ${all} has been sent, and will appear among the coming outlooks.`;
    }
    const titles = { heading: `What the plan for ${first} would be`, last: "As it stands", lastField: "as_it_stands", plan: "What if", expected: expectedTitle(data.spec) };
    const period = tried.period && calendarOf(data.status).iso(tried.period);
    result.draw({ plan: { ...tried, outlook }, last: usual, titles, period, file: `${key}-what-if` });
    shown.hidden = false;
    shown.scrollIntoView({ block: "nearest" });
    return "This is only a trial, and nothing has changed." + expectedChange(tried, usual);
  }
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const adds = event.submitter?.value === "add";
    outcome.run(adds ? "add an outlook" : "try a plan", () => submit(adds));
  });

  function draw(given) {
    data = given;
    const { status, spec, decision, rounds } = data;
    const type = status.every === "hour" ? "datetime-local" : status.every ? "date" : "number";
    if (from.type !== type) from.type = until.type = type;
    show(fromField.firstChild, status.every ? "Date (optional)" : "Round (optional)");
    from.placeholder = rounds.planned.at(-1).round ?? "";
    fromField.hidden = !status.every && !namesRounds(spec);
    untilField.hidden = !status.every;
    features.hidden = !spec.forecast;
    const options = (names) => [...new Set(names)].map((value) => el("option", { value }));
    show(itemNames, ...options(Object.keys(decision.amounts)));
    show(featureNames, ...options([...rounds.past, ...rounds.coming].flatMap((round) => Object.keys(round.outlook?.features ?? {}))));
    const when = fromField.hidden ? "An outlook holds from now on, in place of any earlier one." : `With no ${status.every ? "date" : "round"}, it is for the plan above.`;
    show(hint, `Fill in only what would differ. ${when}`);
  }
  return { element: section("whatif", "What if", hint, form, outcome.element), result: shown, draw };
}
