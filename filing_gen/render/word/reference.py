"""The styles and stationery of a user's reference document, over ours. Its text and its properties are not taken."""

import io
import re
import zipfile
import zlib
from copy import deepcopy
from pathlib import Path
from typing import Any

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.exceptions import OpcError
from docx.opc.oxml import serialize_part_xml
from docx.opc.package import OpcPackage
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from filing_gen.figures import FilingError, Source
from filing_gen.inputs import size_limits

from .fonts import font_table
from .markup import NAMESPACES
from .own_files import FOLDER
from .package import Package
from .styles import DEFAULTS, DEFINITIONS, FONT, RUNNING
from .theme import THEME

_MOST_BYTES = 20 * size_limits.MEGABYTE
_MAIN_TYPES = ("document.main+xml", "template.main+xml")
_UNREADABLE = (
    OpcError,
    zipfile.BadZipFile,
    zlib.error,
    KeyError,
    ValueError,
    SyntaxError,
    RuntimeError,
    AssertionError,
)
_PICTURES = (qn("w:drawing"), qn("w:pict"), qn("w:object"))
# Arial's digits are 12% wider than ours, and Verdana's 28%.
_OTHER_FONT, _WIDE_FONT = 1.13, 1.29
_WIDE = re.compile("verdana|dejavu|lucida|bookman|georgia|courier|mono|montserrat", re.IGNORECASE)
_BESIDE = {"header": "top", "footer": "bottom"}
_EMUS_A_TWIP, _LINE = 635, 300
_ID, _VALUE = qn("w:styleId"), qn("w:val")


