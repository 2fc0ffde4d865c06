"""A book from a pandas DataFrame. Its numbers are taken as they are, with no trip through text."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from filing_gen.figures import Source
from filing_gen.inputs.errors import InputError, Problems, nearest, quoted
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.tables.rows.numbers import the_rest

from .columns import BookColumn, narrowed
from .recipes import Integers
from .rows import POLICY, Book

_NAME = "the DataFrame"
# Whole numbers that lie this close together are their own positions.
_NARROW = 1000
_SAMPLE = 2000


def book_from_frame(frame: pd.DataFrame, headings: Sequence[str], optional: Sequence[str] = ()) -> Book:
    """A frame's rows, with the columns of these `headings` and those of the `optional` ones that it has."""
    if frame.empty:
        raise InputError("expected at least one policy", code="empty-table", source=Source(_NAME))
    given: dict[str, list[pd.Series[Any] | pd.Index[Any]]] = {}
    for at, heading in enumerate(frame.columns):
        given.setdefault(heading_key(str(heading)), []).append(frame.iloc[:, at])
    for name in filter(None, frame.index.names):
        given.setdefault(heading_key(str(name)), [frame.index.get_level_values(str(name))])
    wanted = {heading_key(own): own for own in (*optional, *headings) if own in headings or heading_key(own) in given}
    problems = Problems()
    for key, heading in {heading_key(POLICY): POLICY, **wanted}.items():
        with problems.gathered():
            _refuse_unless_once(heading, len(given.get(key, ())), [str(own) for own in frame.columns])
    problems.raise_any()
    labels = frame.index

    def source(row: int, heading: str) -> Source:
        return Source(_NAME, cell=", ".join(filter(None, [f"row {labels[row]}", heading])), heading=heading)

    policies, numbers = _policies(given[heading_key(POLICY)][0])
    if len(missing := np.flatnonzero(policies < 0)):
        text = f"found an empty cell, expected a policy number{the_rest(len(missing) - 1)}"
        raise InputError(text, code="empty-cell", source=source(int(missing[0]), POLICY))
    return Book({key: _column(heading, given[key][0]) for key, heading in wanted.items()}, policies, numbers, source)


def _refuse_unless_once(heading: str, count: int, headings: Sequence[str]) -> None:
    if count > 1:
        raise InputError(f"the column '{heading}' is given twice", code="repeated-column", source=Source(_NAME))
    if not count:
        near = nearest(heading, headings)
        found = f"Is '{near}' meant to be it?" if near else f"Found {', '.join(map(quoted, headings[:12]))}"
        raise InputError(f"the column '{heading}' is missing. {found}", code="missing-column", source=Source(_NAME))


def _policies(cells: "pd.Series[Any] | pd.Index[Any]") -> tuple[Integers, NDArray[Any]]:
    """Each row's policy, which is -1 where the number is missing, and each policy's number."""
    numbers = np.asarray(cells)
    try:
        # Numbers that only rise are all different, which is far quicker to see than by counting them.
        are_rising = bool((numbers[1:] > numbers[:-1]).all()) and not pd.isna(numbers[0]) and numbers[0] != ""
    except TypeError:
        are_rising = False
    if are_rising:
        return np.arange(len(numbers)), numbers
    policies, numbers = pd.factorize(numbers)
    if numbers.dtype == object and len(empty := np.flatnonzero(numbers == "")):
        policies[policies == empty[0]] = -1
    return policies, numbers


def _column(heading: str, cells: "pd.Series[Any] | pd.Index[Any]") -> BookColumn:
    positions: Integers
    if isinstance(cells.dtype, np.dtype) and cells.dtype.kind == "i":
        numbers = np.asarray(cells)
        least, most = int(numbers.min()), int(numbers.max())
        if most - least < _NARROW:
            texts = [str(number) for number in range(least, most + 1)]
            return BookColumn(heading, texts, narrowed(np.subtract(numbers, least, dtype=int), len(texts)))
    if isinstance(cells.dtype, pd.CategoricalDtype):
        categories = pd.Categorical(cells)
        positions, different = categories.codes, np.asarray(categories.categories)
    elif isinstance(cells.dtype, np.dtype) or getattr(cells.dtype, "storage", "") == "python":
        positions, different = _numbered(np.asarray(cells))
    else:
        positions, found = cells.factorize()
        different = np.asarray(found)
    listed = _cells(different)
    # pandas gives an empty cell the position -1, which is the last.
    positions = np.where(positions < 0, len(different), positions.astype(int)) if positions.min() < 0 else positions
    return BookColumn(heading, listed, narrowed(positions, len(listed)))


def _numbered(cells: NDArray[Any]) -> tuple[Integers, NDArray[Any]]:
    """Each cell's position among the different values, or -1 if it is empty, and those values.

    A column of text mostly points again and again at a few strings. Where it points is a number, and numbers are told
    apart several times faster than texts, so only one cell for each is compared as text.
    """
    if cells.dtype != object or len(set(map(id, cells[:_SAMPLE]))) > _SAMPLE // 2:
        return pd.factorize(cells)
    of_cell, addresses = pd.factorize(np.frombuffer(cells.tobytes(), np.uintp))
    examples = np.zeros(len(addresses), int)
    examples[of_cell] = np.arange(len(cells))
    positions, different = pd.factorize(cells[examples])
    return narrowed(positions, len(different) + 1).take(of_cell), different


def _cells(different: NDArray[Any]) -> list[str] | NDArray[np.float64]:
    """The different values as a column's cells, with an empty one after them."""
    if different.dtype.kind == "f":
        # A narrower float means the decimal that it prints as, and not the wider float that it equals.
        return np.append(different if different.dtype == float else different.astype(str).astype(float), np.nan)
    if different.dtype.kind in "iu" and len(different) and np.abs(different).max() < 10**15:
        return np.append(different.astype(float), np.nan)
    return [*map(_text, pd.Index(different)), ""]


def _text(value: object) -> str:
    if isinstance(value, float | np.floating):
        return np.format_float_positional(value, trim="-")
    if isinstance(value, Decimal):
        return f"{value:f}"
    return value.date().isoformat() if isinstance(value, pd.Timestamp) else str(value).strip()
