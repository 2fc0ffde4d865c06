"""What a line of business provides."""

import importlib
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from filing_gen.document import Page, Section
from filing_gen.figures import Figure, Scope
from filing_gen.inputs import Draft, Filing, FilingSettings, InputError, TableSpec

from .revision import Revision

S = TypeVar("S", bound=FilingSettings)


@dataclass(frozen=True)
class Circular:
    """A line's part of the circular. The cover letter, contents, amendment exhibit and record are added to it."""

    summary: Page
    sections: Sequence[Section]
    revision: Revision[Any]


@dataclass(frozen=True)
class Line(Generic[S]):
    """`title` heads the pages. `limit_levels` are the amendment limits that it honors besides "coverage".

    `tables` describes every table that it may read. `roll_forward` edits a draft of next year's filing, given this
    year's filing and its figures.
    """

    title: str
    settings: type[S]
    prepare: Callable[[Filing[S], Scope], Circular]
    limit_levels: tuple[str, ...] = ()
    tables: Sequence[TableSpec] = ()
    roll_forward: Callable[[Filing[S], Mapping[str, Figure], Draft], None] | None = None


def find_line(name: str) -> Line[Any]:
    line = _line_in(name) if name in _packages() else None
    if line is None:
        where, found = getattr(name, "source", "filing.yaml"), f"'{name}'" if name else "nothing"
        raise InputError(f"{where}: line: found {found}, expected one of {', '.join(all_lines())}")
    return line


def all_lines() -> dict[str, Line[Any]]:
    return {package: line for package in _packages() if (line := _line_in(package))}


def _packages() -> list[str]:
    return [module.name for module in pkgutil.iter_modules([str(Path(__file__).parents[1] / "lines")]) if module.ispkg]


def _line_in(package: str) -> Line[Any] | None:
    return getattr(importlib.import_module(f"filing_gen.lines.{package}"), "LINE", None)
