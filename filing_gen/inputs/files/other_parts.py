"""What Calamine leaves out of an .xls, .xlsb or .ods file: the cells that hold errors, and the date system.

It gives an error as an empty cell, and an empty factor is 1, so a failed lookup would be rated without a word.
"""

import io
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
# The kinds of record, from Microsoft's [MS-XLS] and [MS-XLSB].
_XLS_START, _XLS_END, _XLS_SHEET, _XLS_1904, _XLS_FORMULA, _XLS_ERROR = 0x809, 0xA, 0x85, 0x22, 0x6, 0x205
_XLSB_ROW, _XLSB_ERRORS, _XLSB_PROPERTIES, _XLSB_SHEET = 0, (3, 11), 153, 156
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MOST_REPEATS = 1_048_576

Errors = dict[int, dict[int, str]]
"""A sheet's errors, by row and then by column, both counted from 0."""


@dataclass
class OtherParts:
    """The errors of each sheet, in the workbook's order, and whether its days are counted from 1904."""

    errors: list[Errors] = field(default_factory=list)
    from_1904: bool = False


def inspect_other(content: bytes) -> OtherParts:
    """What an .xls, .xlsb or .ods file has."""
    if content.startswith(OLD_EXCEL_MARK):
        return _xls(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return _ods(archive) if "content.xml" in archive.namelist() else _xlsb(archive)


def _xls(content: bytes) -> OtherParts:
    import olefile

    with olefile.OleFileIO(io.BytesIO(content)) as container:
        stream = container.openstream("Workbook" if container.exists("Workbook") else "Book").read()
    found = OtherParts()
    for kind, record in _xls_records(stream, 0):
        if kind == _XLS_1904:
            found.from_1904 = record[0] == 1
        elif kind == _XLS_SHEET:
            found.errors.append(_xls_errors(stream, int.from_bytes(record[:4], "little")))
    return found


def _xls_errors(stream: bytes, start: int) -> Errors:
    errors: Errors = {}
    for kind, record in _xls_records(stream, start):
        if kind == _XLS_ERROR and record[7]:
            code = record[6]
        elif kind == _XLS_FORMULA and record[6] == 2 and record[12:14] == b"\xff\xff":
            code = record[8]
        else:
            continue
        row, column = struct.unpack_from("<HH", record)
        errors.setdefault(row, {})[column] = _ERRORS.get(code, "#N/A")
    return errors


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the workbook's own part or of a sheet's, which may have charts within it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size
        if kind == _XLS_START:
            depth += 1
        elif kind == _XLS_END and (depth := depth - 1) <= 0:
            return


def _xlsb(archive: zipfile.ZipFile) -> OtherParts:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.bin.rels"))
    parts = {link.get("Id"): link.get("Target", "").removeprefix("/xl/") for link in links}
    found = OtherParts()
    for kind, record in _xlsb_records(archive.read("xl/workbook.bin")):
        if kind == _XLSB_PROPERTIES:
            found.from_1904 = bool(record[0] & 1)
        elif kind == _XLSB_SHEET:
            link = record[12 : 12 + 2 * int.from_bytes(record[8:12], "little")].decode("utf-16-le")
            found.errors.append(_xlsb_errors(archive.read(f"xl/{parts[link]}")) if link in parts else {})
    return found


def _xlsb_errors(sheet: bytes) -> Errors:
    errors: Errors = {}
    row = 0
    for kind, record in _xlsb_records(sheet):
        if kind == _XLSB_ROW:
            row = int.from_bytes(record[:4], "little")
        elif kind in _XLSB_ERRORS:
            errors.setdefault(row, {})[int.from_bytes(record[:4], "little")] = _ERRORS.get(record[8], "#N/A")
    return errors


def _xlsb_records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _seven_bits_a_byte(part, at)
        size, at = _seven_bits_a_byte(part, at)
        yield kind, part[at : at + size]
        at += size


def _seven_bits_a_byte(part: bytes, at: int) -> tuple[int, int]:
    """A number whose bytes each say whether another follows, and where it ends."""
    number, shift = 0, 0
    while part[at] > 127:
        number, shift, at = number + (part[at] - 128 << shift), shift + 7, at + 1
    return number + (part[at] << shift), at + 1


def _ods(archive: zipfile.ZipFile) -> OtherParts:
    found, errors, row = OtherParts(), Errors(), 0
    content = archive.read("content.xml")
    if b'"error"' not in content and b'date-value="1904' not in content:
        return found
    with io.BytesIO(content) as xml:
        for _, element in ElementTree.iterparse(xml):
            if element.tag == f"{_TABLE}null-date":
                found.from_1904 = element.get(f"{_TABLE}date-value", "").startswith("1904")
            elif element.tag == f"{_TABLE}table-row":
                rows = min(int(element.get(f"{_TABLE}number-rows-repeated", 1)), _MOST_REPEATS)
                if own := _ods_errors(element):
                    errors |= dict.fromkeys(range(row, row + rows), own)
                row += rows
                element.clear()
            elif element.tag == f"{_TABLE}table":
                found.errors.append(errors)
                errors, row = {}, 0
    return found


def _ods_errors(row: ElementTree.Element) -> dict[int, str]:
    errors, column = dict[int, str](), 0
    for cell in row:
        columns = min(int(cell.get(f"{_TABLE}number-columns-repeated", 1)), _MOST_REPEATS)
        if cell.get(_CALC_TYPE) == "error":
            errors |= dict.fromkeys(range(column, column + columns), "".join(cell.itertext()).strip())
        column += columns
    return errors
