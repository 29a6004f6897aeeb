// The page of one name, which is a learner, a network, or something that has no plan at present.

import { get, learnerPath } from "./api.js";
import { el, link, named, section, show, tiles } from "./dom.js";
import { learner, learnerLoader } from "./learner.js";
import { network } from "./network.js";
import { count } from "./numbers.js";
import { loadRejected, rejectedTable, standing } from "./status.js";

const NO_PLAN = new Map([
  ["catching up", "This learner is catching up with its source, and has no plan until it has."],
  ["set aside", "This learner has been set aside, and makes no plans until its spec is corrected."],
  ["starting", "This learner is about to start."],
]);

function withoutPlan({ subtitle }) {
  return ({ status }) => show(subtitle, NO_PLAN.get(status.state) ?? "Events or outlooks have come for this name, and wait for its spec.");
}

const kindOf = (found) => (found.network ? network : found.spec && found.status.block && found.status.state !== "catching up" ? learner : withoutPlan);

function counts({ status, lag }) {
  return tiles([
    status.block && ["block", count(status.block)],
    ["events used", count(status.used)],
    ["repeats", count(status.repeated)],
    ["rejected", count(status.rejected)],
    ["held", count(status.held)],
    status.outlooks && ["outlooks", count(status.outlooks)],
    ["lag on its partition", count(lag)],
  ]);
}

export function detail(main, key, refresh) {
  const frame = { body: el("div", {}), subtitle: el("p", { id: "subtitle" }), controls: el("div", { className: "buttons" }) };
  const [state, facts, rejected, spec] = [el("span", { id: "state" }), el("div", { className: "tiles" }), el("div", { id: "rejected" }), el("pre", { tabIndex: 0 })];
  const networkName = key.includes("@") ? key.slice(0, key.indexOf("@")) : null;
  const title = el("h1", {}, ...(networkName ? [link(networkName), key.slice(networkName.length)] : [named(key)]));
  const running = section("running", "How it is running", facts, rejected, el("details", {}, el("summary", {}, "Spec"), spec));
  running.hidden = true;
  main.append(el("div", { className: "title" }, title, state, frame.controls), frame.subtitle, frame.body, running);
  const loadLearner = learnerLoader(key);
  const loadGains = () => get("v1/gain?prefix=" + encodeURIComponent(key + "@"));
  let kind;
  let drawKind;

  return {
    async load() {
      const [found, rejections] = await Promise.all([get(learnerPath(key)), loadRejected(key)]);
      const more = kindOf(found) === learner ? await loadLearner(found) : found.network ? await loadGains() : {};
      return { ...more, ...found, rejections };
    },
    draw(data) {
      if (kindOf(data) !== kind) {
        kind = kindOf(data);
        Object.values(frame).forEach((part) => part.replaceChildren());
        drawKind = kind(frame, key, refresh);
      }
      running.hidden = false;
      show(state, standing(data.status));
      show(facts, ...(data.network ? [] : counts(data)));
      show(rejected, rejectedTable(data.rejections));
      show(spec, JSON.stringify(data.spec, null, 2));
      drawKind(data);
    },
  };
}
