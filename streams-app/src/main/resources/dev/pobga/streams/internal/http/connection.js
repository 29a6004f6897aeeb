// Says in the header whether the page is up to date.

/** An answer that is this much overdue is no longer called live. */
const GRACE_MS = 2500;

const label = document.querySelector("#connection");
let answered = null;
let timer;

function say(text, tone) {
  clearTimeout(timer);
  if (label.textContent !== text) label.textContent = text;
  label.className = tone;
  document.body.classList.toggle("stale", tone === "bad" || tone === "warning");
}

const age = () => (answered ? ` These figures are from ${answered.toLocaleTimeString("en-GB")}.` : "");

/** The label changes by itself unless an answer comes, so a request that hangs cannot hold it up. */
function expectAnswer(withinMs) {
  timer = setTimeout(() => say("Waiting for the service." + age(), "warning"), withinMs + GRACE_MS);
}

export const connection = {
  opening() {
    answered = null;
    say("Loading", "");
    expectAnswer(0);
  },
  live(nextInMs) {
    answered = new Date();
    say("Live", "good");
    expectAnswer(nextInMs);
  },
  held: () => say("Not updating while text is selected", ""),
  failed: (message) => say(message + age(), "bad"),
  silent: () => say("", ""),
};