class ReferenceDocument:
    """The styles and stationery that a Word file starts from. Without a path it has our styles alone.

    `style_ids` maps our ids to the document's where they differ, as they do in a Word of another language.
    `margins` are those of its first section, in twips.
    """

    def __init__(self, path: Path | None) -> None:
        self.margins: dict[str, int] = {}
        self._related: dict[str, Part] = {}
        self._stationery: dict[tuple[str, str], tuple[Part, Any]] = {}
        self._styles: Any = parse_xml(f"<w:styles {nsdecls('w')}>{DEFAULTS}</w:styles>")
        if path:
            self._read(path)
        self.style_ids = self._add_our_styles()
        self.font = self._body_font()

    @property
    def allowance(self) -> float:
        """How many times as wide as ours its text may be."""
        if self.font == FONT:
            return 1.0
        return _WIDE_FONT if _WIDE.search(self.font) else _OTHER_FONT

    @property
    def has_letterhead(self) -> bool:
        """Whether the letter's first sheet has a header of the user's."""
        return ("header", "first") in self._stationery

    def furnish(self, package: Package, lists: tuple[str, str]) -> None:
        """Add the styles and what they rest on. `lists` are our kinds of list, and the lists of those kinds."""
        styles = package.part("styles.xml", CONTENT_TYPE.WML_STYLES, serialize_part_xml(self._styles))
        parts = {RELATIONSHIP_TYPE.STYLES: styles, RELATIONSHIP_TYPE.NUMBERING: self._numbering(package, *lists)}
        if theme := self._related.get(RELATIONSHIP_TYPE.THEME):
            parts[RELATIONSHIP_TYPE.THEME] = package.adopt(theme, "theme/theme1.xml")
        else:
            parts[RELATIONSHIP_TYPE.THEME] = package.part("theme/theme1.xml", CONTENT_TYPE.OFC_THEME, THEME)
        if any(fonts.get(qn("w:ascii")) == FONT for fonts in self._styles.iter(qn("w:rFonts"))):
            parts[RELATIONSHIP_TYPE.FONT_TABLE] = font_table(package)
        elif fonts := self._related.get(RELATIONSHIP_TYPE.FONT_TABLE):
            parts[RELATIONSHIP_TYPE.FONT_TABLE] = package.adopt(fonts, "fontTable.xml")
        for kind, part in parts.items():
            package.main.relate_to(part, kind)

    def stationery(self, package: Package, edge: str, sheet: str, ours: str) -> Part | None:
        """Its "header" or "footer" for the "first" sheet or the "default" one, with our paragraphs after its own."""
        if (edge, sheet) not in self._stationery:
            return None
        source, element = self._stationery[edge, sheet]
        element = deepcopy(element)
        element.extend(parse_xml(f"<w:hdr {NAMESPACES}>{package.restyled(ours)}</w:hdr>"))
        # It is copied for many sections, and no two pictures or paragraphs may have one id.
        for paragraph in element.iter(qn("w:p")):
            paragraph.attrib.clear()
        for picture in element.iter(qn("wp:docPr")):
            picture.set("id", str(package.new_id()))
        return package.adopt(source, f"{edge}#.xml", serialize_part_xml(element))

    def depth(self, edge: str) -> int:
        """About how far into a sheet its default "header" or "footer" reaches, in twips. 0 if it has none."""
        if (edge, "default") not in self._stationery:
            return 0
        _, element = self._stationery[edge, "default"]
        pictures = [int(line.find(qn("wp:extent")).get("cy")) // _EMUS_A_TWIP for line in element.iter(qn("wp:inline"))]
        content = len(list(element.iter(qn("w:p"), qn("w:br")))) * _LINE + max(pictures, default=0)
        # A picture that floats is cleared by the margin alone.
        floats = bool(list(element.iter(qn("wp:anchor"), qn("w:pict"))))
        cleared = self.margins.get(_BESIDE[edge], 0) - _LINE if floats else 0
        return max(self.margins.get(edge, 0) + content, cleared)

    def _read(self, path: Path) -> None:
        name = f"{path.parent.parent.name}/{FOLDER}/{path.name}"
        content = io.BytesIO(size_limits.read_bytes(path, name, _MOST_BYTES))
        try:
            with zipfile.ZipFile(content) as archive:
                if sum(member.file_size for member in archive.infolist()) > size_limits.UNZIPPED_BYTES:
                    raise FilingError(
                        f"{name} is too large once unpacked. Save a copy without its text.",
                        code="too-large",
                        about=Source(name),
                    )
            main = OpcPackage.open(content).main_document_part
            if not main.content_type.endswith(_MAIN_TYPES):
                raise ValueError(main.content_type)
            self._related = {link.reltype: link.target_part for link in main.rels.values() if not link.is_external}
            self._styles = parse_xml(self._related[RELATIONSHIP_TYPE.STYLES].blob)
            for section in list(parse_xml(main.blob).iter(qn("w:sectPr")))[:1]:
                self._read_section(section, main)
        except _UNREADABLE:
            raise FilingError(
                f"{name} is not readable as a Word document. Save it from Word as .docx, without a password.",
                code="unreadable-file",
                about=Source(name),
            ) from None

    def _read_section(self, section: Any, main: Part) -> None:
        title_page = section.find(qn("w:titlePg"))
        first_differs = title_page is not None and title_page.get(_VALUE) not in ("0", "false", "off")
        for edge in ("header", "footer"):
            keys = {use.get(qn("w:type")): use.get(qn("r:id")) for use in section.iterfind(qn(f"w:{edge}Reference"))}
            for sheet, kind in (("first", "first" if first_differs else "default"), ("default", "default")):
                part = main.related_parts[keys[kind]] if kind in keys else None
                if part and (element := self._users_own(part)) is not None:
                    self._stationery[edge, sheet] = part, element
        margins = section.find(qn("w:pgMar"))
        if self._stationery and margins is not None:
            sides = ("top", "right", "bottom", "left", "header", "footer")
            self.margins = {side: abs(int(float(margins.get(qn(f"w:{side}"), 720)))) for side in sides}

    def _users_own(self, part: Part) -> Any:
        """The user's own part of a header or footer, or None if that is blank.

        A file that we wrote may be the reference, and its running heads name another filing.
        """
        ours = {style.get(_ID) for style in self._styles.iterfind(qn("w:style")) if _name(style).title() in RUNNING}
        element: Any = parse_xml(part.blob)
        for mark in list(element.iter(qn("w:bookmarkStart"), qn("w:bookmarkEnd"))):
            mark.getparent().remove(mark)
        for paragraph in element.findall(qn("w:p")):
            if ours & {style.get(_VALUE) for style in paragraph.iter(qn("w:pStyle"))}:
                paragraph[1:] = [child for child in paragraph[1:] if list(child.iter(*_PICTURES))]
                if len(paragraph) == 1:
                    element.remove(paragraph)
        has_text = any((text.text or "").strip() for text in element.iter(qn("w:t")))
        return element if has_text or list(element.iter(*_PICTURES)) else None

    def _body_font(self) -> str:
        normal = (style for style in self._styles.iterfind(qn("w:style")) if _name(style) == "normal")
        for holder in (*normal, *self._styles.iterfind(qn("w:docDefaults"))):
            for fonts in holder.iter(qn("w:rFonts")):
                if fonts.get(qn("w:asciiTheme")) and (theme := self._related.get(RELATIONSHIP_TYPE.THEME)):
                    face = parse_xml(theme.blob).find(f".//{qn('a:minorFont')}/{qn('a:latin')}")
                    return "" if face is None else str(face.get("typeface"))
                if name := fonts.get(qn("w:ascii")):
                    return str(name)
        return ""

    def _add_our_styles(self) -> dict[str, str]:
        theirs = {_name(style): style.get(_ID) for style in self._styles.iterfind(qn("w:style"))}
        ours: Any = parse_xml(f"<w:styles {nsdecls('w')}>{''.join(DEFINITIONS.values())}</w:styles>")
        ids = {}
        for style in ours:
            id = style.get(_ID)
            ids[id] = theirs.get(_name(style), f"Filing{id}" if id in theirs.values() else id)
        for style in [style for style in ours if _name(style) not in theirs]:
            style.set(_ID, ids[style.get(_ID)])
            for use in style.iter(qn("w:basedOn"), qn("w:next")):
                use.set(_VALUE, ids[use.get(_VALUE)])
            self._styles.append(style)
        return {id: other for id, other in ids.items() if id != other}

    def _numbering(self, package: Package, kinds: str, lists: str) -> Part:
        """The part that defines lists: ours, and the document's, since its styles may be numbered.

        The schema has every kind before every list.
        """
        ours: Any = parse_xml(f"<w:numbering {nsdecls('w')}>{kinds}{lists}</w:numbering>")
        theirs = self._related.get(RELATIONSHIP_TYPE.NUMBERING)
        if not theirs:
            return package.part("numbering.xml", CONTENT_TYPE.WML_NUMBERING, serialize_part_xml(ours))
        merged: Any = parse_xml(theirs.blob)
        order = [qn(f"w:{tag}") for tag in ("numPicBullet", "abstractNum", "num")]
        merged[:] = [child for tag in order for source in (merged, ours) for child in source.findall(tag)]
        return package.adopt(theirs, "numbering.xml", serialize_part_xml(merged))

    @property
    def first_list_id(self) -> int:
        """The first id above those of the document's own lists."""
        theirs = self._related.get(RELATIONSHIP_TYPE.NUMBERING)
        used = re.findall(rb'(?:abstractNumId|numId)="(\d+)"', theirs.blob if theirs else b"")
        return max(map(int, used), default=0) + 1


def _name(style: Any) -> str:
    name = style.find(qn("w:name"))
    return "" if name is None else str(name.get(_VALUE, "")).lower()
