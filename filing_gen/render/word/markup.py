"""Runs, paragraphs and fields as WordprocessingML. Word refuses properties that are out of the schema's order.

The body is written as text, since a tree with a node for each of a manual's cells takes several times as long.
"""

import re
from collections.abc import Iterable
from functools import cache
from html import escape
from typing import NamedTuple

from docx.oxml.ns import nsdecls

NAMESPACES = (
    f"{nsdecls('w', 'r', 'm', 'wp', 'a', 'pic', 'c')} "
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
TAB = "<w:r><w:tab/></w:r>"
LINE_BREAK = "<w:r><w:br/></w:r>"
KEEP_NEXT = "<w:keepNext/>"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Word sets an exponent at two thirds of this, which is the 8 pt that no type is under.
_SCRIPT_SIZE = '<w:sz w:val="24"/>'


class Look(NamedTuple):
    """What sets a run apart from its paragraph. `script` is "superscript" or "subscript"."""

    bold: bool = False
    italic: bool = False
    struck: bool = False
    underlined: bool = False
    color: str = ""
    script: str = ""
    style: str = ""


PLAIN = Look()


def twips(points: float) -> int:
    """The points in Word's unit, which is a twentieth of a point."""
    return round(points * 20)


def escaped(text: str) -> str:
    """The text made safe for XML, without the control characters that would make the file unreadable."""
    return escape(_NOT_IN_XML.sub(" ", text))


@cache
def run_properties(look: Look) -> str:
    """The properties that give a run its look. Plain text has none."""
    properties = "".join(
        [
            f'<w:rStyle w:val="{look.style}"/>' if look.style else "",
            "<w:b/>" if look.bold else "",
            "<w:i/>" if look.italic else "",
            "<w:strike/>" if look.struck else "",
            f'<w:color w:val="{look.color}"/>' if look.color else "",
            _SCRIPT_SIZE if look.script else "",
            '<w:u w:val="single"/>' if look.underlined else "",
            f'<w:vertAlign w:val="{look.script}"/>' if look.script else "",
        ]
    )
    return f"<w:rPr>{properties}</w:rPr>" if properties else ""


def run(text: str, look: Look = PLAIN, tag: str = "t") -> str:
    """Text of one look. Deleted text and a field's code have other tags."""
    space = ' xml:space="preserve"' if " " in text else ""
    return f"<w:r>{run_properties(look)}<w:{tag}{space}>{escaped(text)}</w:{tag}></w:r>" if text else ""


def paragraph(style: str, runs: str = "", properties: str = "", *, keep: bool = False) -> str:
    """A paragraph of these runs. With `keep` it stays on the sheet of what follows."""
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{KEEP_NEXT if keep else ""}{properties}</w:pPr>{runs}</w:p>'


def aligned(side: str) -> str:
    """A paragraph's property: left, center, right, or nothing to leave it to the style."""
    return f'<w:jc w:val="{side}"/>' if side else ""


def border(side: str, points: float, color: str, space: int = 0) -> str:
    """A rule on one side of a paragraph, a cell or a table."""
    return f'<w:{side} w:val="single" w:sz="{round(points * 8)}" w:space="{space}" w:color="{color}"/>'


def field_start(code: str, look: Look = PLAIN) -> str:
    """What comes before a field's result."""
    return _field_mark("begin", look) + run(f" {code} ", look, "instrText") + _field_mark("separate", look)


def field_end(look: Look = PLAIN) -> str:
    """What comes after a field's result."""
    return _field_mark("end", look)


def field(code: str, result: str, look: Look = PLAIN) -> str:
    """A field, such as a page number. `result` stands until it is updated."""
    return field_start(code, look) + run(result, look) + field_end(look)


def _field_mark(kind: str, look: Look) -> str:
    return f'<w:r>{run_properties(look)}<w:fldChar w:fldCharType="{kind}"/></w:r>'


def in_word(markup: str, *, elsewhere: str = "") -> str:
    """Markup for programs that set Word's equations, as Word does. LibreOffice reads the other."""
    return (
        f'<mc:AlternateContent><mc:Choice Requires="m">{markup}</mc:Choice>'
        f"<mc:Fallback>{elsewhere}</mc:Fallback></mc:AlternateContent>"
    )


def grid(style: str, widths: Iterable[float], rows: Iterable[str], properties: str = "") -> str:
    """A table of columns of these widths. `properties` are those that follow its layout."""
    columns = [twips(width) for width in widths]
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(columns)}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/>{properties}'
        '<w:tblLook w:val="0420" w:firstRow="1" w:lastRow="0" w:firstColumn="0" w:lastColumn="0" w:noHBand="0" '
        'w:noVBand="1"/></w:tblPr><w:tblGrid>'
        + "".join(f'<w:gridCol w:w="{width}"/>' for width in columns)
        + f"</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def grid_row(cells: Iterable[str], *, repeats: bool = False, may_split: bool = False) -> str:
    """A table's row. One that `repeats` stands at the top of each sheet of its table."""
    properties = "" if may_split else "<w:cantSplit/>"
    if repeats:
        properties += "<w:tblHeader/>"
    return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def grid_cell(width: float, content: str, span: int = 1, properties: str = "") -> str:
    """A table's cell. `content` must end with a paragraph."""
    spanning = f'<w:gridSpan w:val="{span}"/>' if span > 1 else ""
    return f'<w:tc><w:tcPr><w:tcW w:w="{twips(width)}" w:type="dxa"/>{spanning}{properties}</w:tcPr>{content}</w:tc>'
