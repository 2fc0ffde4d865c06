"""Values written into a workbook's XML. Every part that holds no changed cell stays as it is, byte for byte."""

import io
import posixpath
from collections.abc import Collection, Mapping
from copy import deepcopy
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from lxml import etree
from openpyxl.utils import coordinate_to_tuple

from .workbook_cells import Address, Held

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_KEEP_SPACES = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}
_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")
_DATE_FORMAT = "14"


def with_values(
    content: bytes, entered: Mapping[Address, Held], results: Mapping[Address, Held], dates: Collection[Address]
) -> bytes:
    """The workbook with the values `entered`, and the new `results` of its formulas, of which None stores no value.

    The cells among `dates` are given a date's format.
    """
    with ZipFile(io.BytesIO(content)) as archive:
        parts = _Parts(archive)
        for sheet in parts.tree(parts.workbook).iterfind(f"{_MAIN}sheets/{_MAIN}sheet"):
            own = [at for at in (*entered, *results) if at.sheet == sheet.get("name")]
            cells = _Sheet(parts.tree(parts.related[sheet.get(_ID)])) if own else None
            for at in own:
                assert cells
                cell = cells.cell(at)
                _store(cell, entered[at] if at in entered else results[at], is_result=at not in entered)
                if at in dates:
                    _style_as_date(cell, parts.tree(parts.related["styles"]))
        _calculate_on_opening(parts.tree(parts.workbook))
        return parts.zipped()


class _Parts:
    """A workbook's parts. Those that are asked for as trees are written anew."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive, self._trees = archive, dict[str, Any]()
        self.workbook = self._relations("")["officeDocument"]
        self.related = self._relations(self.workbook)

    def _relations(self, part: str) -> dict[str, str]:
        """The parts that one points to, by id and by kind."""
        folder, name = posixpath.split(part)
        found = {}
        for relation in self._parse(posixpath.join(folder, "_rels", f"{name}.rels")):
            target = posixpath.normpath(posixpath.join(folder, relation.get("Target"))).lstrip("/")
            found[relation.get("Id")] = found[posixpath.basename(relation.get("Type"))] = target
        return found

    def _parse(self, name: str) -> Any:
        return etree.fromstring(self._archive.read(name), etree.XMLParser(resolve_entities=False))

    def tree(self, name: str) -> Any:
        if name not in self._trees:
            self._trees[name] = self._parse(name)
        return self._trees[name]

    def zipped(self) -> bytes:
        content = io.BytesIO()
        with ZipFile(content, "w") as packed:
            for part in self._archive.infolist():
                if part.filename in self._trees:
                    data = etree.tostring(self._trees[part.filename], encoding="UTF-8", standalone=True)
                else:
                    data = self._archive.read(part)
                packed.writestr(ZipInfo(part.filename, part.date_time), data, ZIP_DEFLATED)
        return content.getvalue()


class _Sheet:
    """A sheet's rows and cells, of which any that is absent is added in its place."""

    def __init__(self, root: Any) -> None:
        self._root, self._data = root, root.find(f"{_MAIN}sheetData")
        self._rows: dict[int, Any] = {}
        self._cells: dict[int, dict[int, Any]] = {}
        number = 0
        # A row or a cell need not say where it is, if it follows the one before.
        for row in self._data.iterfind(f"{_MAIN}row"):
            number, column = int(row.get("r", number + 1)), 0
            self._rows[number], self._cells[number] = row, {}
            row.set("r", str(number))
            for cell in row.iterfind(f"{_MAIN}c"):
                column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
                cell.set("r", Address("", number, column).cell)
                self._cells[number][column] = cell

    def cell(self, at: Address) -> Any:
        if at.row not in self._rows:
            self._rows[at.row], self._cells[at.row] = etree.Element(f"{_MAIN}row", r=str(at.row)), {}
            self._data.insert(sum(number < at.row for number in self._rows), self._rows[at.row])
        row, cells = self._rows[at.row], self._cells[at.row]
        if at.column not in cells:
            cells[at.column] = etree.Element(f"{_MAIN}c", r=at.cell, s=self._style(row, at.column))
            row.insert(sum(column < at.column for column in cells), cells[at.column])
            row.attrib.pop("spans", None)
            self._widen(at)
        return cells[at.column]

    def _style(self, row: Any, column: int) -> str:
        if row.get("customFormat") in ("1", "true"):
            return str(row.get("s", "0"))
        columns = self._root.iterfind(f"{_MAIN}cols/{_MAIN}col")
        return next(
            (own.get("style", "0") for own in columns if int(own.get("min")) <= column <= int(own.get("max"))), "0"
        )

    def _widen(self, at: Address) -> None:
        """Some programs read no cell outside the extent that a sheet states."""
        if (extent := self._root.find(f"{_MAIN}dimension")) is not None:
            row, column = coordinate_to_tuple(extent.get("ref").rpartition(":")[2])
            extent.set("ref", f"A1:{Address('', max(row, at.row), max(column, at.column)).cell}")


def _store(cell: Any, value: Held, *, is_result: bool) -> None:
    for old in [*cell.findall(f"{_MAIN}v"), *cell.findall(f"{_MAIN}is")]:
        cell.remove(old)
    cell.attrib.pop("t", None)
    if value is None:
        return
    if isinstance(value, str) and not is_result:
        cell.set("t", "inlineStr")
        etree.SubElement(etree.SubElement(cell, f"{_MAIN}is"), f"{_MAIN}t", _KEEP_SPACES).text = value
        return
    if isinstance(value, str | bool):
        cell.set("t", "b" if isinstance(value, bool) else "str")
    etree.SubElement(cell, f"{_MAIN}v").text = value if isinstance(value, str) else f"{float(value):.15g}"


def _style_as_date(cell: Any, styles: Any) -> None:
    formats = styles.find(f"{_MAIN}cellXfs")
    style = deepcopy(formats[int(cell.get("s", "0"))])
    style.attrib.update({"numFmtId": _DATE_FORMAT, "applyNumberFormat": "1"})
    cell.set("s", str(len(formats)))
    formats.append(style)
    formats.set("count", str(len(formats)))


def _calculate_on_opening(workbook: Any) -> None:
    settings = workbook.find(f"{_MAIN}calcPr")
    if settings is None:
        settings = etree.Element(f"{_MAIN}calcPr")
        [part for part in workbook if part.tag in [_MAIN + tag for tag in _BEFORE_CALCULATION]][-1].addnext(settings)
    settings.set("fullCalcOnLoad", "1")
