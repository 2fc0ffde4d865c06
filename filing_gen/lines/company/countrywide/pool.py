"""A coverage's countrywide tables: this state's numbers as they stand, added to the other states' as first filed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from filing_gen.figures import Finding, Source
from filing_gen.inputs import DataTable, Filing, InputError, TableSpec
from filing_gen.inputs.pooling.states import PooledState
from filing_gen.inputs.pooling.sums import Row, Rows, add_rows, pooled_table, pooled_triangle
from filing_gen.inputs.schema import NUMBER, TEXT
from filing_gen.steps.settings import IN_SETTINGS

from ..reading import Tables
from ..settings import CompanySettings
from ..table_specs import EXPERIENCE
from .state_data import COUNTED, DIAGONALS, EXPOSURE, PREMIUM, REMOVED, StateData, spec_of

CLAIM_STATUS = ("closed_count_triangle", "open_count_triangle")
_HISTORIES = ("excess_history", "catastrophes")
_ADDED = ("experience", *DIAGONALS.values(), *CLAIM_STATUS, "loss_trend", "premium_trend", *_HISTORIES)
_ONLY_IF_SHARED = ("link_ratios", "paid_link_ratios", "exposure_trend", "benefit_levels")
_LOSS_FACTORS = {
    "Development factor": (COUNTED,),
    "Paid development factor": ("Paid losses",),
    "Loss trend factor": (COUNTED, "Development factor"),
    "Loss adjustment": (COUNTED, "Development factor", "Loss trend factor"),
}
_FACTORS = {
    **_LOSS_FACTORS,
    "Expected loss ratio": (PREMIUM,),
    "Premium trend factor": (PREMIUM,),
    "Premium adjustment": (PREMIUM, "Premium trend factor"),
    "Wage change": (PREMIUM,),
    "Experience modification": (PREMIUM,),
}
_AVERAGES = {
    "Frequency": (EXPOSURE,),
    "Severity": ("Claims",),
    "Pure premium": (EXPOSURE,),
    "Average premium": (EXPOSURE,),
}
_WHERE_BLANK = {**dict.fromkeys(REMOVED, 0), "Loss adjustment": 1, "Premium adjustment": 1}
_PER_EXPOSURE = ("expense.fixed_per_exposure", "catastrophes.modeled_pure_premium", "in_force.average")
_AMOUNTS = ("reinsurance.cost", "reinsurance.recoveries")
_PROVISIONS = TableSpec("provisions", "", {"Provision": TEXT, "Value": NUMBER})


def _data_of(state: PooledState[CompanySettings], key: str) -> StateData | None:
    """A state's data, if it has the coverage. It is kept, so that the filings of a batch read it once between them."""
    if key not in state.memory:
        data = StateData(state.filing, key) if key in state.filing.settings.of_coverages() else None
        state.memory[key] = data if data and data.table("experience") else None
    found: StateData | None = state.memory[key]
    return found


