// Picks the view that the address names, and refreshes it while the page is visible.
//
// A view builds its frame once. It has load(), which asks the service, and draw(), which shows what came.

import { connection } from "./connection.js";
import { detail } from "./detail.js";
import { list } from "./list.js";
import { askForToken, isAsking, onNewToken } from "./login.js";

const REFRESH_MS = 1000;

/** A page that is costly to answer is asked for less often: it rests this many times as long as it took. */
const REST = 5;
const LONGEST_REST_MS = 5000;

const [main, missing] = [document.querySelector("main"), document.querySelector("#missing")];
let view;
let turn = 0;
let timer;

function keyInAddress() {
  const given = location.hash.match(/^#\/learners\/(.+)/)?.[1];
  try {
    return given && decodeURIComponent(given);
  } catch {
    return given;
  }
}

function isSelecting() {
  const selection = getSelection();
  return !selection.isCollapsed && selection.getRangeAt(0).intersectsNode(main);
}

function showFailure(failure) {
  if (failure.status === 401) {
    main.hidden = missing.hidden = true;
    connection.silent();
    askForToken();
  } else if (failure.status === 404 || failure.status === 403) {
    // What was shown belongs to a learner that is gone, or that this token may not see.
    main.hidden = true;
    missing.hidden = false;
    const words = failure.status === 404 ? `There is no learner named “${keyInAddress()}”. It may have been deleted.` : failure.message;
    if (missing.textContent !== words) missing.textContent = words;
    connection.silent();
  } else {
    connection.failed(failure.message);
  }
}

/** Only the latest refresh draws. One that the reader asked for does so even over a selection. */
async function refresh(isAskedFor = true) {
  clearTimeout(timer);
  const [mine, started] = [++turn, performance.now()];
  const [data, failure] = await view.load().then((loaded) => [loaded], (error) => [null, error]);
  if (mine !== turn) return;
  const rest = Math.min(LONGEST_REST_MS, Math.max(REFRESH_MS, REST * (performance.now() - started)));
  timer = setTimeout(() => document.hidden || isAsking() || refresh(false), failure ? REFRESH_MS : rest);
  if (failure) {
    showFailure(failure);
  } else if (!isAskedFor && isSelecting()) {
    connection.held();
  } else {
    missing.hidden = true;
    main.hidden = false;
    view.draw(data);
    if (data.problem) connection.failed(data.problem);
    else connection.live(rest);
  }
}

function open() {
  const key = keyInAddress();
  document.title = key ? `${key} · pobga` : "pobga";
  main.replaceChildren();
  main.hidden = false;
  missing.hidden = true;
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
  connection.opening();
  view = key ? detail(main, key, refresh) : list(main, refresh);
  refresh();
}

onNewToken(open);
addEventListener("hashchange", () => isAsking() || open());
document.addEventListener("visibilitychange", () => document.hidden || isAsking() || refresh(false));
open();
