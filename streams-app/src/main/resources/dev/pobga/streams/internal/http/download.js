// Takes a plan out of the page, whole and with all its digits.

import { el } from "./dom.js";

/** A spreadsheet takes a cell that starts like this for a formula. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

function cell(value) {
  if (typeof value !== "string") return value ?? "";
  const text = FORMULA.test(value) ? "'" + value : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const delimited = (lines, separator) => lines.map((cells) => cells.map(cell).join(separator) + "\r\n").join("");

/** The byte order mark makes Excel read the file as UTF-8. */
export function saveCsv(name, text) {
  const href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  el("a", { href, download: name.replace(/[^\p{L}\p{N}_-]+/gu, "-").slice(0, 100) + ".csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const download = (name, lines) => saveCsv(name, delimited(lines, ","));

/** Returns whether the browser allowed it. navigator.clipboard is missing from pages that are served without TLS. */
export function copy(lines) {
  const fill = (event) => {
    event.clipboardData.setData("text/plain", delimited(lines, "\t"));
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const done = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  return done;
}
