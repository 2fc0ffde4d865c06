"""A triangle's amounts while they are being placed and checked."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from filing_gen.figures import Source
from filing_gen.inputs.values.periods import month_end, month_number


@dataclass(frozen=True)
class Amount:
    """A cell of a triangle. `value` is None if it was left empty."""

    value: Decimal | None
    source: Source


@dataclass
class Cells:
    """Amounts by the end of each origin period, which is `months` long, and by age in months from its start."""

    file: str
    months: int
    rows: dict[date, dict[int, Amount]] = field(default_factory=dict)

    def valued(self, origin: date, age: int) -> int:
        """The `month_number` at whose end an origin reaches an age."""
        return month_number(origin) - self.months + age

    def age_at(self, origin: date, valued: int) -> int:
        """An origin's age at the end of the month that has this `month_number`."""
        return valued - month_number(origin) + self.months

    def held(self) -> Iterator[tuple[date, int, Decimal]]:
        """Each origin and age that has an amount, oldest origin and youngest age first."""
        for origin, row in sorted(self.rows.items()):
            for age, amount in sorted(row.items()):
                if amount.value is not None:
                    yield origin, age, amount.value

    def values(self) -> dict[date, dict[int, Decimal]]:
        """What `held` gives, by origin and age."""
        values: dict[date, dict[int, Decimal]] = {}
        for origin, age, value in self.held():
            values.setdefault(origin, {})[age] = value
        return values

    @property
    def ages(self) -> list[int]:
        """The ages at which some origin has an amount."""
        return sorted({age for _, age, _ in self.held()})

    @property
    def latest(self) -> int:
        """The `month_number` of the latest diagonal."""
        return max(self.valued(origin, age) for origin, age, _ in self.held())

    def summed(self, value: Decimal, origin: date, age: int, what: str) -> Amount:
        """An amount that stands in no one cell of the file."""
        return Amount(value, Source(self.file, cell=f"{what}, {origin} at {age} months"))


def period_end(month: int, months: int, year_end: tuple[int, int]) -> date:
    """The end of the year, half-year or quarter that holds a month."""
    return month_end(month + (year_end[0] - 1 - month) % months)
