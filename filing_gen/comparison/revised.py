"""One input in which two filings differ."""

from dataclasses import dataclass

from filing_gen.figures import Figure
from filing_gen.figures.names import capitalized

from .stated import SETTING, Role

NONE = "None"
CALCULATED = "As calculated"
LIFTED = "no longer selected"
_LONGEST_TEXT = 160


@dataclass(frozen=True)
class RevisedInput:
    """One difference, as printed. `id` is a setting's or a selected figure's, or starts "table." for a table.

    `kind` picks its sentence in the letter. That is trend, average, leave_out, effective_date or trend_date; for a
    term, cap, limit or phase_in. It is empty for an input that has no sentence. `values` are a setting's old and new
    figures, where it has them. `parts` are the settings of an average or a limit, or the cells of a table, that differ.
    """

    id: str
    label: str
    was: str
    now: str
    kind: str = ""
    values: tuple[Figure | str | None, ...] = ()
    role: Role = Role.ASSUMPTION
    remark: str = ""
    """What the values leave unsaid, such as "no longer selected"."""
    heir: str = ""
    """The coverage, company or part of the losses whose own setting it is."""
    exceptions: str = ""
    """Those that do not follow it, having settings of their own."""
    followers: tuple[str, ...] = ()
    """The ids of the settings that inherit it, and so change with it."""
    parts: tuple["RevisedInput", ...] = ()
    sources: tuple[str, ...] = ()
    """Where a table's cells stand, in either filing."""
    rounds: tuple[int, ...] = ()
    """The numbers of the amendments that changed it, where a list covers several."""

    @property
    def key(self) -> str:
        """A setting's dotted key, a selected figure's id, a table's name, or a limit's level."""
        if self.id == f"{SETTING}development.averaging":
            return "average"
        if self.id.startswith(f"{SETTING}amendment."):
            return self.id.rpartition(".")[2]
        return self.id.removeprefix(SETTING if self.id.startswith(SETTING) else "table.")

    @property
    def finest(self) -> tuple["RevisedInput", ...]:
        """The single settings, cells or rows that it is made of, which may be only itself."""
        return tuple(one for part in self.parts for one in part.finest) or (self,)

    @property
    def last_round(self) -> int | None:
        """The last amendment that changed it, where a list covers several."""
        return max(self.rounds, default=None)

    @property
    def is_table(self) -> bool:
        """Whether it is a table, or some of its cells."""
        return self.id.startswith("table.")

    @property
    def is_term(self) -> bool:
        """Whether it is an amendment's cap, limit, pin or phase-in."""
        return self.role is Role.TERM

    @property
    def is_explanation(self) -> bool:
        """Whether it is only the reason for an assumption."""
        return self.role is Role.EXPLANATION

    @property
    def is_new(self) -> bool:
        """Whether it had no value before, or none that is known."""
        return self.was in (NONE, CALCULATED)

    @property
    def is_withdrawn(self) -> bool:
        """Whether it has no value now."""
        return self.now == NONE

    @property
    def is_lifted(self) -> bool:
        """Whether it is a figure that was selected, and is now calculated."""
        return self.remark == LIFTED

    @property
    def is_wordy(self) -> bool:
        """Whether its values are passages, too long to set side by side."""
        is_long = max(len(self.was), len(self.now)) > _LONGEST_TEXT
        return is_long and self.kind != "leave_out" and all(not isinstance(value, Figure) for value in self.values)

    @property
    def cells(self) -> list[str]:
        """Its line of a table: what it is, and its two values."""
        label = f"{self.label}, {self.remark}" if self.remark else self.label
        if self.is_wordy:
            return [label, NONE if self.is_new else "As submitted", NONE if self.is_withdrawn else "Restated"]
        if self.kind == "average":
            return [label, capitalized(self.was), capitalized(self.now)]
        return [label, self.was, self.now]

    @property
    def leaves_out_year(self) -> bool:
        """Whether it leaves an experience year out, and does not bring one back."""
        return self.kind == "leave_out" and self.values[-1] is not None

    @property
    def can_move_figures(self) -> bool:
        """Whether any figure can depend on it. A reason and the effective dates are only printed."""
        return self.role in (Role.ASSUMPTION, Role.TERM) and self.kind not in ("effective_date", "renewal_date")
