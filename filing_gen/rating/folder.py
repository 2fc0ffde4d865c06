"""The tables in a manual's folders: each a file of its own, or a sheet of a workbook."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

from filing_gen.figures import slug
from filing_gen.figures.names import capitalized
from filing_gen.inputs import InputError, size_limits
from filing_gen.inputs.files.grid import Grid
from filing_gen.inputs.files.other_workbooks import ValuesWorkbook
from filing_gen.inputs.files.sheets import open_sheet
from filing_gen.inputs.files.workbook_file import Workbook, open_workbook
from filing_gen.inputs.settings.layers import file_name
from filing_gen.inputs.tables.places import TablePlace
from filing_gen.inputs.tables.table_files import TableFiles

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")

INITIALS = ("bi", "pd", "um", "pip", "uim", "umbi", "umpd", "otc", "aop", "csl")
"""The coverages that are known by their initials."""


class ManualFolders:
    """A manual's tables by name. A later edition's table replaces an earlier one's whole.

    A workbook is one table if the manual uses its name, among those `wanted`. Otherwise each of its sheets is a table.
    """

    def __init__(self, folders: Sequence[Path], wanted: Collection[str]) -> None:
        self._workbooks: dict[Path, Workbook | ValuesWorkbook] = {}
        self.places: dict[str, list[TablePlace]] = {}
        for folder in folders:
            here: dict[str, list[TablePlace]] = {}
            for name, places in TableFiles([folder]).places.items():
                for place in places:
                    is_several = not place.sheet and place.path.suffix.lower() in _WORKBOOKS and name not in wanted
                    for own in self._sheets_of(place.path) if is_several else [place]:
                        here.setdefault(slug(own.sheet) or name, []).append(own)
            self.places |= here

    def grid(self, name: str) -> Grid:
        """A table's cells. One that its folder has twice is refused."""
        place, *others = self.places[name]
        if others:
            text = f"the table '{name}' is also in {others[0]}. Keep only the one that you mean"
            raise InputError(text, code="repeated-table", source=place.source)
        if place.sheet:
            return self._workbook(place.path).grid(place.sheet)
        with open_sheet(place.path, str(place)) as sheet:
            return sheet.grid()

    def title(self, name: str) -> str:
        """A table's name as a title. It keeps any acronym of its sheet or file, as "ZIP codes" does."""
        place = self.places[name][0]
        written = place.sheet or place.path.stem
        acronyms = {} if written.isupper() else {own.lower(): own for own in re.findall(r"[A-Z]{2,}", written)}
        acronyms |= {own: own.upper() for own in INITIALS}
        return capitalized(" ".join(acronyms.get(word, word) for word in name.split("_")))

    def _sheets_of(self, path: Path) -> list[TablePlace]:
        try:
            sheets = self._workbook(path).sheets
        except InputError as error:
            if error.findings[0].code != "too-large":
                raise
            sheets = []  # A book of policies that is kept beside the manual.
        return [TablePlace(path, sheet) for sheet in sheets] or [TablePlace(path)]

    def _workbook(self, path: Path) -> Workbook | ValuesWorkbook:
        if path not in self._workbooks:
            name = file_name(path)
            self._workbooks[path] = open_workbook(size_limits.read_bytes(path, name, size_limits.TABLE_BYTES), name)
        return self._workbooks[path]
