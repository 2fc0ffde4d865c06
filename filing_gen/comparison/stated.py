"""What a filing states, in the form in which two filings are compared."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from filing_gen.figures import Figure
from filing_gen.figures.citations import unmarked

from .tables import StatedTable

SETTING = "settings."


class Role(StrEnum):
    """What an input does."""

    ASSUMPTION = "assumption"
    """Data, a method, a value or a selection."""
    TERM = "term"
    """An amendment's cap, limit, pin or phase-in."""
    EXPLANATION = "explanation"
    """The reason that is given for an assumption."""
    DOCUMENT = "document"
    """Who files, when and why."""


@dataclass(frozen=True)
class Stated:
    """One setting or selection. `id` is that of its figure, if it is one, and `values` is empty where it is blank.

    `kind` picks its sentence in a letter. A setting that is `part_of` another, as a cap is of a limit, is told with it.
    One that belongs to an `heir`, such as a coverage, `inherits` from the settings with those ids, the nearest first.
    """

    id: str
    label: str
    text: str
    values: tuple[Figure | str, ...]
    role: Role = Role.ASSUMPTION
    kind: str = ""
    is_list: bool = False
    is_written: bool = True
    part_of: str = ""
    heir: str = ""
    heir_has_own: bool = False
    inherits: tuple[str, ...] = ()
    is_default: bool = False

    @property
    def meaning(self) -> list[Decimal | str]:
        """Its value as it is compared, whichever way it was written."""
        return [value.value if isinstance(value, Figure) else unmarked(value) for value in self.values]


@dataclass(frozen=True)
class Inputs:
    """A filing's settings and selections by id, and its tables by name. `figures` give selections their labels.

    `fallbacks` name the shared table that is read for each of a coverage's own, where that is not given.
    """

    settings: Mapping[str, Stated]
    tables: Mapping[str, StatedTable] = field(default_factory=dict)
    figures: Mapping[str, Figure] = field(default_factory=dict)
    fallbacks: Mapping[str, str] = field(default_factory=dict)
