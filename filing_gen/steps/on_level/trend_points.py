"""On-level factors for the points of premium trend data, whose years overlap."""

from collections.abc import Iterable
from datetime import date

from filing_gen.document import day_label
from filing_gen.figures import CHANGE, Figure, Format, Operand, Scope, constant, sum_product

from .history import Changes
from .parallelogram import Earning

_FINE = Format(6)


def factors_for_points(
    scope: Scope, changes: Changes, days: Iterable[date], *, policy_term: Operand, is_earned: bool
) -> dict[date, Figure]:
    """The factor to current rates, unnamed, for the premium written or earned in each year that ends on one of `days`.

    Ids are <date>.change, .step and .level.
    """
    # What is written in a year is that of the policy year.
    earning = Earning(policy_term, policy_years=not is_earned)
    level, steps = constant(1), {}
    for when, change in changes.items():
        at = scope(f"{when.day:%Y_%m_%d}{'_all' if when.is_in_force else ''}", f"change of {day_label(when.day)}")
        steps[when] = at.put(
            "step", level * at.put("change", change, "rate change", CHANGE), "move in the level", _FINE
        )
        level = at.put("level", level + steps[when], "level", _FINE)
    factors = {}
    for day in days:
        shares = []
        for when in steps:
            left = earning.years_left(when.day, day)
            shares.append(
                earning.share(day, None, left) if is_earned and when.is_in_force else earning.share(day, left)
            )
        factors[day] = level / (1 + sum_product(list(steps.values()), shares))
    return factors
