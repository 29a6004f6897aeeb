// How a learner stands, and the records that it has rejected.

import { get } from "./api.js";
import { ago } from "./dates.js";
import { el } from "./dom.js";
import { table } from "./table.js";

const TROUBLES = [
  ["silent", "hears nothing from"],
  ["disagrees_with", "has another spec than"],
  ["unknown_peers", "has no --peer for"],
];

/** What holds a learner up, or null. */
export function troubleOf(status) {
  const [field, words] = TROUBLES.find(([field]) => status[field]?.length) ?? [];
  if (status.problem) return `set aside, as ${status.problem}`;
  if (field) return `${words} ${status[field].join(", ")}`;
  if (status.registry) return status.registry;
  if (status.silent_for) return `has heard nothing since ${new Date(status.heard).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" })}`;
  if (status.paused) return "paused";
  return status.state.startsWith("waiting") ? status.state : null;
}

export const badge = (words, tone = "") => el("span", { className: `badge ${tone}` }, words);

export function standing(status) {
  const trouble = troubleOf(status);
  const waits = status.held > 0 && status.waiting_for?.length ? `waits for ${status.waiting_for.join(", ")}` : null;
  return badge(trouble ?? waits ?? status.state, trouble ? "warning" : "");
}

export const loadRejected = async (key) => (await get("v1/rejected?learner=" + encodeURIComponent(key))).rejected;

const REJECTED = [
  { title: "Learner", cell: (each) => each.key ?? "(no key)" },
  { title: "When", cell: (each) => ago(each.time), number: true },
  { title: "Reason", cell: (each) => each.reason, minor: true },
  { title: "Record", cell: (each) => el("code", {}, each.sample), minor: true },
  { title: "Where", cell: (each) => `${each.topic}-${each.partition} at ${each.offset}`, minor: true },
];

export const rejectedTable = (rejected) => table(REJECTED, rejected, { empty: "Nothing has been rejected lately." });
