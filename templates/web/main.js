// Shows whatever the address names, and turns each click into a new address.

import { figure, nameOf, numberOf } from "./figures.js";
import { follow } from "./follow.js";
import { listenToKeys, menu, searchBox } from "./keys.js";
import { anchorsOn, contents, filingPages, focusOn, highlight, homeOf, main, pages, reveal } from "./pages.js";
import { isInSight, shortenContents, shownPage, showPage } from "./pages.js";
import { explain, explainMissing, panel } from "./panel.js";
import { address, go, place, remember, remembered } from "./place.js";
import { passagesOf, prepareSearch, SEARCH, search } from "./search.js";

const title = document.title;
const movedBox = document.querySelector("input.marks-moved");
const scrolling = [main, panel, contents];
// The figure that was last clicked on a page, to which closing the panel returns.
let opener;

function arrive({ takesFocus = true } = {}) {
  const here = place();
  const number = here.figure ? numberOf(here.figure) : undefined;
  const shown = number === undefined ? undefined : figure(number);
  const page = pages.get(here.page) ?? (shown && homeOf(number)) ?? filingPages[0];
  const isNewPage = page !== shownPage();
  if (page.id === SEARCH) search(searchBox.value = here.words);
  if (isNewPage) showPage(page);
  if (shown) explain(shown);
  else if (here.figure) explainMissing(here.figure);
  else panel.hidden = true;
  const anchors = highlight(page, shown);
  const found = here.at && passagesOf(page)[here.at];
  if (found) found.classList.add("found");
  document.title = `${page.dataset.name} – ${title}`;
  menu.setAttribute("aria-expanded", "false");

  const { scrolled } = remembered();
  const target = found || (anchors.includes(opener) ? opener : anchors[0]);
  if (scrolled) {
    scrolling.forEach((box, at) => box.scrollTo(...scrolled[at]));
  } else {
    panel.scrollTo(0, 0);
    if (isNewPage) main.scrollTo(0, 0);
    if (target && (isNewPage || !isInSight(target))) reveal(target, isNewPage ? "center" : "nearest");
  }
  if (!takesFocus) return;
  if (!panel.hidden) focusOn(panel.querySelector("h2"));
  else focusOn(found || (!isNewPage && opener?.offsetParent && opener) || headingOf(page));
}

function headingOf(page) {
  return page.querySelector("h1") ?? page;
}

function keepPlace() {
  if (document.body.classList.contains("failed")) return;
  remember({ scrolled: scrolling.map((box) => [box.scrollLeft, box.scrollTop]) });
}

function toggleContents() {
  menu.setAttribute("aria-expanded", menu.getAttribute("aria-expanded") !== "true");
  contents.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
}

function markMoved(isOn) {
  movedBox.checked = isOn;
  document.body.classList.toggle("marking-moved", isOn);
  remember({ marksMoved: isOn });
}

function onClick(event) {
  const link = event.target.closest('a[href^="#"]');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  if (link.matches(".marks-moved")) markMoved(true);
  if (!link.matches("[data-f]")) return go(link.getAttribute("href"));
  opener = link;
  go(address(shownPage().id, { figure: nameOf(Number(link.dataset.f)), words: place().words }));
}

/** A link that was sent names the sender's copy of the file, so it may be pasted here instead. */
function onSearch(event) {
  event.preventDefault();
  const words = searchBox.value.trim();
  const pasted = words.match(/#\S*\?\S*figure=\S+$/);
  if (words) go(pasted ? pasted[0] : address(SEARCH, { words }));
}

history.scrollRestoration = "manual";
const headline = document.querySelector(".headline a");
headline?.setAttribute("href", address("", { figure: nameOf(Number(headline.dataset.f)) }));
document.addEventListener("click", onClick);
searchBox.addEventListener("focus", () => setTimeout(prepareSearch, 50));
searchBox.form.addEventListener("submit", onSearch);
menu.addEventListener("click", toggleContents);
document.querySelector(".skip").addEventListener("click", () => focusOn(headingOf(shownPage())));
movedBox?.addEventListener("change", () => markMoved(movedBox.checked));
addEventListener("leaving", keepPlace);
addEventListener("beforeunload", keepPlace);
addEventListener("arrived", () => arrive());
addEventListener("popstate", () => arrive());
listenToKeys();
shortenContents();
if (movedBox) markMoved(Boolean(remembered().marksMoved));
arrive({ takesFocus: false });
follow();
// Done now, so that the first click does not wait for it.
for (const page of filingPages) setTimeout(anchorsOn, 0, page);
