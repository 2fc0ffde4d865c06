"""What one state brings to the countrywide experience of a coverage, as plain numbers."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from filing_gen.figures import Figure, FilingError, Ledger, Scope, annualized
from filing_gen.inputs import DataTable, Filing, FilingFolder
from filing_gen.inputs.pooling.sums import Row, Rows, numbers_in, triangle_rows
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.settings.groups import value_at
from filing_gen.inputs.settings.layers import apply_overrides
from filing_gen.methods.by_year import ByYear
from filing_gen.steps.conventions import adapt
from filing_gen.steps.loads.catastrophes import OTHER_LOSSES, read_history
from filing_gen.steps.loads.large_losses import excess_of_claims, large_loss_load
from filing_gen.steps.on_level.benefits import benefit_levels
from filing_gen.steps.trend.settings import TrendSettings
from filing_gen.steps.yearly import YEAR_ENDING

from ..premium import ProjectedPremium, project_premium
from ..reading import Tables, Years
from ..review import provisions_of
from ..settings import CompanySettings
from ..table_specs import ALLOCATED
from ..trend_data import premium_at_current_rates

PREMIUM, EXPOSURE, COUNTED = "Premium at current rates", "Exposure", "Losses counted"
DIAGONALS = {"Losses": "loss_triangle", "Paid losses": "paid_triangle", "Claims": "count_triangle"}
"""The columns of the experience that a triangle can give instead."""
REMOVED = ("Excess losses", "Catastrophe losses")
_TO_CURRENT_RATES = ("On-level factor", "Average price")
GIVEN_PROVISIONS = (
    "expense.allocated",
    "large_losses.load",
    "catastrophes.load",
    "catastrophes.modeled_loss_ratio",
    "catastrophes.modeled_pure_premium",
    "reinsurance.net_ratio",
    "reinsurance.cost",
    "reinsurance.recoveries",
)


@dataclass(frozen=True)
class _WithoutTrendData(Tables):
    """A state's tables, for bringing its premium to current rates and no further."""

    def own(self, name: str) -> DataTable | None:
        return None if name in ("premium_trend", "exposure_trend") else super().own(name)


