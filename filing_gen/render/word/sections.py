"""Word's sections: each one's paper, margins, and running heads and feet."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple
from xml.etree.ElementTree import Element

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE

from filing_gen.document import Identity
from filing_gen.render.layout.metrics import ems
from filing_gen.render.prose.environment import Templates

from .markup import NAMESPACES, TAB, Look, field, paragraph, run, twips
from .package import Package
from .prose import parse_body
from .reference import ReferenceDocument
from .spans import classes, is_seen
from .styles import tab_stop

# Letter paper and the PDF's margins, in twips.
_SHORT, _LONG = twips(612), twips(792)
_MARGINS = {"top": 68, "right": 54, "bottom": 60, "left": 54, "header": 38, "footer": 24}
_DRAFT_LINE = twips(12)
_HEAD_SIZE = 8.0
_EDGES = {
    "header": ("hdr", CONTENT_TYPE.WML_HEADER, RELATIONSHIP_TYPE.HEADER),
    "footer": ("ftr", CONTENT_TYPE.WML_FOOTER, RELATIONSHIP_TYPE.FOOTER),
}


class Sheets(NamedTuple):
    """What the sheets of one of Word's sections have in common.

    `label` heads the first. The others say what is `continued`, or repeat the label if that is not known.
    """

    label: str = ""
    continued: str = ""
    landscape: bool = False
    is_letter: bool = False
    edition: str = ""
    is_tracked: bool = False


class Sections:
    """The paper, heads and feet of a document's sections.

    The words at the left are those of the PDF's template. They follow any that the reference document has.
    """

    def __init__(
        self, identity: Identity, templates: Templates, package: Package, reference: ReferenceDocument
    ) -> None:
        self._package, self._reference = package, reference
        self._parts: dict[tuple[str, str], str] = {}
        self._lines: dict[str, list[str]] = {"draft": [], "top": [], "bottom": []}
        page = parse_body(templates.render("layout/running_heads.html", identity=identity))
        frame = next((element for element in page.iter() if "frame" in classes(element)), page)
        for element in filter(is_seen, frame):
            place = next((name for name in self._lines if name in classes(element)), "bottom")
            lines = (" ".join(line.split()) for line in "".join(_words(element)).split("\0"))
            self._lines[place] += filter(None, lines)

    def text_area(self, *, landscape: bool, is_letter: bool) -> tuple[float, float]:
        """The width and height within a sheet's margins, in points."""
        (width, height), margins = _paper(landscape), self._margins(is_letter)
        return (width - margins["left"] - margins["right"]) / 20, (height - margins["top"] - margins["bottom"]) / 20

    def properties(self, sheets: Sheets) -> str:
        """The properties of a section that starts a sheet."""
        uses = "".join(
            f'<w:{edge}Reference w:type="{sheet}" r:id="{self._part(edge, sheet, sheets)}"/>'
            for edge in _EDGES
            for sheet in ("default", "first")
        )
        width, height = _paper(sheets.landscape)
        turned = ' w:orient="landscape"' if sheets.landscape else ""
        margins = " ".join(f'w:{side}="{size}"' for side, size in self._margins(sheets.is_letter).items())
        return (
            f'<w:sectPr>{uses}<w:type w:val="nextPage"/><w:pgSz w:w="{width}" w:h="{height}"{turned}/>'
            f'<w:pgMar {margins} w:gutter="0"/><w:titlePg/></w:sectPr>'
        )

    def _margins(self, is_letter: bool) -> dict[str, int]:
        """The margins, in twips. Outside a letter the sides are ours, since the tables need the width."""
        theirs = self._reference.margins
        if is_letter and theirs:
            return theirs
        margins = {side: twips(points) for side, points in _MARGINS.items()}
        if self._lines["draft"]:
            margins["header"] -= _DRAFT_LINE
        for edge, side in (("header", "top"), ("footer", "bottom")):
            if depth := self._reference.depth(edge):
                margins |= {side: depth + margins[side] - margins[edge], edge: theirs.get(edge, 0)}
        return margins

    def _part(self, edge: str, sheet: str, sheets: Sheets) -> str:
        """The id of a head's or foot's part. Sections with the same one share it."""
        package, (tag, content_type, relation) = self._package, _EDGES[edge]
        width, _ = self.text_area(landscape=sheets.landscape, is_letter=sheets.is_letter)
        stationery = sheet if sheets.is_letter else "default"
        if edge == "header":
            ours = "".join(paragraph("DraftMark", run(line)) for line in self._lines["draft"])
            if stationery == "default" or not self._reference.has_letterhead:
                if sheet == "first" or not sheets.continued:
                    label = self._fitted(sheets.label, "", width)
                else:
                    label = self._fitted(sheets.continued, ", continued", width)
                ours += _lines("RunningHead", self._lines["top"], [run(label)], width)
        else:
            edition = run(sheets.edition, Look(bold=True))
            # Rejecting the changes must not leave the current loss costs under the new edition.
            edition = package.tracked("ins", edition) if sheets.is_tracked else edition
            page = run("Page ") + field("PAGE", "1") + run(" of ") + field("NUMPAGES", "1")
            ours = _lines("RunningFoot", self._lines["bottom"], [page, edition], width)
        if (stationery, ours) not in self._parts:
            part = self._reference.stationery(package, edge, stationery, ours) or package.part(
                f"{edge}#.xml", content_type, f"<w:{tag} {NAMESPACES}>{ours}</w:{tag}>"
            )
            self._parts[stationery, ours] = package.main.relate_to(part, relation)
        return self._parts[stationery, ours]

    def _fitted(self, name: str, ending: str, width: float) -> str:
        """A running head's label, with the name cut short where it would run into the words at the left."""
        room = width / _HEAD_SIZE * 0.88 - ems("".join(self._lines["top"][:1]))
        while " " in name and ems(name + ending) > room:
            name = name.rpartition(" ")[0].rstrip(",:;") + "…"
        return name + ending


def _paper(landscape: bool) -> tuple[int, int]:
    return (_LONG, _SHORT) if landscape else (_SHORT, _LONG)


def _lines(style: str, lefts: list[str], rights: list[str], width: float) -> str:
    return "".join(
        paragraph(style, run(left) + (TAB + right if right else ""), tab_stop(width))
        for left, right in zip_longest(lefts, rights, fillvalue="")
    )


def _words(element: Element) -> Iterator[str]:
    """An element's visible text, with a NUL where a line ends."""
    if element.tag in ("br", "p", "div"):
        yield "\0"
    yield element.text or ""
    for child in element:
        if is_seen(child):
            yield from _words(child)
        yield child.tail or ""
