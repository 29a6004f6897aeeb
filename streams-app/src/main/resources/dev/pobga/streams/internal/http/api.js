// Calls to the service, with the reader's token.

/** A control waits up to 10 s for its learner, so the service has answered anything by then. */
const PATIENCE_MS = 15_000;

/** A call that failed. Its status is 0 if no answer came. */
export class Failure extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const token = {
  get: () => sessionStorage.getItem("token"),
  set: (value) => sessionStorage.setItem("token", value),
  forget: () => sessionStorage.removeItem("token"),
};

/** The name goes in a parameter, since a browser takes "." and ".." out of a path. */
export const learnerPath = (key, route = "") => `v1/learners/-${route}?name=${encodeURIComponent(key)}`;

async function call(path, options) {
  const headers = token.get() ? { Authorization: "Bearer " + token.get() } : {};
  let response;
  let body;
  try {
    response = await fetch(path, { ...options, headers, signal: AbortSignal.timeout(PATIENCE_MS) });
    body = await response.text();
  } catch {
    throw new Failure(0, "The service does not answer.");
  }
  if (response.ok) return body;
  // A proxy in front of the service answers with a page of its own.
  const reason = response.headers.get("Content-Type")?.includes("json") && JSON.parse(body).error;
  throw new Failure(response.status, reason ? reason[0].toUpperCase() + reason.slice(1) : `The service is not ready (${response.status}).`);
}

export const getText = (path) => call(path, {});

export const get = async (path) => JSON.parse(await getText(path));

export const post = async (path, json) => JSON.parse(await call(path, { method: "POST", body: json && JSON.stringify(json) }));
