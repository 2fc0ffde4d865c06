"""A look through the XML of an .xlsx file for what decides how it must be read, without reading its cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree import ElementTree

from filing_gen.figures import Source
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError

from .workbook_cells import bears_on_meaning

_FORMULA = (b"<f>", b"<f ", b"<f/>")
_PREFIXED_FORMULA = (b":f>", b":f ", b":f/>")
_WITHOUT_VALUE = (re.compile(rb"</f>(?!<v>[^<])"), re.compile(rb"<f( [^>]*)?/>(?!<v>[^<])"))
# Programs that write formulas without calculating them store a zero, and ask Excel to calculate on opening.
_NOT_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')
_STRICT = b"//purl.oclc.org/ooxml/spreadsheetml/main"
_FROM_1904 = re.compile(rb'date1904="(1|true)"')


@dataclass
class XlsxParts:
    """What an .xlsx file has besides plain values."""

    has_errors: bool = False
    has_formulas: bool = False
    may_lack_values: bool = False
    never_calculated: bool = False
    has_meaningful_formats: bool = False
    from_1904: bool = False

    @property
    def has_doubtful_formulas(self) -> bool:
        """Whether some formula may have no true value stored with it."""
        return self.has_formulas and (self.may_lack_values or self.never_calculated)

    @property
    def has_only_values(self) -> bool:
        """Whether the cells' values are all that there is to read."""
        return not (self.has_errors or self.has_doubtful_formulas or self.has_meaningful_formats)


def inspect_xlsx(content: bytes, file: str) -> XlsxParts:
    """What the file has. One that defines XML entities is refused."""
    found = XlsxParts()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in archive.namelist():
            if name.endswith((".xml", ".rels")):
                for xml in _pieces(archive, name):
                    if b"<!DOCTYPE" in xml:
                        raise InputError(
                            "found XML entity definitions, which no spreadsheet writes",
                            code="unreadable-file",
                            source=Source(file),
                        )
                    if name == "xl/workbook.xml" and _STRICT in xml:
                        raise InputError(
                            "it was saved as a Strict Open XML Spreadsheet, which is not read. "
                            "In Excel, save it again with the type Excel Workbook (.xlsx)",
                            code="strict-workbook",
                            source=Source(file),
                        )
                    _note(xml, found)
            if name.endswith("styles.xml"):
                found.has_meaningful_formats |= any(map(bears_on_meaning, _number_formats(archive.read(name))))
    return found


def _pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A part in pieces, none of which ends within a row."""
    held = b""
    with archive.open(name) as part:
        while more := part.read(max(size_limits.MEGABYTE, len(held))):
            rows, end, held = (held + more.replace(b"\0", b"")).rpartition(b"row>")
            yield rows + end
    yield held


def _note(xml: bytes, found: XlsxParts) -> None:
    found.has_errors |= b't="e"' in xml or b"t='e'" in xml
    if any(tag in xml for tag in _FORMULA):
        found.has_formulas = True
        found.may_lack_values |= any(pattern.search(xml) for pattern in _WITHOUT_VALUE)
    # A chart's references are c:f, and are no cell's formula.
    if b"row>" in xml and any(tag in xml for tag in _PREFIXED_FORMULA):
        found.has_formulas = found.may_lack_values = True
    found.never_calculated |= bool(_NOT_CALCULATED.search(xml))
    found.from_1904 |= bool(_FROM_1904.search(xml))


def _number_formats(styles: bytes) -> Iterator[str]:
    """The number formats that some cell may have."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    root = ElementTree.fromstring(styles)
    codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
    codes |= {own.get("numFmtId", ""): own.get("formatCode", "") for own in root.iterfind("{*}numFmts/{*}numFmt")}
    return (codes.get(style.get("numFmtId", ""), "") for style in root.iterfind("{*}cellXfs/{*}xf"))
