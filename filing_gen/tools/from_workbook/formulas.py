"""Whether a formula is still the one that was built, after rows have moved and another program has spelt it."""

import re

from openpyxl.utils import column_index_from_string

from .edited import EditedWorkbook

_TOKEN = re.compile(
    r"""(?P<text>"(?:[^"]|"")*")
    |(?:(?P<sheet>'(?:[^']|'')+'|[\w.]+)!)?(?P<cells>\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?)(?![\w(.])
    |(?P<number>(?:\d+\.?\d*|\.\d+)(?:[Ee][+-]?\d+)?)
    |(?P<truth>TRUE|FALSE)\b(?:\(\))?
    |(?:_xlfn\.)?(?P<word>[\w.]+|[^\s@])""",
    re.VERBOSE,
)
_CELL = re.compile(r"([A-Z]+)\$?(\d+)")


def is_as_built(formula: str, built: str, sheet: str, workbook: EditedWorkbook) -> bool:
    """Whether a formula is still the one that was built.

    `sheet` is the present name of the sheet that the formula stands on.
    """
    if formula == built:
        return True
    was = workbook.sheets[sheet].built.name if sheet in workbook.sheets else sheet
    return _tokens(formula, sheet, workbook) == _tokens(built, was)


def _tokens(formula: str, sheet: str, workbook: EditedWorkbook | None = None) -> list[object]:
    """A formula's tokens. Given the edited workbook, each cell is named by where it was when built."""
    tokens: list[object] = []
    for token in _TOKEN.finditer(formula):
        if token["cells"]:
            name = token["sheet"].removeprefix("'").removesuffix("'").replace("''", "'") if token["sheet"] else sheet
            ends = [(int(row) - 1, column_index_from_string(at) - 1) for at, row in _CELL.findall(token["cells"])]
            tokens.append((name, ends[0], ends[-1]) if workbook is None else _as_built(name, ends, workbook))
        elif token["number"]:
            tokens.append(f"{float(token['number']):.13g}")
        else:
            tokens.append(token["text"] or (token["truth"] or token["word"]).upper())
    return tokens


def _as_built(name: str, ends: list[tuple[int, int]], workbook: EditedWorkbook) -> object:
    if (sheet := workbook.sheets.get(name)) is None:
        return None
    first, last = ((sheet.rows.get(row), sheet.columns.get(column)) for row, column in (ends[0], ends[-1]))
    return sheet.built.name, first, last
