// Tables, and the controls that sort, filter and page them.
//
// A column has a title and cell(row). It may have sort, the key that it is sorted by, and be a
// number (aligned right) or minor (on a phone it goes under the row, with its title).

import { button, el, note, show } from "./dom.js";
import { count } from "./numbers.js";

const classOf = (column) => [column.number && "number", column.minor && "minor", column.className].filter(Boolean).join(" ");

function heading(column, order) {
  const sorted = column.sort && order?.sort === column.sort;
  const title = column.sort ? el("button", { type: "button", value: column.sort }, column.title) : column.title;
  return el("th", { scope: "col", className: classOf(column), ...(sorted && { ariaSort: order.descending ? "descending" : "ascending" }) }, title);
}

function line(columns, contents) {
  const cells = columns.map((column, i) => {
    const cell = el("td", { className: classOf(column) }, ...[contents[i] ?? ""].flat().filter((part) => part !== ""));
    cell.dataset.title = column.title;
    return cell;
  });
  return el("tr", {}, ...cells);
}

/** Each of the sums is a list of cells, for a line under the rows. */
export function table(columns, rows, { order, sums = [], empty = "" } = {}) {
  if (!rows.length) return note(empty);
  return el(
    "table",
    { className: "rows" },
    el("thead", {}, el("tr", {}, ...columns.map((column) => heading(column, order)))),
    el("tbody", {}, ...rows.map((row) => line(columns, columns.map((column) => column.cell(row))))),
    el("tfoot", {}, ...sums.map((cells) => line(columns, cells))),
  );
}

/** Makes a click on a heading within the element change the order. Names start from A, and numbers from the largest. */
export function sortOnClick(element, order, changed) {
  element.addEventListener("click", ({ target }) => {
    const sort = target.closest("th button")?.value;
    if (!sort) return;
    Object.assign(order, { sort, descending: sort === order.sort ? !order.descending : sort !== "name" });
    changed();
  });
}

export function searchField(label, changed) {
  return el("input", { type: "search", placeholder: label, ariaLabel: label, oninput: changed });
}

const fold = (text) => text.toLowerCase().toUpperCase();

export const matches = (name, typed) => fold(name).includes(fold(typed.trim()));

/** Buttons that turn pages. They are never disabled outright, which would drop the keyboard's focus. */
export function pager(size, changed) {
  const turn = (step) => (event) => {
    if (event.target.ariaDisabled === "true") return;
    self.offset = Math.max(0, self.offset + step);
    changed();
  };
  const [previous, next, place] = [button("Previous", turn(-size)), button("Next", turn(size)), el("span", { className: "note" })];
  const self = {
    element: el("div", { className: "pager", hidden: true }, place, previous, next),
    offset: 0,
    /** Notes how many rows there are, and moves back if the page no longer exists. */
    fit(total) {
      self.offset = Math.min(self.offset, size * Math.max(0, Math.ceil(total / size) - 1));
      self.element.hidden = total <= size;
      previous.ariaDisabled = String(self.offset === 0);
      next.ariaDisabled = String(self.offset + size >= total);
      show(place, `${count(self.offset + 1)} to ${count(Math.min(total, self.offset + size))} of ${count(total)}`);
    },
    page(rows) {
      self.fit(rows.length);
      return rows.slice(self.offset, self.offset + size);
    },
  };
  return self;
}

const BY_NAME = new Intl.Collator("en", { numeric: true });

function comparator({ sort, descending }) {
  const sign = descending ? -1 : 1;
  if (sort === "name") return (a, b) => sign * BY_NAME.compare(a.name, b.name);
  return (a, b) => (a[sort] == null) - (b[sort] == null) || sign * (a[sort] - b[sort]) || BY_NAME.compare(a.name, b.name);
}

/** A table whose rows, each with a name, are all in the browser. sumsOf(those not shown, all) gives its last lines. */
export function pagedTable({ noun, size, sort }) {
  const order = { sort, descending: sort !== "name" };
  let last;
  const restart = () => {
    pages.offset = 0;
    draw(...last);
  };
  const [search, body, pages] = [searchField(`Find ${noun}`, restart), el("div", {}), pager(size, () => draw(...last))];
  sortOnClick(body, order, restart);

  function draw(columns, rows, sumsOf = () => []) {
    last = [columns, rows, sumsOf];
    search.hidden = rows.length <= size && !search.value;
    const page = pages.page(rows.filter((row) => matches(row.name, search.value)).sort(comparator(order)));
    const shown = new Set(page);
    show(body, table(columns, page, { order, sums: sumsOf(rows.filter((row) => !shown.has(row)), rows), empty: "No name holds that." }));
  }
  search.hidden = true;
  return { element: el("div", {}, search, body, pages.element), draw };
}
