// The panel that says where a figure comes from.

import { fill, linkList, make } from "./dom.js";
import { figure, nameOf, usesOf } from "./figures.js";
import { pagesThatPrint, shownPage } from "./pages.js";
import { address, go, place, remembered } from "./place.js";

export const panel = document.querySelector(".panel");

// For each kind: its name, what it means, and the heading over its operands.
const KINDS = {
  computed: ["Calculated", "", "Calculated from"],
  same: ["Carried over", "It is another figure under a new name.", "The same as"],
  input: ["Input", "", "Taken from"],
  selected: ["Selected", "It replaces a calculated figure by judgment.", "In place of"],
  supplied: ["Supplied", "It stands in for a calculation whose data the filing lacks.", "Taken from"],
  reconstructed: ["Reconstructed", "It was worked back from published results.", "Taken from"],
  solved: ["Calculated", "No single formula gives it.", "Depends on"],
  recalled: ["Entered by value", "Its workings are not in this filing.", ""],
  fixed: ["Fixed", "The method sets it.", ""],
};

export function labelOf(shown) {
  return shown.label || shown.source || "A step of the calculation";
}

export function explain(shown) {
  const [kind, meaning, operandsHeading] = KINDS[shown.kind];
  const uses = usesOf(shown.number);
  const printing = pagesThatPrint(shown.number);
  const onPage = (page) =>
    make("a", { href: address(page.id, { figure: nameOf(shown.number) }) }, make("span", {}, page.dataset.name));
  show(
    make("h2", {}, labelOf(shown), " ", make("span", { class: "value" }, shown.printed)),
    make("p", {}, make("span", { class: `kind ${shown.kind}` }, kind), " ", meaning),
    shown.isCarried &&
      make("p", { class: "quiet" }, `It is carried to more places than are printed: about ${shown.plain}.`),
    shown.was !== undefined &&
      make("p", { class: "was" }, shown.was ? `Before this amendment: ${shown.was}` : "New in this amendment"),
    shown.note && part(shown.kind === "selected" ? "Reason" : "Basis", make("p", {}, shown.note)),
    shown.formula && part("Formula", make("p", { class: "worked" }, "= ", worked(shown))),
    shown.source && part("Source", make("p", { class: "source" }, sourceInWords(shown.source))),
    shown.operands.length > 0 && part(operandsHeading, linkList(shown.operands, figureLink)),
    part("Used by", uses.length ? linkList(uses, figureLink) : make("p", {}, "No printed figure rests on it.")),
    printing.length > 0 && part("Printed in", linkList(printing, onPage)),
    shown.id && part("Id", make("p", { class: "quiet" }, shown.id)),
  );
}

export function explainMissing(name) {
  show(
    make("h2", {}, "No such figure"),
    make("p", {}, `This filing has no figure “${name}”. The link may have been made from another version of it.`),
  );
}

export function closePanel() {
  go(address(shownPage().id, { words: place().words }));
}

function show(...parts) {
  const back = make("button", { type: "button", click: () => history.back() }, "← Back");
  back.disabled = !remembered().depth;
  const copy = make("button", { type: "button", "aria-live": "polite", click: () => copyLink(copy) }, "Copy link");
  const close = make("button", { type: "button", click: closePanel }, "Close");
  fill(panel, make("div", { class: "tools" }, back, copy, close), parts);
  panel.hidden = false;
}

function part(heading, ...content) {
  return make("section", {}, make("h3", {}, heading), content);
}

function sourceInWords(source) {
  if (source === "default") return "The default: the filing does not set it.";
  return source.startsWith("--set ") ? `Given for this build with ${source}` : source;
}

/** The formula, with a link in place of each §0, §1 and so on. */
function worked(shown) {
  return shown.formula.split(/§(\d+)/).map((piece, at) => {
    if (at % 2 === 0) return piece;
    const operand = figure(shown.operands[piece]);
    const link = make("a", { href: addressOf(operand.number), title: labelOf(operand) }, operand.plain);
    return operand.plain.startsWith("-") ? ["(", link, ")"] : link;
  });
}

function addressOf(number) {
  return address(shownPage().id, { figure: nameOf(number), words: place().words });
}

function figureLink(number) {
  const linked = figure(number);
  const isPlain = linked.kind === "computed" || linked.kind === "same";
  const origin = [KINDS[linked.kind][0], linked.label && linked.source].filter(Boolean).join(" · ");
  const words = make("span", {}, labelOf(linked), " ", !isPlain && make("small", {}, origin));
  return make("a", { href: addressOf(number) }, words, " ", make("b", {}, linked.printed));
}

async function copyLink(button) {
  try {
    await navigator.clipboard.writeText(location.href);
    button.textContent = "Copied";
  } catch {
    const field = make("input", { readonly: "", value: location.href, "aria-label": "Link to this figure" });
    panel.querySelector("input")?.remove();
    button.parentElement.after(field);
    field.select();
  }
}