class Pool:
    """The states that have one coverage, added together. Its `warnings` gather as its tables are drawn."""

    def __init__(
        self, filing: Filing[CompanySettings], key: str, states: Sequence[PooledState[CompanySettings]]
    ) -> None:
        self.filing, self.own, self.warnings = filing, StateData(filing, key), list[Finding]()
        self.as_filed = {state.code: data for state in states if (data := _data_of(state, key))}
        self.others = {code: data for code, data in self.as_filed.items() if code != filing.settings.state}
        self.has_own = not self.own.settings.countrywide.exclude_state
        self.members = [*([self.own] if self.has_own else []), *self.others.values()]
        self._refuse_unlike_states()
        self._judge_privacy(len(self.others), "experience")

    def table(self, name: str, part: str = "") -> DataTable | None:
        """A countrywide table. One that is shared and has no State column is that table itself."""
        if name not in (*_ADDED, *_ONLY_IF_SHARED):
            return None
        if self.own.is_for_all_states(name, part):
            return self.own.table(name, part)
        kept, key = self.filing.files.pooled, f"{self.own.tables.prefix}{part}/{name}"
        if key not in kept:
            shared = next((data for data in self.others.values() if data.is_for_all_states(name, part)), None)
            if shared:
                kept[key] = shared.table(name, part)
            else:
                kept[key] = self._add(name, part) if name in _ADDED else None
        return kept[key]

    @cached_property
    def provisions(self) -> DataTable | None:
        """Each kind of provision on which the states differ, averaged by their volume. Amounts are added."""
        kept, key = self.filing.files.pooled, f"{self.own.tables.prefix}/provisions"
        if key not in kept:
            rows = {name: {"Value": value} for name, value in self._provisions().items()}
            kept[key] = pooled_table(rows, _PROVISIONS, self._file("provisions")) if rows else None
        return kept[key]

    def _provisions(self) -> Row:
        first = [data.provisions for data in self.as_filed.values()]
        rows = [data.provisions for data in self.members]
        keys = [key for key in dict.fromkeys(key for row in rows for key in row) if key not in (PREMIUM, EXPOSURE)]
        differing = {
            _group_of(key)
            for key in dict.fromkeys(key for row in (*rows, *first) for key in row)
            if key in _AMOUNTS or len({row.get(key) for row in _with_group(first, key)}) > 1
        }
        pooled = {}
        for key in (key for key in keys if _group_of(key) in {*differing, "in_force"}):
            filled = [{key: Decimal(0), **row} for row in _with_group(rows, key)]
            by = (EXPOSURE,) if key in _PER_EXPOSURE else (PREMIUM,)
            pooled[key] = add_rows(filled, {} if key in _AMOUNTS else {key: by})[key]
        return pooled

    def _add(self, name: str, part: str) -> DataTable | None:
        having = [data for data in self.members if data.rows(name, part)]
        if not having:
            return None
        if name in _HISTORIES and len(having) < len(self.members):
            raise self._refusal(f"only some of the states have rows of {name}. Give every state's, even if they are 0")
        by_state = {data: data.rows(name, part) for data in having}
        rows = self._experience(by_state, part) if name == "experience" else self._rows(name, by_state, _AVERAGES)
        if not rows:
            raise self._refusal(f"no two states have the same year in {name}")
        like, file = having[0].table(name, part), self._file(f"{part} {name}")
        if name == "experience":
            return pooled_table(rows, EXPERIENCE, file) if any(rows.values()) else None
        assert like
        return (
            pooled_triangle(rows, like, file) if spec_of(like).is_triangle else pooled_table(rows, spec_of(like), file)
        )

    def _rows(self, name: str, by_state: Mapping[StateData, Rows], weights: Mapping[str, Sequence[str]]) -> Rows:
        """The rows added by year. A year that only one of several states has is that state's own, and is dropped."""
        pooled, fewest = {}, len(self.others)
        for year in sorted({year for rows in by_state.values() for year in rows}):
            having = [data for data, rows in by_state.items() if year in rows]
            if len(having) > 1 or len(by_state) == 1:
                rows = [by_state[data][year] for data in having]
                self._refuse_unweighted(name, rows, weights)
                pooled[year] = add_rows(rows, weights)
                if others := sum(data is not self.own for data in having):
                    fewest = min(fewest, others)
        if fewest < len(self.others):
            self._judge_privacy(fewest, name)
        return pooled

    def _experience(self, by_state: Mapping[StateData, Rows], part: str) -> Rows:
        given = {heading for rows in by_state.values() for row in rows.values() for heading in row}
        blanks = {heading: Decimal(value) for heading, value in _WHERE_BLANK.items() if heading in given}
        by_state = {data: {year: blanks | row for year, row in rows.items()} for data, rows in by_state.items()}
        rows = self._rows("experience", by_state, _FACTORS)
        if lacking := [heading for heading in _FACTORS if heading in given and not _all_have(rows, heading)]:
            raise self._refusal(f"only some of the states give the column '{lacking[0]}'. Give it for all or for none")
        return _without_diagonals(rows, by_state, part) if given.isdisjoint(_LOSS_FACTORS) else rows

    def _refuse_unweighted(self, name: str, rows: Sequence[Row], weights: Mapping[str, Sequence[str]]) -> None:
        for heading, (weight, *_) in weights.items():
            if heading in _AVERAGES and any(heading in row and weight not in row for row in rows):
                raise self._refusal(f"the states' {heading} in {name} cannot be averaged without their {weight}")

    def _refuse_unlike_states(self) -> None:
        ours = self.filing.settings
        for code, data in self.others.items():
            theirs = data.filing.settings
            for key in ("years", "amounts", "part_year"):
                if getattr(theirs, key) != getattr(ours, key):
                    raise self._refusal(
                        f"{code} has another setting of {key} than this filing, so they cannot be added"
                    )
            days = {
                str(each.filing.settings.evaluation_date) for each in (data, self.as_filed.get(ours.state, self.own))
            }
            if len(days) > 1:
                raise self._refusal(f"{code} has another evaluation_date than this filing, so they cannot be added")

    def _judge_privacy(self, others: int, name: str) -> None:
        """Refuse to print one other state's numbers, and warn where a reader could work them back."""
        if others > 1:
            return
        if not self.has_own:
            count = "only one other state" if others else "no other state"
            raise self._refusal(f"{count} has rows of {name}, and countrywide.exclude_state needs two or more")
        text = f"no other state has its {name}, so the countrywide figures are this state's own."
        if others:
            text = (
                f"the countrywide {name} adds only one other state to this one, in some or all years. "
                "A reader could subtract, and find that state's figures."
            )
        warning = Finding.warning(
            f"{self.own.settings.name}: {text}", code="small-pool", values=[self.own.tables.prefix, name, others]
        )
        self.warnings.append(warning)

    def _file(self, name: str) -> str:
        """What messages and the workbook call a countrywide table."""
        return " ".join(f"countrywide {self.own.tables.prefix}{name}".replace("_", " ").split()) + ", as pooled"

    def _refusal(self, text: str) -> InputError:
        return InputError(text, code="cannot-pool", source=Source(IN_SETTINGS.file))


