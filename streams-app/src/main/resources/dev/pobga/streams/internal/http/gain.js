// What the plans have earned against other ways of splitting.

import { el, note } from "./dom.js";
import { TIE, estimate, gainShare, signed } from "./numbers.js";

export const RIVALS = { even: "the even split", start: "the starting plan", resolver: "re-solving on recent results" };

const METHODS = { observed: "Measured", holdout: "Measured by a holdout", model: "Model-based estimate" };

const EXPLAINED = {
  observed: "Each plan and each alternative is scored on what really happened.",
  holdout: "Some rounds keep the starting plan, and the others are compared with them.",
  model: "This comes from the fitted curves, and has not been measured.",
};

/** A holdout's gain has a colour only once its whole interval is on one side of zero. */
export function toneOf(method, { gain, share, low, high, at_most, lower_bound }) {
  if (Math.abs(share ?? 1) < TIE) return "";
  if (method === "holdout") return low > 0 ? "good" : high != null && high < 0 ? "bad" : "";
  return gain > 0 ? "good" : (lower_bound ? 0 : (at_most ?? gain)) < 0 ? "bad" : "";
}

function comparison(method, rival, figures) {
  const { share, low, high } = figures;
  const gain = Math.abs(share ?? 1) < TIE ? 0 : figures.gain;
  const range = low == null || high == null ? "no interval yet" : `95% interval ${signed(low, estimate)} to ${signed(high, estimate)}`;
  return el(
    "div",
    {},
    el("strong", { className: toneOf(method, figures) }, share == null ? signed(gain, estimate) : gainShare(share)),
    el("span", {}, `against ${RIVALS[rival]}`),
    el("span", {}, method === "holdout" ? range : `${signed(gain, estimate)} in all`),
  );
}

export function gainCard(gain) {
  const rivals = Object.keys(RIVALS).filter((rival) => gain.against[rival] && !(rival === "start" && gain.against.start.gain === gain.against.even?.gain));
  const [sentence, ...more] = gain.summary.split(/(?<=\.) (?=[A-Z])/);
  const basis = gain.lower_bound ? "Each gain is the least that it can be." : EXPLAINED[gain.method];
  return el(
    "div",
    { className: "gain" },
    el("div", {}, el("p", { className: "eyebrow" }, gain.lower_bound ? "A lower bound" : METHODS[gain.method]), el("p", { className: "sentence" }, sentence), note([basis, ...more, gain.note].filter(Boolean).join(" "))),
    el("div", { className: "against" }, ...rivals.map((rival) => comparison(gain.method, rival, gain.against[rival]))),
  );
}

export function noGainCard(reason) {
  return el("div", { className: "gain" }, el("div", {}, el("p", { className: "sentence" }, "There is no gain to report yet."), note(reason)));
}

export function whyNoGain({ feedback }) {
  if (feedback === "gradients") return "This learner is sent gradients, which do not say what a plan earned.";
  return feedback === "observations" ? "It appears once a round has been played and scored." : "It appears once enough results have come in to compare plans.";
}
