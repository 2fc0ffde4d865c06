"""A cap on each level's change, from Geoff Werner and Claudine Modlin, Basic Ratemaking, 5th edition (CAS, 2016).

A column that starts pub_ is the book's answer, and is never an input.
"""

from decimal import Decimal
from pathlib import Path

import pytest

from filing_gen.figures import CalculationError, Scope, constant
from filing_gen.steps.relativities.total_cap import Level, cap_levels
from tests.lines.adoption.common import rounded
from tests.support.filings import read_rows

FOLDER = Path(__file__).parent / "textbook"
PUBLISHED = {
    "cap_non_base": {
        "shortfall": "8459",
        "capped_relativity": "0.8563",
        "base_adjustment": "1.0087",
        "final_relativity": "0.8489",
    },
    "cap_base": {
        "shortfall": "8040",
        "base_adjustment": "0.9899",
        "other_adjustment": "1.0333",
        "relativity_1": "0.6716",
        "relativity_3": "1.085",
    },
}


def capped(name, cap="0.2"):
    rows = {row["level"]: row for row in read_rows(FOLDER / f"{name}.csv")}
    columns = ("premium", "current_relativity", "selected_relativity")
    levels = {level: Level(*(constant(row[column]) for column in columns)) for level, row in rows.items()}
    overall, scope = constant(rows["1"]["overall_change"]), Scope()
    found = cap_levels(scope, levels, base="2", overall=overall, cap=constant(cap))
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
    assert ours == {key: Decimal(value) for key, value in published.items()}


def test_a_level_that_is_pushed_past_the_cap_is_held_too():
    rows, scope, found = capped("cap_non_base", Decimal("0.17"))
    changes = {level: (1 + found.changes[level].value) * scope[f"{level}.adjustment"].value - 1 for level in rows}
    assert [rounded(changes[level], 3) for level in "13"] == [Decimal("0.17")] * 2
    assert rounded(sum(int(rows[level]["premium"]) * changes[level] for level in rows) / 10**6, 3) == Decimal("0.15")
    with pytest.raises(CalculationError, match="cannot give an overall change"):
        capped("cap_base", Decimal("0.1"))
