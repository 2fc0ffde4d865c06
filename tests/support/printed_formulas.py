"""Works a page's printed formulas as a reader would, from the numbers that its tables print."""

import math
import re
from dataclasses import dataclass

from filing_gen.document import cell_figures, cell_text
from filing_gen.figures import round_decimal

NUMBER = r"\((\d+[a-z]?)\)"
EQUATION = re.compile(rf"{NUMBER} = (.+?)(?:, (?!at most|at least|else)|\. |\.$)")
_SPELLINGS = [
    (r", (or as given|or selected|rounded)$", ""),
    (r"\((\d+)\) × … × \((\d+)\)", lambda m: " × ".join(f"({n})" for n in range(int(m[1]), int(m[2]) + 1))),
    (r"(?i)sum of \((\d+)\) to \((\d+)\)", lambda m: " + ".join(f"({n})" for n in range(int(m[1]), int(m[2]) + 1))),
    (r"(?i)sum of \((\d+)\) × \((\d+)\)", r"down['\1', '\2']"),
    (r"(?i)sum of \((\d+)\)", r"down['\1']"),
    (rf"(?:total|statewide|average|overall) {NUMBER}", r"total['\1']"),
    (NUMBER, r"cell['\1']"),
    (r"(?<=\d),(?=\d{3})|\$", ""),
    (r"\d+\.\d+(?![\d%])", r"about['\g<0>']"),
    (r"([\d.]+)%", r"[\1/100]"),
    (r"^(.+), at least ([^,]+)", r"max[\1; \2]"),
    (r"^(.+), at most ([^,]+)$", r"min[\1; \2]"),
    (r", else", " else"),
]
_SIGNS = str.maketrans({"[": "(", "]": ")", "×": "*", "÷": "/", "−": "-", "^": "**", "√": "sqrt", ";": ","})
_WORDS = {"about", "down", "total", "cell", "max", "min", "sqrt", "if", "else"}


@dataclass
class Worked:
    """A printed formula in one row, what it gives, and how far the rounding of its terms could move that."""

    where: str
    formula: str
    printed: float
    result: float
    slack: float

    @property
    def agrees(self):
        return abs(self.result - self.printed) <= self.slack


def as_python(formula):
    """The formula as an expression; None if it has words in it that name no cell."""
    for pattern, spelling in _SPELLINGS:
        formula = re.sub(pattern, spelling, formula)
    if not set(re.findall(r"[^\W\d]+", re.sub(r"'[\w.]+'", "", formula))) <= _WORDS:
        return None
    return formula.translate(_SIGNS)


def as_printed(figure):
    """The number that is printed, and half of its last place, or of the place that it was rounded to."""
    if isinstance(figure, str):
        return float(figure), 0.5 * 10 ** -len(figure.partition(".")[2])
    places = figure.format.decimals if figure.format else 12
    if figure.operation and figure.operation.rounds_at:
        places = min(places, int(figure.operands[1].value))
    return float(round_decimal(figure.value, places)), 0.5 * 10**-places


def _figures(cells_by_number):
    return {number: figures[0] for number, cell in cells_by_number.items() if (figures := cell_figures(cell))}


class Grid:
    """A table of numbered columns: the figures in its ordinary rows, their labels, and its last row of totals."""

    def __init__(self, table):
        places = {str(column.number): at for at, column in enumerate(table.columns) if column.number}
        body = [row for row in table.rows if row.style == "body"]
        self.numbers = set(places)
        self.labels = [cell_text(row.cells[0]) for row in body]
        self.rows = [_figures({n: row.cells[at] for n, at in places.items()}) for row in body]
        totals = [row for row in table.rows if row.style == "total"]
        self.totals = _figures({n: totals[-1].cells[at] for n, at in places.items()}) if totals else {}
        # A row of totals may have a number of its own, as "(8) Normal ratio" has.
        own = re.match(NUMBER, cell_text(totals[-1].cells[0])) if totals else None
        self.beneath = {own[1]: next(iter(self.totals.values()))} if own else {}


def _work(where, formula, figure, cells, grid):
    """Blank cells drop out of a sum or product."""
    blank = 1 if "×" in formula and "+" not in formula else 0
    used = {}

    def result(nudged=None):
        def read(term):
            value, half = used.setdefault(term, as_printed(term))
            return value + half if term == nudged else value

        names = {
            "cell": lambda n: read(cells[n]) if n in cells else blank,
            "total": lambda n: read(grid.totals[n]),
            "down": lambda *ns: sum(math.prod(read(r[n]) for n in ns) for r in grid.rows if set(ns) <= r.keys()),
            "about": read,
            "sqrt": math.sqrt,
        }
        return eval(as_python(formula), names)

    printed, half = as_printed(figure.calculated or figure)
    value = result()
    slack = half + sum(abs(result(term) - value) for term in list(used))
    return Worked(where, formula, printed, value, slack * 1.0001)


def _down_columns(where, table, grid, above):
    formulas = {str(column.number): column.formula for column in table.columns if column.number and column.formula}
    for label, row in zip(grid.labels, grid.rows, strict=True):
        earlier = above.rows[above.labels.index(label)] if above and label in above.labels else {}
        cells = {n: figure for n, figure in earlier.items() if n not in grid.numbers} | grid.beneath | row
        for number, formula in formulas.items():
            # A row that is blank in all of a formula's columns, such as a balancing factor's, has nothing to work.
            used = set(re.findall(NUMBER, formula))
            if number in row and (used & cells.keys() or not used):
                yield f"{where}, {label}, ({number})", formula, row[number], cells, grid


def _in_notes(where, table, grid):
    """A note's formula is worked in the first row alone, since it does not say which rows it leaves out."""
    for number, formula in (found for note in table.notes for found in EQUATION.findall(note)):
        for label, row in [(label, row) for label, row in zip(grid.labels, grid.rows, strict=True) if number in row][
            :1
        ]:
            yield f"{where}, {label}, note on ({number})", formula, row[number], row, grid


def _along_lines(where, table, grids):
    for heading in range(len(table.columns) - 3):
        above = grids[heading - (len(table.columns) - 3)] if len(grids) >= len(table.columns) - 3 else None
        cells = {}
        for row in table.rows:
            number, label, formula = map(cell_text, row.cells[:3])
            for figure in cell_figures(row.cells[3 + heading])[:1]:
                is_given = formula.endswith("or as given") and figure.origin != "computed"
                if formula and not is_given:
                    yield f"{where}, {label}", formula, figure, dict(cells), above
                cells[number.strip("()")] = figure


def printed_formulas(page):
    """Each formula in each row that it is printed for: its place, its text, the figure, and the cells to work from."""
    grids = []
    for at, table in enumerate(page.tables()):
        where = f"{page.key}, table {at}"
        if any(column.number for column in table.columns):
            grid = Grid(table)
            yield from _down_columns(where, table, grid, grids[-1] if grids else None)
            yield from _in_notes(where, table, grid)
            grids.append(grid)
        elif table.columns[0].label == "Line":
            yield from _along_lines(where, table, grids)


def work_formulas(pages):
    """Every formula that can be worked from printed cells alone, and the texts of the others."""
    worked, in_words = [], set()
    for page in pages:
        for where, formula, *rest in printed_formulas(page):
            if as_python(formula) is None:
                in_words.add(formula)
            else:
                worked.append(_work(where, formula, *rest))
    return worked, in_words
