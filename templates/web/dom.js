// Elements are made only here, and from text, so that nothing a user wrote is ever read as markup.

/** A child is an element, a text or a list of them. One that is null, false or empty is left out. */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

export function counted(count, noun) {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

const FIRST_LINKS = 25;
const FURTHER_LINKS = 200;

/** A list of the first items' links, with a button for more. */
export function linkList(items, linkTo) {
  const list = make("ul", { class: "links" });
  const more = make("button", { type: "button", class: "more", click: () => extend(FURTHER_LINKS).focus() });
  function extend(count) {
    const links = items.slice(list.children.length, list.children.length + count).map(linkTo);
    list.append(...links.map((link) => make("li", {}, link)));
    const left = items.length - list.children.length;
    more.textContent = `Show more (${left.toLocaleString("en-US")} left)`;
    more.hidden = !left;
    return links[0];
  }
  extend(FIRST_LINKS);
  return [list, more];
}
