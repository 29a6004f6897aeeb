// The form that asks for a token.

import { token } from "./api.js";

const form = document.querySelector("#login");
const [field, problem] = [form.querySelector("input"), form.querySelector("[role=alert]")];
const forget = document.querySelector("#forget");

export const isAsking = () => !form.hidden;

/** Shows the form, and says so if the service has just refused a token. */
export function askForToken() {
  problem.textContent = token.get() ? "The service does not accept that token. Check it, and try again." : "";
  token.forget();
  form.hidden = false;
  forget.hidden = true;
  field.focus();
}

export function onNewToken(reopen) {
  forget.hidden = !token.get();
  forget.addEventListener("click", () => {
    token.forget();
    reopen();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const given = field.value.trim();
    // The service has no other tokens, and a browser cannot put every letter in a header.
    if (!/^[!-~]+$/.test(given)) {
      problem.textContent = "That cannot be a token, which has only unaccented letters, digits and punctuation, and no spaces. Copy it again.";
      field.select();
      return;
    }
    token.set(given);
    field.value = "";
    form.hidden = true;
    forget.hidden = false;
    reopen();
  });
}
