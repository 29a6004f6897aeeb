// Runs what a button asks of the service, and says how it went.

import { el } from "./dom.js";

function explain(failure, what) {
  if (failure.status === 403) return `Your token may not ${what}. ${failure.message} Choose “Change token” at the top to give another.`;
  if (failure.status === 0) return `${failure.message} Look at the page before you try again, as the request may have arrived.`;
  return failure.message;
}

/** run(what, work) shows the words that work returns, or why it failed. A second click meanwhile does nothing. */
export function action() {
  const element = el("p", { className: "outcome", role: "status" });
  let isBusy = false;
  function say(words, tone = "") {
    element.textContent = words;
    element.className = `outcome ${tone}`;
  }
  async function run(what, work) {
    if (isBusy) return;
    isBusy = true;
    say("Asking the service …");
    try {
      say(await work());
    } catch (failure) {
      say(explain(failure, what), "bad");
    }
    isBusy = false;
  }
  return { element, say, run };
}
