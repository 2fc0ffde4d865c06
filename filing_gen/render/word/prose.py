"""A template's HTML as Word's paragraphs. An element that Word has nothing for still gives its words."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from xml.etree.ElementTree import Element, tostring

import tinyhtml5
from docx.opc.constants import RELATIONSHIP_TYPE

from ..html.pages import LINK_SCHEME
from .equations import equation, is_equation
from .flow import Flow
from .links import Links
from .lists import INDENT, Lists
from .markup import PLAIN, TAB, Look, aligned, border, in_word, run, twips
from .package import Package
from .pictures import POINTS_A_PIXEL, Picture, drawn_svg, image_at
from .prose_tables import write_html_table
from .spans import BREAK, Fraction, Span, classes, collapsed, declared, in_one_line, is_seen, look_within
from .styles import RULE

SET_ASIDE = "data-block"
"""The attribute of an element that stands for a table or a chart, by its place in a list."""

_SVG = "{http://www.w3.org/2000/svg}svg"
_TAG_STYLES = {"h1": "Title", "h2": "Heading3", "dt": "Term", "blockquote": "Quote", "figcaption": "TableNote"}
_TAG_STYLES |= {"caption": "Caption", **dict.fromkeys(("h3", "h4", "h5", "h6"), "Heading4")}
_CLASS_STYLES = {name: name.title() for name in ("formula", "notice", "signer", "subtitle", "letterhead")}
_CLASS_STYLES |= {"filer": "LetterheadName", "note": "TableNote"}
_LETTERHEAD_STYLES = ("Letterhead", "LetterheadName")
_TABLE_STYLES = ("TableHeading", "TableText", "TableNote")
_LIST_STYLES = ("ListBullet", "ListNumber")
_BLOCKS = {*_TAG_STYLES, "p", "div", "section", "header", "footer", "article", "aside", "main", "nav", "address"}
_BLOCKS |= {"ul", "ol", "li", "dl", "dd", "pre", "figure", "center", "table", "hr", "details", "summary"}
_SIDES = {"left": "left", "center": "center", "right": "right", "justify": "both"}
_POINTS = {"": POINTS_A_PIXEL, "px": POINTS_A_PIXEL, "pt": 1.0, "in": 72.0, "cm": 28.35, "mm": 2.835, "em": 10.0}
_LOGO = (200.0, 44.0)
_STARTS_SHEET = "<w:pageBreakBefore/>"


def parse_body(html: str) -> Element:
    """The body of an HTML document, parsed as the PDF's engine parses it."""
    body: Element = tinyhtml5.parse(html, namespace_html_elements=False).find("body")
    return body


@dataclass(frozen=True)
class Setting:
    """What an element hands down. `depth` counts the lists around it, and `items` is the innermost's property."""

    style: str = "BodyText"
    look: Look = PLAIN
    link: str = ""
    side: str = ""
    depth: int = 0
    items: str = ""
    keeps_lines: bool = False


@dataclass(frozen=True)
class Tools:
    """What all of a document's pages share."""

    package: Package
    links: Links
    lists: Lists
    folders: Sequence[Path]


