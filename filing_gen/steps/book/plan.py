"""What a book is re-rated with: a current manual and a proposed one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from filing_gen.figures import Figure, constant
from filing_gen.filing.loss_costs import Key
from filing_gen.formulas import parse
from filing_gen.rating.manual import Manual, Step
from filing_gen.rating.tables import EVERY_COVERAGE, RatingTable, TableRow

from .keys import COMPANY, KEY_NUMBER
from .reading import PolicyBook
from .settings import EXPOSURE, FACTOR, PROPOSED_FACTOR, MinimumPremium

Both = tuple[Figure, Figure]
"""A current figure and the proposed one."""
_RATES, _CHARGES = "rates", "charges"


@dataclass(frozen=True)
class Rate:
    """A current and a proposed rate.

    `factors` are one for each of the plan's causes. Their product is the rate, but for rounding and the like.
    """

    current: Figure
    proposed: Figure
    factors: Sequence[Both] = ()


@dataclass(frozen=True)
class RatePlan:
    """Two manuals, which alone give every premium.

    Where they come to a rate for each key of the book, `rates` has those, so that the workbook can keep the totals
    live. The impact is then split among the `causes`, such as "Base rate", and otherwise among the manuals' steps.
    `minimum` and `charges`, by company, are those of the manuals' steps that the pages speak of. `charge` is what one
    is called.
    """

    current: Manual
    proposed: Manual
    rates: Mapping[Key, Rate] = field(default_factory=dict)
    causes: Sequence[str] = ()
    minimum: MinimumPremium | None = None
    charges: Mapping[str, Both] = field(default_factory=dict)
    charge: str = "policy fee"

    @classmethod
    def of_rates(
        cls,
        book: PolicyBook,
        rates: Mapping[Key, Rate],
        causes: Sequence[str] = (),
        *,
        minimum: MinimumPremium | None = None,
        charges: Mapping[str, Both] | None = None,
        charge: str = "policy fee",
    ) -> "RatePlan":
        """The plan in which a row pays its key's rate times its exposure and factor, rounded to the dollar."""
        manuals = []
        for side in (0, 1):
            steps = (Step("Rate", "start", parse(_RATES)), *exposure_steps(is_proposed=bool(side)))
            policy, tables = [], {_RATES: _numbered_table(len(book.keys))}
            if charges:
                tables[_CHARGES] = _charges_table(book, {company: both[side] for company, both in charges.items()})
                policy.append(Step(charge, "plus", parse(_CHARGES)))
            policy += minimum_steps(minimum, is_proposed=bool(side))
            own = [(rates[key].current, rates[key].proposed)[side] for key in book.keys]
            manuals.append(with_rates(Manual("Rates", steps, policy=tuple(policy), tables=tables), own))
        return cls(manuals[0], manuals[1], rates, causes, minimum, charges or {}, charge)

    @property
    def has_least_premium(self) -> bool:
        """Whether a step of the proposed manual sets a minimum premium for the policy."""
        return any(step.action == "at_least" for step in self.proposed.policy)

    @property
    def adds_to_policies(self) -> bool:
        """Whether either manual has steps after those of its coverages."""
        return any(manual.risk or manual.policy for manual in (self.current, self.proposed))


def exposure_steps(*, is_proposed: bool) -> tuple[Step, ...]:
    """The steps from a row's rate to its premium, which is rounded to the dollar."""
    factor = PROPOSED_FACTOR if is_proposed else FACTOR
    return Step("Exposure", "times", parse(f"[{EXPOSURE}]")), Step("Factor", "times", parse(f"[{factor}]"), places=0)


def minimum_steps(minimum: MinimumPremium | None, *, is_proposed: bool) -> tuple[Step, ...]:
    """The step for a minimum premium that the settings give, if they do. It is charged in whole dollars."""
    if minimum is None:
        return ()
    amount = minimum.both[is_proposed]
    return (Step("Minimum premium", "at_least", amount if amount.value % 1 == 0 else amount.round(0)),)


def with_rates(manual: Manual, rates: Sequence[Figure]) -> Manual:
    """A manual of a plan `of_rates`, with these rates for the book's keys in order."""
    table = manual.tables[_RATES]
    rows = (TableRow(row.keys, {EVERY_COVERAGE: rate}) for row, rate in zip(table.rows, rates, strict=True))
    return replace(manual, tables={**manual.tables, _RATES: replace(table, rows=tuple(rows))})


@lru_cache(maxsize=8)
def _numbered_table(count: int) -> RatingTable:
    """A table with a row for each of so many keys. It is made once, so that a book is looked up in it once."""
    return RatingTable.of(_RATES, [KEY_NUMBER], {(str(at),): constant(0) for at in range(count)})


def _charges_table(book: PolicyBook, charges: Mapping[str, Figure]) -> RatingTable:
    each = {company: charges.get(company, constant(0)).round(0) for company in book.companies}
    if COMPANY in book.columns:
        return RatingTable.of(_CHARGES, [COMPANY], {(company,): amount for company, amount in each.items()})
    return RatingTable.of(_CHARGES, [], {(): each[""]})
