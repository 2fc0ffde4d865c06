"""A coverage's countrywide tables: this state's numbers as they stand, added to the other states' as first filed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from filing_gen.figures import DATE, Figure, Finding, Source, round_decimal
from filing_gen.figures.formats import date_to_serial
from filing_gen.inputs import DataTable, Filing, FilingFolder, InputError, TableSpec
from filing_gen.inputs.pooling.states import PooledState, common_settings
from filing_gen.inputs.pooling.sums import Row, Rows, Weights, add_rows, pooled_table, pooled_triangle
from filing_gen.inputs.schema import NUMBER, TEXT
from filing_gen.steps.settings import IN_SETTINGS

from ..reading import Tables
from ..settings import CompanySettings
from ..table_specs import EXPERIENCE
from .likeness import counted_twice_warnings, drawn_like, left_behind_warnings, likeness_warnings, unlike_setting
from .state_data import COUNTED, DIAGONALS, EXPOSURE, GIVEN_PROVISIONS, PREMIUM, REMOVED, StateData, spec_of

CLAIM_STATUS = ("closed_count_triangle", "open_count_triangle")
_HISTORIES = ("excess_history", "catastrophes")
_RATIOS = ("link_ratios", "paid_link_ratios")
_TREND_DATA = ("loss_trend", "premium_trend", "exposure_trend")
_ADDED = ("experience", *DIAGONALS.values(), *CLAIM_STATUS, *_RATIOS, *_TREND_DATA, *_HISTORIES)
_SIZE = "Size of the state"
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
# Each average of the trend data, with the amount that weights it.
_AVERAGES = {
    "Frequency": EXPOSURE,
    "Severity": "Claims",
    "Pure premium": EXPOSURE,
    "Average premium": EXPOSURE,
    "Average exposure": _SIZE,
}
_WHERE_BLANK = {**dict.fromkeys(REMOVED, 0), "Loss adjustment": 1, "Premium adjustment": 1}
_PER_EXPOSURE = ("expense.fixed_per_exposure", "catastrophes.modeled_pure_premium", "in_force.average")
_AMOUNTS = ("reinsurance.cost", "reinsurance.recoveries")
_PLACES = 4
"""Of an averaged provision, which is then a hundredth of a percent."""
_PROVISIONS = TableSpec("provisions", "", {"Provision": TEXT, "Value": NUMBER})


def _data_of(state: PooledState[CompanySettings], key: str) -> StateData | None:
    """A state's data, if it has the coverage. It is kept, so that the filings of a batch read it once between them."""
    if key not in state.memory:
        filing = state.filing if key in state.filing.settings.of_coverages() else _with_coverage(state.filing, key)
        data = StateData(filing, key) if filing else None
        state.memory[key] = data if data and data.table("experience") else None
    found: StateData | None = state.memory[key]
    return found


def _with_coverage(filing: Filing[CompanySettings], key: str) -> Filing[CompanySettings] | None:
    """A state as if it filed a shared coverage that it does not, since its rows of that still count."""
    shared = common_settings(filing.layers).get("coverages") or {}
    if key not in shared:
        return None
    written = {name: value for name, value in filing.written.items() if name not in ("in_force", "rating")}
    folder = FilingFolder(filing.folder, filing.layers, written | {"coverages": {key: shared[key]}})
    return folder.validate(CompanySettings)


