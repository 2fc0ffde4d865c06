"""Numbers from Geoff Werner and Claudine Modlin, Basic Ratemaking, 5th edition (Casualty Actuarial Society, 2016)."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from filing_gen.figures import CalculationError, Scope, constant, product, weighted_average
from filing_gen.steps.book import base_rate
from tests.lines.adoption.common import adoption, rounded
from tests.support.filings import calculate, read_rows

FOLDER = Path(__file__).parent / "textbook"


def values(name):
    return json.loads((FOLDER / name).read_text(), parse_float=Decimal).values()


GIVEN, PUBLISHED = values("values.json")
BOOK = read_rows(FOLDER / "book.csv")
EXPOSURES = [constant(row["exposures"]) for row in BOOK]
FEE, TARGET = GIVEN["proposed"]["fee"], constant(GIVEN["target_average_premium"])


def factors(plan):
    """For each variable, each row's factor. The two discounts add, and so are one variable."""
    own = GIVEN[plan]
    discounts = [1 - own["d1"] * (row["d1"] == "Y") - own["d2"] * (row["d2"] == "Y") for row in BOOK]
    columns = [own["r1"][row["r1"]] for row in BOOK], [own["r2"][row["r2"]] for row in BOOK], discounts
    return [list(map(constant, column)) for column in columns]


def average_premium(plan, base):
    differentials = [product(row).round(4) for row in zip(*factors(plan), strict=True)]
    return base_rate.average_premium(base, GIVEN[plan]["fee"], differentials, EXPOSURES)


def averages(plan):
    return [weighted_average(column, EXPOSURES) for column in factors(plan)]


def test_the_multiplier(tmp_path):
    given, published = values("multiplier.json")
    loss_costs = f"Current loss cost,Revised loss cost\n1,{1 + published['indicated']}\n"
    settings = {
        f"multiplier.expenses.{k}": given[k] for k in ("general", "other_acquisition", "taxes", "commission", "profit")
    }
    settings |= {"multiplier.current": given["current_multiplier"], "rate_places": 3}
    settings |= {"multiplier.modification": 1 + given["loss_cost_difference"]}
    folder = adoption(tmp_path, loss_costs=loss_costs, book=None)
    filing = calculate(folder, **settings, **{"multiplier.round_expense_multiplier": "true"})
    assert filing.figures["multiplier.expense_multiplier"].value == published["expense_multiplier"]
    assert filing.figures["multiplier.selected"].value == published["proposed_multiplier"]
    assert filing.figures["statewide.change"].value == published["company_change"]
    assert not filing.warnings
    # The state forms divide once.
    assert str(calculate(folder, **settings).figures["multiplier.selected"]) == "1.357"


def test_the_base_rate_by_extension_of_exposures():
    scope, seed = Scope(), constant(GIVEN["seed_base"])
    at_seed = average_premium("proposed", seed)
    found = base_rate.base_rate_by_extension(scope, seed=seed, average_at_seed=at_seed, target=TARGET, fee=FEE)
    assert abs(at_seed.value * sum(e.value for e in EXPOSURES) - PUBLISHED["premium_at_seed"]) <= Decimal("0.01")
    assert (scope["average_at_seed"].value, found.value) == (
        PUBLISHED["average_at_seed"],
        PUBLISHED["base_by_extension"],
    )


def test_the_base_rate_by_the_average_differential():
    found = base_rate.base_rate_by_differential(scope := Scope(), averages=averages("proposed"), target=TARGET, fee=FEE)
    assert scope["average_differential"].value == PUBLISHED["average_differential"]
    assert found.value == PUBLISHED["base_by_average_differential"]


def test_the_base_rate_by_the_change_in_the_differential():
    now = average_premium("current", GIVEN["current"]["base"]).round(2)
    found = base_rate.base_rate_by_change(
        scope := Scope(),
        current=constant(GIVEN["current"]["base"]),
        changes=[new / old for new, old in zip(averages("proposed"), averages("current"), strict=True)],
        averages=(now, TARGET),
        fees=(GIVEN["current"]["fee"], FEE),
    )
    assert now.value == PUBLISHED["current_average_premium"]
    assert scope["change_in_differential"].value == PUBLISHED["change_in_differential"]
    assert found.value == PUBLISHED["base_by_change_in_differential"]


def capped(name, cap=GIVEN["cap"]):
    rows = {row["level"]: row for row in read_rows(FOLDER / f"{name}.csv")}
    columns = ("premium", "current_relativity", "selected_relativity")
    levels = {level: base_rate.Level(*(constant(row[column]) for column in columns)) for level, row in rows.items()}
    overall, scope = constant(rows["1"]["overall_change"]), Scope()
    found = base_rate.cap_levels(scope, levels, base=GIVEN["base_level"], overall=overall, cap=constant(cap))
    return rows, scope, found


@pytest.mark.parametrize("name", ["cap_base", "cap_non_base"])
def test_a_cap_on_each_level(name):
    (rows, scope, found), published = capped(name), PUBLISHED[name]
    for level, row in rows.items():
        ours = scope[f"{level}.relativity_change"], found.off_balance, found.changes[level], found.premiums[level]
        theirs = (row[f"pub_{key}"] for key in ("relativity_change", "off_balance", "total_change", "new_premium"))
        assert [figure.value for figure in ours] == list(map(Decimal, theirs))
    ours = {"shortfall": found.shortfall.value, "base_adjustment": found.base_adjustment.value}
    if name == "cap_base":
        ours |= {f"relativity_{level}": found.relativities[level].value for level in "13"}
        ours["other_adjustment"] = scope["1.rebased"].value
    else:
        ours["capped_relativity"] = rounded(Decimal(rows["1"]["selected_relativity"]) * scope["1.adjustment"].value, 4)
        ours["final_relativity"] = found.relativities["1"].value
    assert ours == published


def test_a_level_that_is_pushed_past_the_cap_is_held_too():
    rows, scope, found = capped("cap_non_base", Decimal("0.17"))
    changes = {level: (1 + found.changes[level].value) * scope[f"{level}.adjustment"].value - 1 for level in rows}
    assert [rounded(changes[level], 3) for level in "13"] == [Decimal("0.17")] * 2
    assert rounded(sum(int(rows[level]["premium"]) * changes[level] for level in rows) / 10**6, 3) == Decimal("0.15")
    with pytest.raises(CalculationError, match="cannot give an overall change"):
        capped("cap_base", Decimal("0.1"))
