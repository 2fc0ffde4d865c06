"""What a workbook says of itself, so that edits to it can be told from what was built.

A hidden sheet holds every cell as it was written. On each other sheet a hidden column numbers the rows and a hidden
row the columns, and these move with their cells when rows or columns are added.
"""

import base64
import binascii
import json
import zlib
from collections.abc import Iterable, Mapping
from typing import Any

from filing_gen.document import Identity

from .book import Book
from .placement import AS_BUILT, TITLE_ROWS

FORMAT_VERSION = 1
NUMBERING_ROW = TITLE_ROWS - 1
SHEET_MARK = "filing-gen sheet "
"""With the sheet's position after it, where the hidden row and the hidden column cross."""
CHUNK_MARK = "data:"
_CHUNK = 30_000
_MOST_BYTES = 200_000_000
_EXPLANATION = "The cells of this workbook as they were built, for filing-gen amend --from-workbook. Do not edit."


def write_as_built(book: Book, identity: Identity, visible: Mapping[str, int], names: Mapping[str, str]) -> None:
    """Writes the hidden record of the workbook, and numbers each sheet's rows and columns.

    `visible` counts each sheet's columns, without the hidden ones. `names` has what each Excel name refers to.
    """
    sheets = []
    for position, sheet in enumerate(book.sheets.values()):
        numbering = sheet.add_columns([9], hidden=True)
        for row in {cell[0] for cell in sheet.written}:
            sheet.cells.write_number(row, numbering, row + 1)
        for column in range(numbering):
            sheet.cells.write_number(NUMBERING_ROW, column, column + 1)
        sheet.cells.write_string(NUMBERING_ROW, numbering, f"{SHEET_MARK}{position}")
        sheet.set_height(NUMBERING_ROW, 0)
        # A cell is its row and column, then its text; or its figure's id, and its formula or else its number.
        cells = [cell if len(cell) == 3 else (cell[0], cell[1], cell[2], cell[4] or cell[3]) for cell in sheet.written]
        sheets.append({"name": sheet.name, "visible": visible[sheet.name], "cells": cells})
    filing = {key: getattr(identity, key) for key in ("state", "line", "filing_id", "fingerprint")}
    record = {"format": FORMAT_VERSION, "filing": filing, "names": names, "sheets": sheets}
    encoded = json.dumps(record, separators=(",", ":"), check_circular=False).encode()
    text = base64.b64encode(zlib.compress(encoded, 3)).decode()
    hidden = book.writer.add_worksheet(AS_BUILT)
    hidden.write_string(0, 0, _EXPLANATION)
    for row, start in enumerate(range(0, len(text), _CHUNK), 1):
        hidden.write_string(row, 0, CHUNK_MARK + text[start : start + _CHUNK])
    hidden.hide()


def read_as_built(cells: Iterable[object]) -> Any:
    """The record, from the cells of its sheet. Raises ValueError if it is damaged."""
    chunks = (cell.removeprefix(CHUNK_MARK) for cell in cells if isinstance(cell, str) and cell.startswith(CHUNK_MARK))
    try:
        return json.loads(zlib.decompressobj().decompress(base64.b64decode("".join(chunks)), _MOST_BYTES))
    except (zlib.error, binascii.Error, RecursionError) as error:
        raise ValueError(error) from None
