// Search, among the figures and in the pages' own words.

import { counted, fill, linkList, make } from "./dom.js";
import { figure, figureCount, nameOf } from "./figures.js";
import { filingPages, homeOf, pages } from "./pages.js";
import { labelOf } from "./panel.js";
import { address } from "./place.js";

export const SEARCH = "review:search";
const PASSAGES = "h1, h2, h3, p, li, dt, dd, caption, tr";
const SNIPPET = 170;
const NUMBER = /^[-+]?\$?(\d[\d,]*\.?\d*|\.\d+)%?$/;

let figureIndex, passageIndex, searched;

function folded(text) {
  return text.toLowerCase().replace(/[−–]/g, "-").replace(/’/g, "'").replace(/\u2060/g, "").replace(/\s+/g, " ");
}

/** So that 0.25, .250 and $0.25 are one value. The sign is kept only if it is a minus. */
function bare(number) {
  return number.replace(/[+$,]/g, "").replace(/^(-?)0(?=\.)/, "$1").replace(/(\.\d*?)0+(%?)$/, "$1$2")
    .replace(/\.(%?)$/, "$1").replace(/^(-?)(%?)$/, "$10$2");
}

/** The numbers in a text, as whole words: 15 is not found in 2015 or in 1.15. */
function numbersIn(text) {
  return (text.match(/(?:(?<![\w.])-)?\$?(?:\d+(?:,\d{3})*(?:\.\d+)?|(?<![\w.])\.\d+)%?/g) ?? []).map(bare);
}

/** A number typed without its sign or its % is found with them too. */
function isValue(typed, value) {
  const unsigned = typed.startsWith("-") ? value : value.replace(/^-/, "");
  return typed === (typed.endsWith("%") ? unsigned : unsigned.replace(/%$/, ""));
}

/** Whether a text has every one of the words. */
function matcher(words) {
  const tests = words.map((word) => {
    if (!NUMBER.test(word)) return (entry) => entry.text.includes(word) || entry.id?.includes(word);
    const typed = bare(word);
    const digits = typed.replace(/^-|%$/g, "");
    const signed = (entry) => !word.startsWith("+") || entry.text.includes(word);
    return (entry) =>
      entry.digits.includes(digits) && signed(entry) && numbersIn(entry.text).some((value) => isValue(typed, value));
  });
  return (entry) => tests.every((test) => test(entry));
}

function entryFor(words, facts) {
  const text = folded(words);
  return { text, digits: text.replaceAll(",", ""), ...facts };
}

/** It takes a moment in a large filing, so it is done while the reader types. */
export function prepareSearch() {
  figureIndex ??= Array.from({ length: figureCount }, (_, number) => {
    const { id, label, printed, plain, source, note } = figure(number);
    const file = source.replace(/, line \d+/, "");
    return entryFor(`${printed} ${plain} ${label} ${file} ${note}`, { number, id: id.toLowerCase(), label, printed });
  });
  passageIndex ??= [...filingPages, pages.get("review:warnings")].filter(Boolean).flatMap((page) =>
    passagesOf(page).map((passage, at) => {
      const cells = passage.cells ? [...passage.cells] : [passage];
      const said = cells.map((cell) => cell.textContent.replace(/\s+/g, " ").trim()).filter(Boolean).join(" · ");
      return entryFor(said, { page, at, said, isTitle: passage.tagName === "H1" });
    })
  );
}

function figuresWith(words) {
  const phrase = words.join(" ");
  // The figure that was asked for comes first, then those that print the value, then the most general.
  const rank = ({ id, label, printed }) =>
    (id === phrase ? 0 : isValue(bare(phrase), bare(folded(printed))) ? 1e3 : 2e3) +
    (label.toLowerCase().includes(phrase) ? 0 : 500) + (id ? id.split(".").length : 99);
  const found = figureIndex.filter(matcher(words)).map((entry) => [rank(entry), entry.number]);
  return found.sort((a, b) => a[0] - b[0]).map(([, number]) => number);
}

export function passagesOf(page) {
  return [...page.querySelectorAll(PASSAGES)];
}

function passagesWith(words) {
  return passageIndex.filter(matcher(words)).sort((a, b) => b.isTitle - a.isTitle);
}

function snippet(said, words) {
  const lower = said.toLowerCase().replace(/[−–]/g, "-");
  const word = words.find((one) => lower.includes(one)) ?? "";
  const at = lower.indexOf(word);
  // It is cut between words, since part of a number reads as another number.
  const start = said.length > SNIPPET && at > SNIPPET / 2 ? said.lastIndexOf(" ", at - SNIPPET / 3) + 1 : 0;
  const end = said.indexOf(" ", Math.max(start + SNIPPET, at + word.length));
  const after = end < 0 ? said.slice(at + word.length) : `${said.slice(at + word.length, end)} …`;
  return [start && "… ", said.slice(start, at), word && make("mark", {}, said.slice(at, at + word.length)), after];
}

function figureResult(number, asked) {
  const found = figure(number);
  const home = homeOf(number);
  const href = address(home?.id ?? SEARCH, { figure: nameOf(number), words: home ? "" : asked });
  const where = make("small", {}, home?.dataset.name ?? "Not printed in any exhibit");
  return make("a", { href }, make("span", {}, labelOf(found), " ", where), " ", make("b", {}, found.printed));
}

function passageResult({ page, at, said }, words) {
  const where = make("small", {}, page.dataset.name);
  return make("a", { href: address(page.id, { at: String(at) }) }, make("span", {}, snippet(said, words), " ", where));
}

/** Fills the page of results. */
export function search(asked) {
  if (asked === searched) return;
  searched = asked;
  prepareSearch();
  const words = folded(asked).split(" ").map((word) => word.replace(/[,;:]$/, "")).filter(Boolean);
  const [figures, passages] = words.length ? [figuresWith(words), passagesWith(words)] : [[], []];
  const summary = `${counted(figures.length, "figure")} and ${counted(passages.length, "passage")}`;
  const group = (title, found, linkTo) =>
    found.length > 0 && make("section", {}, make("h2", {}, title), linkList(found, linkTo));
  fill(
    pages.get(SEARCH),
    make("header", {}, make("h1", {}, `Search for “${asked}”`), make("p", { class: "subtitle" }, summary)),
    !figures.length && !passages.length && make("p", {}, "Try fewer words, a class or territory code, or a value."),
    group("Figures", figures, (number) => figureResult(number, asked)),
    group("In the text and the tables", passages, (passage) => passageResult(passage, words)),
  );
}
