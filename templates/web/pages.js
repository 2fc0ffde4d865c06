// The pages, of which one is in view at a time.

import { fill, make } from "./dom.js";
import { earlierValue, nameOf } from "./figures.js";
import { address } from "./place.js";

export const main = document.querySelector("main");
export const contents = document.querySelector(".contents");
export const pages = new Map([...main.querySelectorAll(":scope > article")].map((page) => [page.id, page]));
export const filingPages = [...pages.values()].filter((page) => !page.classList.contains("review"));

const LONG_CONTENTS = 40;
const anchorsByPage = new Map();
const linkedPages = new Set();
let inView;

/** The page's printed figures, by their numbers. */
export function anchorsOn(page) {
  if (!anchorsByPage.has(page)) {
    const anchors = new Map();
    for (const anchor of page.querySelectorAll("a[data-f]")) {
      const number = Number(anchor.getAttribute("data-f"));
      anchors.set(number, [...(anchors.get(number) ?? []), anchor]);
    }
    anchorsByPage.set(page, anchors);
  }
  return anchorsByPage.get(page);
}

export function pagesThatPrint(number) {
  return filingPages.filter((page) => anchorsOn(page).has(number));
}

/** The exhibit that shows the figure, or failing that any page. */
export function homeOf(number) {
  const printing = pagesThatPrint(number);
  return printing.find((page) => page.classList.contains("exhibit")) ?? printing[0];
}

export function shownPage() {
  return inView;
}

export function showPage(page) {
  inView?.classList.remove("shown");
  inView = page;
  if (!linkedPages.has(page)) makeLinks(page);
  page.classList.add("shown");
  contents.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const entry = [...contents.querySelectorAll("a")].find((link) => link.getAttribute("href") === `#${page.id}`);
  entry?.setAttribute("aria-current", "page");
  if (entry) revealInContents(entry);
  const at = filingPages.indexOf(page);
  const turns = [turnTo(filingPages[at - 1], "prev", "Previous"), turnTo(filingPages[at + 1], "next", "Next")];
  fill(main.querySelector(".turn"), at >= 0 && turns);
  freezeWideTables(page);
}

/** A table that may not fit beside the panel keeps its first column in view, unless that would hide the rest. */
function freezeWideTables(page) {
  const room = innerWidth / 2;
  const labelWidth = (table) => table.querySelector("th[scope=row]")?.offsetWidth ?? Infinity;
  const tables = [...page.querySelectorAll("table")];
  const wide = tables.filter((table) => table.offsetWidth > room && labelWidth(table) < room / 3);
  for (const table of wide) table.classList.add("frozen");
}

/** Long contents start with their sections closed. */
export function shortenContents() {
  if (filingPages.length > LONG_CONTENTS) contents.querySelectorAll("details").forEach((part) => part.open = false);
}

function turnTo(page, rel, word) {
  return page && make("a", { href: address(page.id), rel }, make("small", {}, word), " ", page.dataset.name);
}

/** A table is one stop for the Tab key, however many figures it has. */
function makeLinks(page) {
  linkedPages.add(page);
  for (const [number, anchors] of anchorsOn(page)) {
    const was = page.classList.contains("review") ? undefined : earlierValue(number);
    for (const anchor of anchors) {
      anchor.setAttribute("href", address(page.id, { figure: nameOf(number) }));
      if (was !== undefined) anchor.dataset.was = was ? `was ${was}` : "new";
    }
  }
  for (const table of page.querySelectorAll("table")) {
    table.querySelectorAll("tbody a[data-f]").forEach((anchor, at) => anchor.tabIndex = at ? -1 : 0);
  }
}

/** Colors a figure and its operands wherever the page prints them, and gives the figure's anchors. */
export function highlight(page, shown) {
  for (const marked of page.querySelectorAll(".current, .operand, .found")) {
    marked.classList.remove("current", "operand", "found");
  }
  const anchorsOf = (number) => anchorsOn(page).get(number) ?? [];
  for (const anchor of shown?.operands.flatMap(anchorsOf) ?? []) anchor.classList.add("operand");
  const own = anchorsOf(shown?.number);
  for (const anchor of own) anchor.classList.add("current");
  return own;
}

export function reveal(element, block = "nearest") {
  element.closest("details")?.setAttribute("open", "");
  element.scrollIntoView({ block, inline: "nearest" });
}

/** Not by scrollIntoView, after which some browsers start Tab from the entry. */
function revealInContents(entry) {
  entry.closest("details")?.setAttribute("open", "");
  const own = entry.getBoundingClientRect(), box = contents.getBoundingClientRect();
  contents.scrollBy(0, Math.min(0, own.top - box.top) || Math.max(0, own.bottom - box.bottom));
}

/** Whether it can be seen as it is, and is not under the panel or a table's headings. */
export function isInSight(element) {
  const { left, right, top, height } = element.getBoundingClientRect();
  return [left + 1, right - 1].every((x) => document.elementFromPoint(x, top + height / 2) === element);
}

export function focusOn(element) {
  if (!element.matches("a[href]")) element.tabIndex = -1;
  element.focus({ preventScroll: true });
}
