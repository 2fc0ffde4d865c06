"""What the reader notes of a table while it reads it."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from filing_gen.inputs.schema import heading_key

from .profile import ColumnProfile

A_TOTAL = "totals of other rows"
BARE = "empty in every column that is read"


@dataclass(frozen=True)
class LeftOut:
    """Rows that are left out for one reason. `why` completes "Rows that are", and `lines` may be only the first."""

    why: str
    count: int
    lines: tuple[int, ...] = ()


@dataclass
class Account:
    """The reader's notes on one table.

    `state` is the filing's postal code and name. `rows` counts all but the row of headings, those left out included.
    `profiles` are of the columns of a file so large that its rows are not at hand.
    """

    state: tuple[str, ...] = ()
    rows: int = 0
    left_out: dict[str, LeftOut] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    """The keys of the headings whose whole columns were read, as by a sum or to choose rows."""
    judged: set[str] = field(default_factory=set)
    """The keys of the headings that a warning has named already."""
    profiles: dict[str, ColumnProfile] = field(default_factory=dict)
    is_multistate: bool = False
    """Whether the table is about several states together, so that the filing's own is only a part of it."""

    def use(self, *headings: str) -> None:
        """Note that whole columns were read. Single cells are noted by the row that gives them."""
        self.used.update(map(heading_key, headings))

    def leave_out(self, why: str, count: int, lines: Iterable[int] = ()) -> None:
        """Note all the rows that are left out for a reason. A second reading replaces the note of the first."""
        if count:
            self.left_out[why] = LeftOut(why, count, tuple(lines))

    def leave_out_lines(self, why: str, lines: Iterable[int]) -> None:
        """Note some more rows that are left out for a reason."""
        before = self.left_out[why].lines if why in self.left_out else ()
        every = sorted({*before, *lines})
        self.leave_out(why, len(every), every)