class ProseWriter:
    """Writes HTML to a flow. `set_aside` writes each table or chart that the HTML has a place for."""

    def __init__(self, flow: Flow, tools: Tools, set_aside: Sequence[Callable[[Flow], None]]) -> None:
        self._flow, self._tools, self._set_aside = flow, tools, set_aside
        self._pending: list[Span | Fraction] = []
        self._tallest = 0.0
        # For the next paragraph alone.
        self._break = self._bullet = ""

    def write(self, element: Element, setting: Setting) -> None:
        """Write all that is within the element."""
        self._gather(element, setting)
        self._end_paragraph(setting)

    def _gather(self, element: Element, setting: Setting) -> None:
        self._add_text(element.text, setting)
        for child in element:
            if is_seen(child):
                within = replace(setting, look=look_within(child, setting.look))
                if child.tag in _BLOCKS:
                    self._end_paragraph(setting)
                    self._block(child, within)
                else:
                    self._inline(child, within)
            self._add_text(child.tail, setting)

    def _add_text(self, text: str | None, setting: Setting) -> None:
        if not setting.keeps_lines:
            self._pending.append(Span(text or "", setting.look, setting.link))
            return
        for number, line in enumerate((text or "").split("\n")):
            if number:
                self._pending.append(BREAK)
            self._pending.append(Span(line.replace("  ", "\u00a0\u00a0"), setting.look, setting.link))

    def _inline(self, element: Element, setting: Setting) -> None:
        if element.tag == "br":
            self._pending.append(BREAK)
        elif element.tag == "img":
            self._add_picture(element, image_at(element.get("src", ""), self._tools.folders), setting)
        elif element.tag == _SVG:
            self._add_picture(element, drawn_svg(_svg_file(element), self._tools.folders), setting)
        elif element.tag in ("del", "ins") and "tracked" in classes(element):
            # The space goes with the words, so that one is left whichever way the change is settled.
            words = f"{element.text} "
            runs = run(words, tag="delText" if element.tag == "del" else "t")
            self._pending.append(Span(words, markup=self._tools.package.tracked(element.tag, runs)))
        elif "fraction" in classes(element) and len(element) == len(Fraction._fields):
            around, halves = self._pending, []
            for half in element:
                self._pending = []
                self._gather(half, setting)
                halves.append(collapsed(self._pending))
            self._pending = [*around, Fraction(*halves)]
        else:
            self._gather(element, replace(setting, link=element.get("href", setting.link)))

    def _add_picture(self, element: Element, picture: Picture, setting: Setting) -> None:
        style = {**element.attrib, **declared(element)}
        width, height = (self._length(style.get(name, "")) for name in ("width", "height"))
        scale = width / picture.width or height / picture.height or 1.0
        picture = picture._replace(width=picture.width * scale, height=height or picture.height * scale)
        room = _LOGO if setting.style in _LETTERHEAD_STYLES else (self._flow.width, self._flow.sheet_height - 20)
        most = (self._length(style.get(f"max-{name}", "")) for name in ("width", "height"))
        picture = picture.within(*(own or usual for own, usual in zip(most, room, strict=True)))
        self._tallest = max(self._tallest, picture.height)
        self._pending.append(Span("\ufffc", markup=picture.run(self._tools.package, element.get("alt", ""))))

    def _length(self, written: str) -> float:
        """A length from CSS or an attribute, in points, or 0 if it is not given."""
        length = re.fullmatch(r"(\d*\.?\d+)\s*([a-z%]*)", written.strip())
        return float(length[1]) * {**_POINTS, "%": self._flow.width / 100}.get(length[2], 0.0) if length else 0.0

    def _block(self, element: Element, around: Setting) -> None:
        style = declared(element)
        before, after = (style.get(f"break-{side}", style.get(f"page-break-{side}")) for side in ("before", "after"))
        setting = self._setting_in(element, around)
        if before in ("page", "always"):
            self._break = _STARTS_SHEET
        if before == "avoid" or setting.style in ("Formula", "Signer"):
            self._flow.keep_last()
        if element.tag == "li":
            self._bullet = setting.items
        if SET_ASIDE in element.attrib or element.tag == "table":
            self._table(element, setting)
        elif element.tag == "hr":
            self._flow.paragraph("BodyText", "", properties=f"<w:pBdr>{border('bottom', 0.5, RULE)}</w:pBdr>")
        else:
            self.write(element, setting)
        if after == "avoid":
            self._flow.keep_last()
        elif after in ("page", "always"):
            self._break = _STARTS_SHEET

    def _setting_in(self, element: Element, around: Setting) -> Setting:
        named = [_CLASS_STYLES[name] for name in classes(element) if name in _CLASS_STYLES]
        side = declared(element).get("text-align", element.get("align", element.tag))
        setting = replace(
            around,
            style=named[0] if named else _TAG_STYLES.get(element.tag, around.style),
            side=_SIDES.get(side, around.side),
            keeps_lines=around.keeps_lines or element.tag == "pre",
        )
        if element.tag not in ("ul", "ol"):
            return setting
        numbered, first = element.tag == "ol", element.get("start", "")
        items = self._tools.lists.start(around.depth, numbered=numbered, first=int(first) if first.isdecimal() else 1)
        return replace(setting, style="ListNumber" if numbered else "ListBullet", depth=around.depth + 1, items=items)

    def _table(self, element: Element, setting: Setting) -> None:
        if self._break:
            self._flow.paragraph("TableEnd", "", properties=self._break)
            self._break = ""
        if SET_ASIDE in element.attrib:
            self._set_aside[int(element.attrib[SET_ASIDE])](self._flow)
            return

        def write_cell(flow: Flow, cell: Element, style: str, side: str) -> None:
            around = Setting(style, look_within(cell, setting.look), side=side)
            writer = ProseWriter(flow, self._tools, self._set_aside)
            writer.write(cell, writer._setting_in(cell, around))

        write_html_table(self._flow, element, write_cell)

    def _end_paragraph(self, setting: Setting) -> None:
        pieces, self._pending = collapsed(self._pending), []
        if not pieces:
            return
        spans, style = list(in_one_line(pieces)), setting.style
        runs = "".join(self._linked(link, list(group)) for link, group in groupby(spans, lambda span: span.link))
        extra = self._tallest + 13 * sum(span is BREAK for span in spans)
        if style == "Formula" and is_equation(pieces, (self._flow.width - 40) / 10 / self._flow.allowance**2):
            runs, extra = in_word(equation(pieces), elsewhere=runs), extra + 14
        elif style == "Signer":
            runs, extra = TAB + BREAK.markup + runs, extra + 13
        elif self._tallest and style in _TABLE_STYLES:
            # A table's lines are of one height, which would cut a picture off.
            style = "Picture"
        elif style in _LIST_STYLES and not self._bullet:
            # An item's second paragraph, which a reference document's style for lists would number.
            style = "BodyText"
        indent = f'<w:ind w:left="{twips(INDENT * setting.depth)}"/>' if setting.depth else ""
        properties = self._break + (self._bullet or indent) + aligned(setting.side)
        self._flow.paragraph(style, runs, "".join(span.text for span in spans), properties, extra=extra)
        self._break, self._bullet, self._tallest = "", "", 0.0

    def _linked(self, address: str, spans: Sequence[Span]) -> str:
        key = address.removeprefix(LINK_SCHEME)
        if key != address and self._tools.links.knows(key):
            return self._tools.links.reference("".join(span.text for span in spans), key, spans[0].look)
        if not re.fullmatch(r"(https?://|mailto:|tel:)[!-~]+", address):
            return "".join(span.markup or run(span.text, span.look) for span in spans)
        runs = "".join(span.markup or run(span.text, span.look._replace(style="Hyperlink")) for span in spans)
        id = self._tools.package.main.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        return f'<w:hyperlink r:id="{id}">{runs}</w:hyperlink>'


def _svg_file(element: Element) -> bytes:
    alone = Element(element.tag, {name: value for name, value in element.attrib.items() if "xmlns" not in name})
    alone.extend(element)
    return bytes(tostring(alone))
