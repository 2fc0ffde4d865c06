// Where the reader is, as an address: #page?figure=id. Each step is an entry in the browser's history.

export function address(page, details = {}) {
  const given = Object.entries(details).filter(([, value]) => value);
  return `#${page}${
    given.map(([name, value], at) => `${at ? "&" : "?"}${name}=${encodeURIComponent(value)}`).join("")
  }`;
}

/** `figure` is in the panel, `words` are searched for, and `at` is a row or paragraph that a search found. */
export function place(hash = location.hash) {
  const [, page, query] = hash.match(/^#?([^?]*)\??(.*)$/s);
  const details = new URLSearchParams(query);
  const [figure, words, at] = ["figure", "words", "at"].map((name) => details.get(name) ?? "");
  return { page: new URLSearchParams(`page=${page}`).get("page"), figure, words, at };
}

/** What this entry of the history keeps through Back and a reload. */
export function remembered() {
  return history.state ?? {};
}

export function remember(facts) {
  history.replaceState({ ...remembered(), ...facts }, "");
}

export function go(hash, { replace = false } = {}) {
  dispatchEvent(new Event("leaving"));
  const { depth = 0, version, marksMoved } = remembered();
  if (replace || hash === location.hash) history.replaceState({ depth, version, marksMoved }, "", hash);
  else history.pushState({ depth: depth + 1, version, marksMoved }, "", hash);
  dispatchEvent(new Event("arrived"));
}
