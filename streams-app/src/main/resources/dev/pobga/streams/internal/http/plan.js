// A plan beside another, with buttons that take it out of the page.

import { action } from "./action.js";
import { button, el, named, note, show, sized } from "./dom.js";
import { copy, download } from "./download.js";
import { effectInWords, isClosed, itemLimits, limitInWords } from "./limits.js";
import { amount, counted, difference, distance, entry, estimate, sum } from "./numbers.js";
import { pagedTable } from "./table.js";

const ITEMS_A_PAGE = 10;

function rowsOf(plan, last) {
  const limits = itemLimits(plan.binding);
  return Object.entries(plan.amounts).map(([name, now]) => {
    const [before, closed] = [last && (entry(last.amounts, name) ?? 0), isClosed(plan, name)];
    const expected = closed ? null : entry(plan.expected, name);
    const change = last && difference(now, before);
    const limit = closed ? "closed" : now > 0 || limits.get(name) === "max" ? limitInWords(limits.get(name)) : null;
    return {
      name, now, before, expected,
      moved: last && Math.abs(change),
      mean: expected?.mean,
      proposed: entry(plan.proposed, name),
      marginal: entry(plan.marginal, name),
      remarks: [limit, ...Object.entries(expected?.effects ?? {}).map(effectInWords)].filter(Boolean),
    };
  });
}

function changeCell(now, before) {
  const change = difference(now, before);
  return el("span", { className: change > 0 ? "up" : change < 0 ? "down" : "note" }, change ? (change > 0 ? "+" : "−") + distance(now, before) : "–");
}

function columnsOf(rows, titles, hasLast) {
  const has = (field) => rows.some((row) => row[field] != null);
  const largest = rows.reduce((most, row) => Math.max(most, row.now), 0);
  const total = (field) => (some) => amount(sum(some.map((row) => row[field])));
  const expectation = ({ expected }) => (expected ? [estimate(expected.mean), el("small", {}, ` (${estimate(expected.low)} to ${estimate(expected.high)})`)] : "");
  return [
    { title: "Item", sort: "name", cell: (row) => [named(row.name), row.remarks.length > 0 && el("small", { className: "remark" }, row.remarks.join(", "))] },
    hasLast && { title: titles.last, sort: "before", number: true, className: "earlier", cell: (row) => amount(row.before), sum: total("before") },
    { title: titles.plan, sort: "now", number: true, className: "amount", cell: (row) => amount(row.now), sum: total("now") },
    { title: "", minor: true, className: "bars", cell: (row) => sized("bar", row.now / largest) },
    hasLast && {
      title: "Change", sort: "moved", number: true,
      cell: (row) => changeCell(row.now, row.before),
      sum: (some) => changeCell(sum(some.map((row) => row.now)), sum(some.map((row) => row.before))),
    },
    has("proposed") && { title: "Proposed", sort: "proposed", number: true, minor: true, className: "proposed", cell: (row) => amount(row.proposed), sum: total("proposed") },
    has("mean")
      ? { title: titles.expected, sort: "mean", number: true, minor: true, cell: expectation }
      : has("marginal") && { title: "Next unit earns", sort: "marginal", number: true, minor: true, cell: (row) => estimate(row.marginal) },
  ].filter(Boolean);
}

function linesOf({ plan, titles, period }, rows) {
  const fields = [
    ["learner", () => plan.learner],
    ["period", () => period],
    ["item", (row) => row.name],
    ["amount", (row) => row.now],
    [titles.lastField, (row) => row.before],
    ["proposed", (row) => row.proposed],
    ["expected", (row) => row.expected?.mean],
    ["low", (row) => row.expected?.low],
    ["high", (row) => row.expected?.high],
  ].filter(([, read]) => rows.some((row) => read(row) != null));
  return [fields.map(([title]) => title), ...rows.toSorted((a, b) => b.now - a.now).map((row) => fields.map(([, read]) => read(row)))];
}

/** The rows start in the order of this field. draw takes the plan, the one to compare it with, the titles, and the period and file name for a download. */
export function planTable(sort) {
  let shown;
  let rows;
  const [title, footnote, outcome] = [el("h2", {}), note(), action()];
  const items = pagedTable({ noun: "an item", size: ITEMS_A_PAGE, sort });
  const copyAll = () =>
    copy(linesOf(shown, rows)) ? outcome.say(`Copied ${counted(rows.length, "item")}, ready to paste into a spreadsheet.`) : outcome.say("The browser did not allow that. Download the plan instead.", "bad");
  const buttons = el("div", { className: "buttons" }, button("Copy", copyAll, "copy"), button("Download CSV", () => download(shown.file, linesOf(shown, rows)), "download"));

  function draw(given) {
    if (given.plan.block !== shown?.plan.block) outcome.say("");
    shown = given;
    const { plan, last, titles } = given;
    rows = rowsOf(plan, last);
    const columns = columnsOf(rows, titles, Boolean(last));
    const line = (label, some) => [label, ...columns.slice(1).map((column) => column.sum?.(some))];
    show(title, titles.heading);
    items.draw(columns, rows, (others, all) => [...(others.length ? [line(counted(others.length, "other item"), others)] : []), line("Total", all)]);
    const gone = Object.entries(last?.amounts ?? {}).filter(([name]) => entry(plan.amounts, name) == null);
    show(
      footnote,
      rows.some((row) => row.expected) && "Eight times in ten, the result should fall within the range in brackets. ",
      gone.length > 0 && `The last plan also gave ${amount(sum(gone.map(([, value]) => value)))} to ${counted(gone.length, "item")} that the spec no longer has.`,
    );
  }
  return { element: el("div", {}, el("div", { className: "heading" }, title, buttons), outcome.element, items.element, footnote), draw };
}

export const expectedTitle = (spec) => (spec.reward?.model === "demand" ? "Expected demand" : "Expected result");
