// Picks the view that the address names, and refreshes it while the page is visible.

import { detail, overview } from "./views.js";

const REFRESH_MS = 1000;
const [main, connection, login] = ["main", "#connection", "#login"].map((selector) => document.querySelector(selector));
let visit = 0;

async function get(path) {
  const token = sessionStorage.getItem("token");
  const response = await fetch(path, { headers: token ? { Authorization: "Bearer " + token } : {} }).catch(() => {
    throw new Error("The service does not answer. This is what it last said.");
  });
  login.hidden = response.status !== 401;
  const json = await response.json();
  if (!response.ok) throw new Error(json.error);
  return json;
}

function keyInAddress() {
  const given = location.hash.match(/^#\/learners\/(.+)/)?.[1];
  try {
    return given && decodeURIComponent(given);
  } catch {
    return given;
  }
}

async function open() {
  const mine = ++visit;
  const key = keyInAddress();
  document.title = key ? `${key} · pobga` : "pobga";
  main.replaceChildren();
  const refresh = key ? detail(main, get, key) : overview(main, get);
  for (let first = true; mine === visit; first = false) {
    if (first || (!document.hidden && login.hidden)) {
      const problem = await refresh().then(() => null, (error) => error.message);
      if (mine !== visit) return;
      connection.textContent = problem ?? "● live";
      connection.className = problem ? "bad" : "";
      main.hidden = !login.hidden;
    }
    await new Promise((resume) => setTimeout(resume, REFRESH_MS));
  }
}

login.addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", login.querySelector("input").value.trim());
  main.hidden = false;
  open();
});
addEventListener("hashchange", open);
open();
