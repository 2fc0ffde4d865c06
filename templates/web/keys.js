// The keyboard: arrows within a table, / for the search and Escape to close what is open.

import { closePanel, panel } from "./panel.js";
import { reveal } from "./pages.js";

export const menu = document.querySelector(".menu");
export const searchBox = document.querySelector("[role=search] input");

function neighbor(anchor, key) {
  const row = anchor.closest("tr");
  const inRow = [...row.querySelectorAll("a[data-f]")];
  const rows = [...row.closest("table").rows].filter((one) => one.parentElement.tagName === "TBODY");
  const column = anchor.closest("td, th").cellIndex;
  const firstIn = (some) => some.map((one) => one.cells[column]?.querySelector("a[data-f]")).find(Boolean);
  const moves = {
    ArrowLeft: () => inRow[inRow.indexOf(anchor) - 1],
    ArrowRight: () => inRow[inRow.indexOf(anchor) + 1],
    ArrowUp: () => firstIn(rows.slice(0, rows.indexOf(row)).reverse()),
    ArrowDown: () => firstIn(rows.slice(rows.indexOf(row) + 1)),
    Home: () => inRow[0],
    End: () => inRow.at(-1),
  };
  return moves[key] && (moves[key]() ?? anchor);
}

function onKey(event) {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const next = event.target.matches("tbody a[data-f]") && neighbor(event.target, event.key);
  if (next) {
    next.focus({ preventScroll: true });
    reveal(next);
  } else if (event.key === "/" && event.target !== searchBox) {
    searchBox.focus();
    searchBox.select();
  } else if (event.key === "Escape" && menu.getAttribute("aria-expanded") === "true") {
    menu.setAttribute("aria-expanded", "false");
    menu.focus();
  } else if (event.key === "Escape" && !panel.hidden && event.target !== searchBox) {
    closePanel();
  } else return;
  event.preventDefault();
}

/** Tab comes back to the figure that the reader left a table at. */
function onFocus({ target }) {
  if (!target.matches("tbody a[data-f]")) return;
  for (const stop of target.closest("table").querySelectorAll('a[tabindex="0"]')) stop.tabIndex = -1;
  target.tabIndex = 0;
}

export function listenToKeys() {
  document.addEventListener("keydown", onKey);
  document.addEventListener("focusin", onFocus);
}
