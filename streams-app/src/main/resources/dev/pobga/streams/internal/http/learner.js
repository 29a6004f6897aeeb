// One learner's page: its gain, its plan and why, and then the parts that apply to it.

import { action } from "./action.js";
import { get, learnerPath, post } from "./api.js";
import { curves } from "./curves.js";
import { calendarOf } from "./dates.js";
import { button, el, show } from "./dom.js";
import { gainCard, noGainCard, whyNoGain } from "./gain.js";
import { isHoldout } from "./limits.js";
import { amount, counted, sum } from "./numbers.js";
import { outlooks } from "./outlooks.js";
import { pace } from "./pace.js";
import { expectedTitle, planTable } from "./plan.js";
import { plansOf } from "./plans.js";
import { earnings, expectedAgainstActual, plansOverTime } from "./trends.js";
import { whatIf } from "./whatif.js";
import { why } from "./why.js";

const ROUNDS = 56;
const BLOCKS = 200;

/** A history's blocks are asked for up to about this many amounts. */
const AMOUNTS = 6000;

/** Returns a function that loads what the page needs beside the status, and asks again only when that has changed. */
export function learnerLoader(key) {
  let last;
  return async ({ status }) => {
    const version = JSON.stringify([status.block, status.decided, status.used, status.outlooks, status.heard]);
    if (last?.version === version) return last;
    const most = Math.max(2, Math.min(status.every ? ROUNDS : BLOCKS, Math.floor(AMOUNTS / status.items)));
    const [decision, rounds, { blocks }] = await Promise.all([
      get(learnerPath(key, "/decision")),
      get(`${learnerPath(key, "/rounds")}&limit=${ROUNDS}`),
      get(`${learnerPath(key, "/history")}&limit=${most}`),
    ]);
    // An instance's copy of the decision may trail the owner's status, and is then asked for again.
    last = { decision, rounds, blocks, version: decision.block === status.block && decision.time === status.decided ? version : null };
    return last;
  };
}

function notices({ spec, status, decision }) {
  const held =
    isHoldout(decision) ? "This is a holdout round. It plays the starting plan so that the gain can be measured, and “Proposed” is the learner's own plan."
    : status.paused ? "This learner is paused. Its plan is held while it goes on learning, and “Proposed” is what it would plan if you resumed it."
    : spec.guard?.shadow && "This learner is in shadow mode. The starting plan stays in force, and “Proposed” is what it would plan instead.";
  const warnings = decision.warnings.filter((warning) => !/^(the learner is paused|this is a holdout round)/.test(warning)).map((warning) => `${warning[0].toUpperCase()}${warning.slice(1)}.`);
  return [held, ...warnings].filter(Boolean).map((words) => el("p", { className: "notice" }, words));
}

function splitInWords({ decision, status }) {
  const amounts = Object.values(decision.amounts);
  return `The plan splits ${amount(sum(amounts))} over ${counted(amounts.length, "item")}.${status.every ? ` There is a new one each ${status.every}.` : ""}`;
}

function pauseButton(key, refresh) {
  const outcome = action();
  let isPaused = false;
  const element = button("Pause", () => {
    const verb = isPaused ? "resume" : "pause";
    outcome.run(`${verb} a learner`, async () => {
      const { block } = await post(learnerPath(key, "/" + verb));
      await refresh();
      return block == null ? "The request has been sent, and the learner has yet to act on it." : "";
    });
  });
  element.id = "pause";
  function draw({ status }) {
    isPaused = Boolean(status.paused);
    show(element, isPaused ? "Resume" : "Pause");
  }
  return { element, outcome: outcome.element, draw };
}

export function learner({ body, subtitle, controls }, key, refresh) {
  const [gain, alerts, plan, reasons] = [el("section", { id: "gain" }), el("div", { id: "notices" }), planTable("now"), why()];
  // The agents of a network take neither controls nor outlooks.
  const isAgent = key.includes("@");
  const pause = isAgent ? null : pauseButton(key, refresh);
  const trends = [expectedAgainstActual(), plansOverTime(), earnings(), pace(), curves()];
  const trial = isAgent ? null : whatIf(key, refresh);
  const ahead = isAgent ? [] : [outlooks(), trial];
  const grid = (parts) => el("div", { className: "grid" }, ...parts.map((part) => part.element));
  controls.append(pause?.element ?? "");
  body.append(pause?.outcome ?? "", gain, alerts, el("div", { className: "lead" }, el("section", { id: "items" }, plan.element), reasons.element), grid(trends), grid(ahead), trial?.result ?? "");

  return (data) => {
    const { spec, status, decision } = data;
    const [plans, calendar] = [plansOf(data), calendarOf(status)];
    const [current, last] = [plans.at(-1), plans.at(-2)];
    show(subtitle, spec.description ?? splitInWords(data));
    show(gain, status.gain ? gainCard(status.gain) : noGainCard(whyNoGain(status)));
    show(alerts, ...notices(data));
    const period = calendar?.iso(current.period);
    const titles = calendar
      ? { heading: `Plan for ${calendar.long(current.period)}`, last: last?.date, plan: current.date }
      : { heading: `Plan in force since ${current.date}`, last: "Last plan", plan: "This plan" };
    plan.draw({ plan: current, last, titles: { ...titles, lastField: "last", expected: expectedTitle(spec) }, period, file: `${key}-plan-${period ?? decision.block}` });
    [pause, reasons, ...trends, ...ahead].forEach((part) => part?.draw(data, plans));
  };
}