def _without_diagonals(rows: Rows, by_state: Mapping[StateData, Rows], part: str) -> Rows:
    """The experience without the columns that the countrywide triangles give, so that the workbook has them once."""
    if len({tuple(own) for own in by_state.values()}) > 1:
        return rows  # A state's triangle may have a year that its experience has not.
    repeated = [heading for heading in DIAGONALS if not any(data.gives(heading, part) for data in by_state)]
    return {year: {key: row[key] for key in row if key not in repeated} for year, row in rows.items()}


def _group_of(key: str) -> str:
    return key.partition(".")[0]


def _with_group(rows: Sequence[Row], key: str) -> list[Row]:
    """The states that count toward a provision. One that gives none has none, but all must know their expenses."""
    needed = {"expense": "expense.variable", "in_force": "in_force.average"}.get(_group_of(key))
    return [row for row in rows if not needed or needed in row]


def _all_have(rows: Rows, heading: str) -> bool:
    return all(heading in row for row in rows.values())


@dataclass(frozen=True)
class PooledTables(Tables):
    """A coverage's countrywide tables, or those of a `part` of its losses. Those in `unused` are not added up."""

    pool: Pool = field(kw_only=True)
    part: str = ""
    unused: tuple[str, ...] = ()

    def own(self, name: str) -> DataTable | None:
        return None if name in self.unused else self.pool.table(name, self.part)

    def optional(self, name: str) -> DataTable | None:
        return self.own(name)

    def needed(self, name: str) -> DataTable:
        if table := self.own(name):
            return table
        text = f"the states' tables of {name} are needed, to be added up"
        raise InputError(text, code="cannot-pool", source=IN_SETTINGS)

    def of_part(self, key: str) -> "PooledTables":
        return replace(self, prefix=f"{self.prefix}{key}_", part=key)