class Pool:
    """The states that have one coverage, added together. Its `warnings` gather as its tables are drawn.

    `review` has the settings of the countrywide review, which say how every state's extracts are drawn on.
    """

    def __init__(
        self,
        filing: Filing[CompanySettings],
        key: str,
        states: Sequence[PooledState[CompanySettings]],
        review: CompanySettings,
    ) -> None:
        self.filing, self.own, self.warnings = filing, StateData(filing, key), list[Finding]()
        self.as_filed = {state.code: data for state in states if (data := _data_of(state, key))}
        self.others = {code: data for code, data in self.as_filed.items() if code != filing.settings.state}
        self.has_own = not self.own.settings.countrywide.exclude_state
        self._review, self.size = review, len(self.others) + 1 if self.has_own else len(self.others)
        without_folder = {state.code for state in states if not state.has_folder}
        self._judge_likeness({code: data for code, data in self.others.items() if code in without_folder})
        self._judge_privacy(len(self.others), "experience")

    @cached_property
    def members(self) -> list[StateData]:
        """The states that are added, all drawn alike."""
        states = [self.own, *self.others.values()] if self.has_own else self.others.values()
        return [drawn_like(data, self._review, self.own) for data in states]

    @property
    def has_gaps(self) -> bool:
        """Whether some state lacks a year of the countrywide experience."""
        pooled = self.table("experience")
        return bool(pooled and any(len(data.rows("experience")) < len(pooled.rows) for data in self.members))

    @property
    def as_valued(self) -> Filing[CompanySettings]:
        """The filing, at the valuation of the pooled losses. That differs only while diff mixes two reviews."""
        triangles = (self.table("loss_triangle", part) for part in ("", *self.own.settings.parts))
        request = next((triangle.request for triangle in triangles if triangle), None)
        settings = self.filing.settings
        if not (request and request.evaluation_date) or request.evaluation_date == settings.evaluation_date.day:
            return self.filing
        day = Figure(date_to_serial(request.evaluation_date), format=DATE)
        part_year = request.part_year if settings.triangle_period == "year" else settings.part_year
        update = {"evaluation_date": day, "part_year": part_year}
        return replace(self.filing, settings=settings.model_copy(update=update))

    def _is_own(self, data: StateData) -> bool:
        return data.filing.settings.state == self.filing.settings.state

    def table(self, name: str, part: str = "") -> DataTable | None:
        """A countrywide table. One that is shared and has no State column is that table itself."""
        if name not in (*_ADDED, "benefit_levels"):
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
            rows = {name: {"Value": round_decimal(value, _PLACES)} for name, value in self._provisions().items()}
            kept[key] = pooled_table(rows, _PROVISIONS, self._file("provisions")) if rows else None
        return kept[key]

    @property
    def not_provided(self) -> list[str]:
        """The keys of the provisions that none of the pooled states gives, though a state that is excluded may."""
        averaged = {row.text("Provision") for row in self.provisions.rows} if self.provisions else set()
        keys = [key for key in GIVEN_PROVISIONS if _group_of(key) in self._differing and key not in averaged]
        has_limit = self.has_own or any(data.settings.large_losses.limit for data in self.others.values())
        return [*keys, "large_losses.limit"] if "large_losses.load" in keys and not has_limit else keys

    @cached_property
    def _differing(self) -> set[str]:
        """The kinds of provision on which the states differed when they were first filed."""
        first = [data.provisions for data in self.as_filed.values()]
        return {
            _group_of(key)
            for key in {key for row in first for key in row}
            if len({row.get(key) for row in first if _counts(row, key)}) > 1
        }

    def _provisions(self) -> Row:
        keys = dict.fromkeys(key for data in self.members for key in data.provisions if key not in (PREMIUM, EXPOSURE))
        groups = {*self._differing, "in_force", *(_group_of(key) for key in keys if key in _AMOUNTS)}
        pooled = {}
        for key in (key for key in keys if _group_of(key) in groups):
            filled = [self._with_provision(data, key) for data in self.members if _counts(data.provisions, key)]
            by = (EXPOSURE,) if key in _PER_EXPOSURE else (PREMIUM,)
            pooled[key] = add_rows(filled, {} if key in _AMOUNTS else {key: by})[key]
        return pooled

    def _with_provision(self, data: StateData, key: str) -> Row:
        """A state's provisions, with one that other states select and it may leave to be calculated."""
        if key in data.provisions:
            return data.provisions
        if (load := data.calculated_load(key)) is None:
            raise self._refusal(
                f"some states give {key}, but {data.filing.settings.state} provides for that in another way, which "
                "cannot be averaged with it. Give it for every state or for none"
            )
        return data.provisions | {key: load}

    def _add(self, name: str, part: str) -> DataTable | None:
        if name == "experience":
            rows = self._experience(part)
            return pooled_table(rows, EXPERIENCE, self._file(f"{part} {name}")) if any(rows.values()) else None
        by_state = {data: rows for data in self.members if (rows := data.rows(name, part))}
        if not (like := next((data.table(name, part) for data in by_state), None)):
            return None
        if name in _HISTORIES and len(by_state) < len(self.members):
            raise self._refusal(f"only some of the states have rows of {name}. Give every state's, even if they are 0")
        weights: Weights = {}
        if name in (*_RATIOS, *_TREND_DATA):
            by_state, weights = _with_weights(by_state, are_ratios=name in _RATIOS)
        rows, file = self._rows(name, by_state, weights), self._file(f"{part} {name}")
        if spec_of(like).is_triangle:
            return pooled_triangle(rows, like, file)
        rows = {year: {key: row[key] for key in row if key != _SIZE} for year, row in rows.items()}
        return pooled_table(rows, spec_of(like), file)

    def _rows(self, name: str, by_state: Mapping[StateData, Rows], weights: Weights) -> Rows:
        """The rows added by year. A year that only one of several states has is that state's own, and is dropped."""
        if len(by_state) == 1 and not any(map(self._is_own, by_state)):
            raise self._refusal(f"only one state has rows of {name}, and its own figures would be printed")
        pooled, fewest = {}, len(self.others)
        for year in sorted({year for rows in by_state.values() for year in rows}):
            having = [data for data, rows in by_state.items() if year in rows]
            if len(having) > 1 or len(by_state) == 1:
                pooled[year] = add_rows([by_state[data][year] for data in having], weights)
                fewest = min(fewest, sum(not self._is_own(data) for data in having))
        for data, own in by_state.items():
            if pooled.keys().isdisjoint(own):
                raise self._refusal(f"no other state has any of the years of {data.filing.settings.state} in {name}")
        if fewest < len(self.others):
            self._judge_privacy(fewest, name)
        return pooled

    def _experience(self, part: str) -> Rows:
        by_state = {data: data.rows("experience", part) for data in self.members}
        given = {heading for rows in by_state.values() for row in rows.values() for heading in row}
        # Otherwise the countrywide triangles give the amounts to date, and the workbook has them once.
        if "Losses" in given or not given.isdisjoint(_LOSS_FACTORS) or not self._are_alike(part):
            by_state = {data: data.with_diagonals(part) for data in self.members}
        blanks = {heading: Decimal(value) for heading, value in _WHERE_BLANK.items() if heading in given}
        by_state = {data: {year: blanks | row for year, row in rows.items()} for data, rows in by_state.items()}
        rows = self._rows("experience", by_state, _FACTORS)
        if lacking := [heading for heading in _FACTORS if heading in given and not _all_have(rows, heading)]:
            raise self._refusal(f"only some of the states give the column '{lacking[0]}'. Give it for all or for none")
        self._warn_of_no_losses(part)
        if not part:
            self.warnings += counted_twice_warnings(self.own, [data for data in by_state if not self._is_own(data)])
        return rows

    def _are_alike(self, part: str) -> bool:
        """Whether all the states have the same years, and leave the same columns to their triangles."""
        forms = {
            (*data.rows("experience", part), *(data.gives(heading, part) for heading in DIAGONALS))
            for data in self.members
        }
        return len(forms) == 1

    def _warn_of_no_losses(self, part: str) -> None:
        without = [
            data for data in self.members if not (data.gives("Losses", part) or data.table("loss_triangle", part))
        ]
        if 0 < len(without) < len(self.members):
            codes = [data.filing.settings.state for data in without]
            text = (
                f"{self.own.settings.name}: the countrywide experience has premium but no losses of {', '.join(codes)}."
            )
            values = [self.own.tables.prefix, part, codes]
            self.warnings.append(Finding.warning(text, code="pooled-without-losses", values=values))

    def _judge_likeness(self, unfiled: Mapping[str, StateData]) -> None:
        first = self.as_filed.get(self.filing.settings.state, self.own)
        for code, data in self.others.items():
            if key := unlike_setting(data, self.own, first):
                raise self._refusal(f"{code} has another setting of {key} than this filing, so they cannot be added")
        self.warnings += [*likeness_warnings(self.own, self.others, first), *left_behind_warnings(self.own, unfiled)]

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


def _with_weights(by_state: Mapping[StateData, Rows], *, are_ratios: bool) -> tuple[dict[StateData, Rows], Weights]:
    """The rows, and what weights each average in them: its own amount if all have that, or else the state's size."""
    every = [row for rows in by_state.values() for row in rows.values()]
    size = EXPOSURE if all(EXPOSURE in data.provisions for data in by_state) else PREMIUM
    amounts = {heading: _SIZE for row in every for heading in row} if are_ratios else _AVERAGES
    weights: dict[str, Sequence[str]] = {}
    for heading, amount in amounts.items():
        by_size = (_SIZE, "Frequency") if heading == "Severity" else (_SIZE,)
        weights[heading] = (amount,) if all(amount in row for row in every) else by_size
    sized = {
        data: {year: row | {_SIZE: data.provisions[size]} for year, row in rows.items()}
        for data, rows in by_state.items()
    }
    return sized, weights


def _group_of(key: str) -> str:
    return key.partition(".")[0]


def _counts(provisions: Row, key: str) -> bool:
    """Whether a state counts toward a provision. Each does, unless its expenses or its average premium are unknown."""
    needed = {"expense": "expense.variable", "in_force": "in_force.average"}.get(_group_of(key))
    return not needed or needed in provisions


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
