// Following --watch, whose news is a script beside the page (building/following.py). No other page asks for it.

import { fill, make } from "./dom.js";
import { main } from "./pages.js";
import { remember, remembered } from "./place.js";

const NEWS = ".watch.js";
const ASK_EVERY_MS = 400;
const SILENT_SECONDS = 20;

let lastHeard, problemShown = "";

function say(words, isDoubtful) {
  const line = document.querySelector(".news");
  if (line.textContent !== words) line.textContent = words;
  line.classList.toggle("doubtful", isDoubtful);
}

function showProblem(problem) {
  if (problem === problemShown) return;
  if (!problemShown) dispatchEvent(new Event("leaving"));
  problemShown = problem;
  document.body.classList.toggle("failed", Boolean(problem));
  fill(
    main.querySelector(".failure"),
    problem && [
      make("h1", {}, "The filing cannot be built"),
      make("pre", {}, problem),
      make("p", {}, "Its figures are hidden, since they are out of date. Mend this and save, and they will return."),
    ],
  );
  if (!problem) dispatchEvent(new Event("arrived"));
}

function stopped() {
  document.body.classList.remove("building");
  say("No longer following your saves", true);
}

function hear({ version, building, error, time }, own) {
  if (Date.now() / 1000 - time > SILENT_SECONDS) return stopped();
  lastHeard = Date.now();
  if (version !== own && !building && !error) {
    dispatchEvent(new Event("leaving"));
    remember({ version });
    return location.reload();
  }
  if (!building) showProblem(error);
  document.body.classList.toggle("building", building);
  say(
    building ? "Building…" : error ? "Waiting for your next save" : "Following your saves",
    building || Boolean(error),
  );
}

function ask() {
  const again = () => {
    script.remove();
    setTimeout(ask, ASK_EVERY_MS);
  };
  const missed = () => {
    // The file is missing for a moment on some systems while it is replaced.
    if (Date.now() - lastHeard > 3 * ASK_EVERY_MS) stopped();
    again();
  };
  const script = make("script", { src: `${NEWS}?${Date.now()}`, load: again, error: missed });
  document.head.append(script);
}

export function follow() {
  // A reload may catch the page just before the watch has put its version in it.
  const own = document.documentElement.dataset.version ?? remembered().version;
  if (!own) return;
  addEventListener("news", (event) => hear(event.detail, own));
  ask();
}
