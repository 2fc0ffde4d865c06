"""What every method of estimating ultimate losses is given, and what it gives back."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from filing_gen.figures import DOLLARS, PERCENT, Figure, Format, Scope

from ..by_year import ByYear, name_years


@dataclass(frozen=True)
class Periods:
    """Half-years or quarters, by the day on which each ends: the `amounts` to date times the `factors`."""

    amounts: ByYear
    factors: ByYear
    ultimates: ByYear


@dataclass(frozen=True)
class Emerged:
    """Each year's losses to date and its factor to ultimate. `basis` is reported or paid.

    Where the triangle is by half-year or quarter, the factors come from those `periods`.
    """

    basis: str
    amounts: ByYear
    factors: ByYear
    periods: Periods | None = None


@dataclass(frozen=True)
class Experience:
    """What a method may draw on.

    - `emerged`: the losses to date.
    - `base`: the premium or exposure on which losses are expected, with its heading and a note for the exhibit.
    - `ratios`: the expected losses per unit of the base, if the filing gives them. `format` prints such a ratio.
    - `levels`: factors that take each year's losses to a common level, if a ratio is to be measured at one.
    - `leave_out`: the years that do not count toward a measured ratio.
    - `weights`: the years' weights in the indication, if it has any. Nor does a year count whose weight is zero.
    - `decay`: the weight, in a year's measured ratio, of a year that is one year away.
    - `restated`: the losses to date, with factors from a triangle whose case reserves are restated.
    - `severity` and `claims`: the losses for each claim, in dollars, and the ultimate claims. Both are by period, if
      `emerged` has periods. `unit` is the dollars in one unit of the losses.
    """

    emerged: Emerged
    base: ByYear
    base_heading: str
    base_note: str = ""
    ratios: ByYear = field(default_factory=dict)
    format: Format = PERCENT
    levels: ByYear = field(default_factory=dict)
    leave_out: Collection[int] = ()
    decay: Figure | None = None
    weights: ByYear = field(default_factory=dict)
    restated: Emerged | None = None
    severity: Emerged | None = None
    claims: ByYear = field(default_factory=dict)
    unit: int = 1


@dataclass(frozen=True)
class Working:
    """One column of a method's working. Its `note` refers to an earlier one as {key}."""

    key: str
    heading: str
    figures: ByYear
    note: str = ""
    has_formula: bool = False


@dataclass(frozen=True)
class Estimate:
    """One method's ultimate losses, and the `working` that leads to them.

    The properties give a template the usual columns of that working. Each is empty for a method that lacks it.
    """

    name: str
    emerged: Emerged
    ultimates: ByYear
    working: Sequence[Working]

    @property
    def ratios(self) -> ByYear:
        """The expected losses per unit of the base."""
        return self._column("ratio")

    @property
    def expected(self) -> ByYear:
        """The expected losses."""
        return self._column("expected")

    @property
    def to_come(self) -> ByYear:
        """The share of the losses that has yet to emerge."""
        return self._column("to_come")

    @property
    def used_up(self) -> ByYear:
        """The part of the base whose losses have emerged."""
        return self._column("used_up")

    def _column(self, key: str) -> ByYear:
        return next((each.figures for each in self.working if each.key == key), {})


class Method(ABC):
    """A method of estimating ultimate losses. A subclass sets these and writes `calculate`.

    - `key`: its name in filing.yaml, and with _ for - in figure ids.
    - `name`: its name in a sentence.
    - `explanation`: its sentences in the memorandum, if it needs any.
    - `needs_ratio`: whether the filing must give an expected loss ratio.
    - `develops_losses`: whether it can start from either triangle. If so, paid-<key> applies it to the paid one.
    - `needs_restating` and `needs_severity`: whether it draws on those parts of the `Experience`.
    """

    key: ClassVar[str]
    name: ClassVar[str]
    explanation: ClassVar[str] = ""
    needs_ratio: ClassVar[bool] = False
    develops_losses: ClassVar[bool] = True
    needs_restating: ClassVar[bool] = False
    needs_severity: ClassVar[bool] = False

    def estimate(self, scope: Scope, name: str, experience: Experience) -> Estimate:
        """The estimate under a `name` such as "paid Cape Cod". Ids are ultimate.<year>, and those of the working."""
        working, ultimates = self.calculate(scope, experience)
        return Estimate(
            name, experience.emerged, name_years(scope, "ultimate", ultimates, "ultimate", DOLLARS), working
        )

    @abstractmethod
    def calculate(self, scope: Scope, experience: Experience) -> tuple[list[Working], ByYear]:
        """The working, with its figures named, and each year's ultimate losses, unnamed."""


def losses_to_date(emerged: Emerged) -> list[Working]:
    """The two columns with which most methods start."""
    return [
        Working("losses", f"{emerged.basis.capitalize()} losses", emerged.amounts),
        Working("factor", "Factor to ultimate", emerged.factors),
    ]


def expected_on(experience: Experience) -> Working:
    """The column of premium or exposure."""
    return Working("base", experience.base_heading, experience.base, experience.base_note)
