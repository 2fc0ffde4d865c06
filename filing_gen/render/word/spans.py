"""The words within one of a template's paragraphs, each with its look."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple
from xml.etree.ElementTree import Element

from PIL import ImageColor

from .markup import LINE_BREAK, PLAIN, Look

_SPACES = re.compile(r"[ \t\r\n\f]+")
_UNSEEN = {"head", "style", "script", "template", "title"}
_EMPHASIS = {
    **dict.fromkeys(("b", "strong"), "bold"),
    **dict.fromkeys(("i", "em", "var", "cite", "dfn"), "italic"),
    **dict.fromkeys(("s", "strike", "del"), "struck"),
    **dict.fromkeys(("u", "ins"), "underlined"),
}
_SCRIPTS = {"sup": "superscript", "sub": "subscript"}


class Span(NamedTuple):
    """Text, or `markup` that stands in its place. `link` is the address that it leads to."""

    text: str
    look: Look = PLAIN
    link: str = ""
    markup: str = ""


class Fraction(NamedTuple):
    """One expression over another."""

    top: "Sequence[Span | Fraction]"
    bottom: "Sequence[Span | Fraction]"


BREAK = Span("\n", markup=LINE_BREAK)


def classes(element: Element) -> list[str]:
    """The classes that an element's class attribute names."""
    return element.get("class", "").split()


def declared(element: Element) -> dict[str, str]:
    """The properties in an element's style attribute."""
    pairs = (declaration.partition(":") for declaration in element.get("style", "").lower().split(";"))
    return {name.strip(): value.replace("!important", "").strip() for name, _, value in pairs if value}


def is_seen(element: Element) -> bool:
    """Whether the PDF prints an element. A comment's tag is not text."""
    is_hidden = "hidden" in element.attrib or declared(element).get("display") == "none"
    return isinstance(element.tag, str) and element.tag not in _UNSEEN and not is_hidden


def look_within(element: Element, around: Look) -> Look:
    """The look of an element's text, from its tag and its style attribute."""
    style = declared(element)
    weight, decoration = style.get("font-weight", ""), style.get("text-decoration", "")
    emphasis = _EMPHASIS.get(element.tag)
    return around._replace(
        bold=around.bold or emphasis == "bold" or weight in ("bold", "bolder", "600", "700", "800", "900"),
        italic=around.italic or emphasis == "italic" or style.get("font-style") == "italic",
        struck=around.struck or emphasis == "struck" or "line-through" in decoration,
        underlined=around.underlined or emphasis == "underlined" or "underline" in decoration,
        color=_color(style["color"]) if "color" in style else around.color,
        script=_SCRIPTS.get(element.tag, around.script),
    )


def _color(written: str) -> str:
    with suppress(ValueError):
        return "".join(f"{min(part, 255):02X}" for part in ImageColor.getrgb(written)[:3])
    return ""


def collapsed(pieces: Sequence[Span | Fraction]) -> list[Span | Fraction]:
    """The pieces with white space as HTML prints it: one space for many, and none at either end of a line."""
    kept: list[Span | Fraction] = []

    def end_line() -> None:
        if kept and isinstance(last := kept[-1], Span) and not last.markup:
            kept[-1:] = [last._replace(text=text)] if (text := last.text.rstrip(" ")) else []

    for piece in pieces:
        if piece is BREAK:
            end_line()
        elif isinstance(piece, Span) and not piece.markup:
            is_spaced = not kept or (isinstance(kept[-1], Span) and kept[-1].text.endswith((" ", "\n")))
            text = _SPACES.sub(" ", piece.text)
            piece = piece._replace(text=text.lstrip(" ") if is_spaced else text)
            if not piece.text:
                continue
        kept.append(piece)
    end_line()
    return kept


def in_one_line(pieces: Sequence[Span | Fraction]) -> Iterator[Span]:
    """The pieces with each fraction as a division, in whatever brackets keep its meaning."""
    for at, piece in enumerate(pieces):
        if isinstance(piece, Span):
            yield piece
            continue
        before, after = pieces[at - 1] if at else None, pieces[at + 1] if at + 1 < len(pieces) else None
        is_bound = isinstance(before, Span) and before.text.rstrip().endswith(("×", "÷", "/", "√", "ln", "log"))
        is_base = isinstance(after, Span) and bool(after.look.script or after.text.lstrip().startswith("×"))
        division = [*_operand(piece.top), Span(" ÷ "), *_operand(piece.bottom)]
        yield from _bracketed(division) if is_bound or is_base else division


def _operand(pieces: Sequence[Span | Fraction]) -> list[Span]:
    spans = list(in_one_line(pieces))
    text = "".join(span.text for span in spans if not span.look.script)
    return _bracketed(spans) if re.search(r"\w[^\w.,%]|[^\w.,$]\w", text) else spans


def _bracketed(spans: Sequence[Span]) -> list[Span]:
    text = "".join(span.text for span in spans)
    opening, closing = "[]" if "(" in text and "[" not in text else "()"
    return [Span(opening), *spans, Span(closing)]
