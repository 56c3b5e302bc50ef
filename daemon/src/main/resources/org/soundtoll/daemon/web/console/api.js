// Calls to the API. Addresses are relative, so the console works under a proxy's prefix.

/** Fired on window when the session is gone. */
export const LOGGED_OUT = "logged-out";

export function address(path, parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value));
  return `.${path}${query.size ? "?" + query : ""}`;
}

export function get(path, parameters) {
  return call(address(path, parameters), {});
}

export function post(path, body = {}) {
  const headers = { "Content-Type": "application/json" };
  return call(address(path), { method: "POST", headers, body: JSON.stringify(body) });
}

async function call(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error("Soundtoll does not answer");
  });
  const body = await response.json().catch(() => ({ detail: `HTTP ${response.status}` }));
  if (response.ok) return body;
  if (response.status === 401) dispatchEvent(new Event(LOGGED_OUT));
  throw Object.assign(new Error(body.detail), { status: response.status });
}
