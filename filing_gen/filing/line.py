"""What a line of business provides, and how one is found: among our own, then by the `filing_gen.lines` entry point."""

import importlib
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from filing_gen.amendment.revision import Revision
from filing_gen.document import Page, Prose, Section
from filing_gen.figures import Figure, FilingError, Scope
from filing_gen.inputs import Draft, Filing, FilingSettings, InputError, TableSpec
from filing_gen.inputs.bundled import outside_lines
from filing_gen.inputs.files.yaml_text import source_of

from .loss_costs import LossCostList

if TYPE_CHECKING:
    from filing_gen.rating.manual import Manual

S = TypeVar("S", bound=FilingSettings)
# Packages under lines/ that hold what several lines share, and are not lines themselves.
_SHARED_BY_LINES = ("vehicles",)


@dataclass(frozen=True)
class Circular:
    """A line's part of the circular. The cover letter, contents, amendment exhibit and record are added to it.

    `letter` takes the place of our cover letter. Its template also gets `changes`, the table of headline changes,
    unless its context has one. `title` takes the place of the line's in the running heads, as "Homeowners rates" might.
    `loss_costs` lists the manual's loss costs, so that an insurer's filing can adopt this one. `listings` write the
    CSV files that stand apart from the document, by name: "policies" and "rates". `final_manual` is the rating manual
    as it is filed, where the filing names one. `companies` has the names of a group's, by their parts of ids.
    """

    summary: Page
    sections: Sequence[Section]
    revision: Revision[Any]
    letter: Prose | None = None
    title: str = ""
    loss_costs: Callable[[], LossCostList] | None = None
    listings: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)
    final_manual: "Manual | None" = None
    companies: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Line(Generic[S]):
    """A line of business: its settings, its tables and its calculation.

    `title` heads the pages. `limit_levels` are the amendment limits that it honors besides "coverage". `tables`
    describes every table that it may read. `roll_forward` edits a draft of next year's filing, given this year's filing
    and its figures. A line that `adopts_loss_costs` turns another filing's loss costs into rates: it cannot be adopted
    itself, and its circular has the listing "rates".
    """

    title: str
    settings: type[S]
    prepare: Callable[[Filing[S], Scope], Circular]
    limit_levels: tuple[str, ...] = ()
    tables: Sequence[TableSpec] = ()
    roll_forward: Callable[[Filing[S], Mapping[str, Figure], Draft], None] | None = None
    adopts_loss_costs: bool = False


def find_line(name: str) -> Line[Any]:
    """The line that `line: NAME` asks for. Only that line is imported."""
    if name in _own_names():
        line: Line[Any] = importlib.import_module(f"filing_gen.lines.{name}").LINE
        return line
    offered = sorted({entry.value: entry for entry in outside_lines() if entry.name == name}.items())
    if not offered:
        where, found = source_of(name), f"'{name}'" if name else "nothing"
        raise InputError(
            f"found {found}, expected one of {', '.join(line_names())}", code="unknown-line", source=where, key="line"
        )
    (value, entry), *others = offered
    if others:
        raise FilingError(
            f"Two packages offer the line {name}: {value} and {others[0][0]}. Uninstall one.", code="line-not-loaded"
        )
    try:
        loaded = entry.load()
    except Exception as error:
        raise FilingError(
            f"The line {name} could not be loaded from {value}: {error!r}", code="line-not-loaded"
        ) from error
    if not isinstance(loaded, Line):
        raise FilingError(
            f"The entry point of the line {name} must name a Line, as in {entry.module}:LINE.", code="line-not-loaded"
        )
    return loaded


def line_names() -> list[str]:
    """Ours, then those of other packages."""
    return list(dict.fromkeys([*_own_names(), *(entry.name for entry in outside_lines())]))


def all_lines() -> dict[str, Line[Any]]:
    """Every line by its name, imported."""
    return {name: find_line(name) for name in line_names()}


def _own_names() -> list[str]:
    folder = Path(__file__).parents[1] / "lines"
    return [m.name for m in pkgutil.iter_modules([str(folder)]) if m.ispkg and m.name not in _SHARED_BY_LINES]