class StateData:
    """One state's numbers for one coverage. Each table is read once, and only if it is asked for.

    A table is named without its coverage. `part` is the key of a part of the losses, or is empty.
    """

    def __init__(self, filing: Filing[CompanySettings], key: str) -> None:
        self.filing, self.settings = filing, filing.settings.of_coverages()[key]
        self.tables = Tables(filing, f"{key}_" if filing.settings.coverages else "")
        self.key, self._rows = key, dict[tuple[str, str], Rows]()
        self._redrawn: dict[str, StateData] = {}

    def with_settings(self, changes: Mapping[str, object]) -> "StateData":
        """The same state under some other settings, by their dotted keys. It is kept for the rest of a batch."""
        if (name := repr(changes)) not in self._redrawn:
            filing = self.filing
            folder = FilingFolder(filing.folder, filing.layers, apply_overrides(filing.written, changes))
            self._redrawn[name] = StateData(folder.validate(CompanySettings), self.key)
        return self._redrawn[name]

    def has(self, name: str) -> bool:
        """Whether it has a table, which need not be read to know."""
        return self.tables.prefix + name in self.filing.files.places

    def is_drawn(self, name: str) -> bool:
        """Whether a table comes from the extracts."""
        return self.filing.files.is_drawn(self.tables.prefix + name)

    def table(self, name: str, part: str = "") -> DataTable | None:
        """One of its tables, as it is read."""
        return (self.tables.of_part(part) if part else self.tables).own(name)

    def is_for_all_states(self, name: str, part: str = "") -> bool:
        """Whether it reads a shared table that is not cut to its state, and so is not the state's alone."""
        files, name = self.filing.files, (self.tables.of_part(part) if part else self.tables).prefix + name
        shared = {layer.folder for layer in self.filing.layers if layer.is_shared}
        if name not in files.specs or name not in files.places or files.is_drawn(name):
            return False
        is_whole = files.specs[name].is_multistate(name) or not files.states_with(name)
        return is_whole and files.places[name][0].path.parent in shared

    def rows(self, name: str, part: str = "") -> Rows:
        """A table's numbers, or nothing if the state has no such table."""
        if (name, part) not in self._rows:
            self._rows[name, part] = self._experience(part) if name == "experience" else self._read(name, part)
        return self._rows[name, part]

    @cached_property
    def provisions(self) -> Row:
        """Its provisions by their dotted keys, as given or derived, with the volumes that weight them."""
        found: dict[str, Figure | None] = {
            key: value_at(self.settings, tuple(key.split("."))) for key in GIVEN_PROVISIONS
        }
        # A state whose own filing is refused for its expenses still has premium and losses to bring.
        with suppress(FilingError):
            expense = provisions_of(self._scope(), self.tables, self.settings)
            found |= {
                "expense.unallocated": expense.unallocated,
                "expense.fixed": expense.fixed,
                "expense.fixed_per_exposure": expense.per_exposure,
                "expense.variable": expense.variable,
                "expense.profit": expense.profit.provision,
            }
        return {key: figure.value for key, figure in (found | self._volumes()).items() if figure}

    def calculated_load(self, key: str) -> Decimal | None:
        """What its data gives for a provision that it does not select. That is 0 with no data, and None if unknown."""
        if key == "catastrophes.load" and (table := self.table("catastrophes")):
            history = read_history(self._scope()("catastrophes"), table, self.settings.catastrophes.average)
            return history.average.value if history.basis == OTHER_LOSSES else None
        if key == "large_losses.load":
            return self._large_loss_load()
        if key == "expense.allocated" and ALLOCATED in self.settings.parts:
            return None
        return Decimal(0)

    def _large_loss_load(self) -> Decimal:
        if history := self.table("excess_history"):
            at = self._scope()("large_losses")
            found = large_loss_load(at, self.settings.large_losses, history=history, losses={}, excess={})
            return found.load.value if found else Decimal(0)
        rows = self.with_diagonals("").values()
        excess, counted = (sum(row.get(heading, 0) for row in rows) for heading in ("Excess losses", COUNTED))
        return Decimal(excess) / counted if counted else Decimal(0)

    def _volumes(self) -> dict[str, Figure | None]:
        """A year's premium at current rates and its exposure. The average premium in force supplies a missing one."""
        found, in_force, latest = self._premium, self.settings.in_force, self._years.days[-1]
        average = in_force.average or (
            in_force.premium and in_force.exposures and in_force.premium / in_force.exposures
        )
        premium = annualized(found.current[latest], latest) if found.current else None
        exposure = annualized(found.exposures.amounts[latest], latest) if found.exposures else None
        return {
            PREMIUM: premium or (average and exposure and average * exposure),
            EXPOSURE: exposure or (average and premium and premium / average),
            "in_force.average": average,
        }

    def _scope(self) -> Scope:
        """The coverage's place in a ledger that is thrown away, so that the state's selections apply."""
        root = adapt(Scope(Ledger(), self.filing.selections), rounding=self.filing.settings.rounding)
        return root(self.key) if self.filing.settings.coverages else root

    @cached_property
    def _years(self) -> Years:
        return self.tables.years(self._scope()("experience"), self.tables.needed("experience"))

    @cached_property
    def _premium(self) -> ProjectedPremium:
        untrended = self.settings.model_copy(update={"trend": TrendSettings.model_construct()})
        return project_premium(
            self._scope(), _WithoutTrendData(self.filing, self.tables.prefix), untrended, self._years
        )

    def _read(self, name: str, part: str) -> Rows:
        if (table := self.table(name, part)) is None:
            return {}
        spec = spec_of(table)
        if spec.is_triangle:
            return triangle_rows(table)
        first, *others = spec.columns
        if spec.others:
            others += table.other_columns(*spec.columns)
        if name == "premium_trend":
            return self._premium_points(table)
        rows = table.keyed(lambda row: row.year(first) if spec.columns[first].form == "year" else row.date(first))
        return {key: numbers_in(row, spec, others) for key, row in rows.items()}

    def _premium_points(self, table: DataTable) -> Rows:
        """The premium trend data at the state's own current rates, with its exposure."""
        spec, rows = spec_of(table), table.by_date(YEAR_ENDING)
        points = {day: numbers_in(row, spec, [EXPOSURE]) for day, row in rows.items()}
        heading, amounts = premium_at_current_rates(self._scope(), self.tables, table, self._years)
        _add_column(points, heading, amounts)
        return points if amounts else {}

    def _experience(self, part: str) -> Rows:
        """Each year's numbers, with its premium at current rates, its excess losses and its benefit levels."""
        rows: Rows = {year: {} for year in self._years.days}
        if table := self.table("experience", part):
            spec = spec_of(table)
            headings = [heading for heading in list(spec.columns)[1:] if heading not in _TO_CURRENT_RATES]
            given = self.tables.years(Scope(), table).rows
            rows = {year: numbers_in(given[year], spec, headings) if year in given else {} for year in rows}
        if not part:
            _add_column(rows, PREMIUM, self._premium.current)
            if claims := self.table("large_claims"):
                excess = excess_of_claims(self._scope(), claims, list(rows), self.settings.large_losses.limit)
                _add_column(rows, "Excess losses", excess)
        self._add_benefits(rows, part)
        return rows

    def with_diagonals(self, part: str) -> Rows:
        """Its experience, with the amounts to date of any triangle that stands in for a column."""
        rows = {year: dict(row) for year, row in self.rows("experience", part).items()}
        for heading, name in DIAGONALS.items():
            if not self.gives(heading, part) and not self.is_for_all_states(name, part):
                triangle = self.rows(name, part)
                # A state that has no rows of losses has had none.
                for year, row in rows.items() if triangle or (heading == "Losses" and self._has_losses(part)) else ():
                    # A triangle may have a row for each quarter or half of a year.
                    own = [amounts for end, amounts in triangle.items() if 0 <= (year - end).days < 360]
                    row[heading] = sum((amounts[max(amounts)] for amounts in own), Decimal(0))
        for row in rows.values():
            if "Losses" in row:
                row[COUNTED] = row["Losses"] - sum(row.get(heading, 0) for heading in REMOVED)
        return rows

    def _has_losses(self, part: str) -> bool:
        """Whether this is a kind of loss, and not a coverage whose losses are all in its parts."""
        return bool(part) or not self.settings.parts.keys() - {ALLOCATED}

    def gives(self, heading: str, part: str) -> bool:
        """Whether its experience has a column, and does not leave that to a triangle."""
        return any(heading in row for row in self.rows("experience", part).values())

    def _add_benefits(self, rows: Rows, part: str) -> None:
        """Each state has its own changes in benefits, so they join its other adjustment, or stand for its trend."""
        if (table := self.table("benefit_levels", part)) and not self.is_for_all_states("benefit_levels", part):
            own = self.settings.trend.under(self.settings.parts[part].trend) if part else self.settings.trend
            is_trended = own.loss or own.frequency or own.severity or own.fit or own.frequency_fit
            heading = "Loss adjustment" if is_trended else "Loss trend factor"
            for year, factor in benefit_levels(self._scope(), table, list(rows)).factors.items():
                rows[year][heading] = rows[year].get(heading, Decimal(1)) * factor.value


def spec_of(table: DataTable) -> TableSpec:
    """The layout of one of the line's tables."""
    assert table.header.notation.spec
    return table.header.notation.spec


def _add_column(rows: Rows, heading: str, figures: ByYear) -> None:
    for year, figure in figures.items():
        rows[year][heading] = figure.value
