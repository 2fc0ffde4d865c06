"""An adoption's limits hold on what the book pays, worked out again from the rates and the policies."""

import random
from collections import defaultdict
from decimal import Decimal as D

import pytest

import filing_gen
from tests.lines.adoption.common import adoption, premiums, rounded
from tests.support.workbook import LiveWorkbook

COSTS = {
    (coverage, territory, kind): (cost, round(cost * move))
    for coverage, base in (("Fire", 200), ("Theft", 90))
    for territory, size, move in (("north", 1, 1.0), ("south", 2, 1.3), ("west", 1, 1.12))
    for kind, cost in (("a", base * size), ("b", base * size * 3))
}


def seeded_rows(*, has_new_factors=False):
    draw, rows = random.Random(1), []
    for policy in range(80):
        territory, kind = draw.choice(["north", "south", "west"]), draw.choice("ab")
        factors = D(1), D("1.08") if has_new_factors and territory == "west" else D(1)
        rows += [(policy, (coverage, territory, kind), draw.randint(1, 3), factors) for coverage in ("Fire", "Theft")]
    return rows


def amended(tmp_path, rows, minimum=(0, 0), more="", **terms):
    costs = [["Coverage", "Territory", "Class", "Current loss cost", "Revised loss cost"]]
    costs += [[*key, *both] for key, both in COSTS.items()]
    book = [["Policy", "Coverage", "Territory", "Class", "Exposure", "Factor", "Proposed factor"]]
    book += [[policy, *key, exposure, *factors] for policy, key, exposure, factors in rows]
    if any(minimum):
        more += f"minimum_premium: {{current: {minimum[0]}, proposed: {minimum[1]}}}\n"
    folder = adoption(tmp_path / "filed", more, loss_costs=costs, book=book)
    return filing_gen.amend(folder, tmp_path / "amended", **terms)


def changes(calculation, rows, by, minimum=(0, 0), charges=(0, 0)):
    """The change in what is paid, for each value that `by` gives a key. A policy's rows share its premium."""
    rates = {
        key: (rounded(cost * D("1.4")), calculation.figures[f"manual.{'.'.join(key).lower()}"].value)
        for key, (cost, _) in COSTS.items()
    }
    whole, rated = premiums(rows, rates, minimum=minimum, charges=charges), premiums(rows, rates)
    sums = defaultdict(lambda: [0, 0])
    for policy, key, exposure, factors in rows:
        for side in (0, 1):
            own = rounded(rates[key][side] * exposure * factors[side])
            sums[by(key)][side] += own * whole[policy][side] / rated[policy][side]
    return {group: round(now / was - 1, 7) for group, (was, now) in sums.items()}


def unmet(calculation):
    return [finding.message for finding in calculation.findings if finding.code == "limit-does-not-hold"]


@pytest.mark.parametrize(("level", "parts"), [("territory", 2), ("combined", 3)])
def test_a_cap_holds_with_a_higher_minimum_and_new_factors(tmp_path, level, parts):
    rows, minimum = seeded_rows(has_new_factors=True), (600, 750)
    calculation = amended(tmp_path, rows, minimum, caps={level: "10%"})
    assert D("0.095") < max(changes(calculation, rows, lambda key: key[:parts], minimum).values()) <= D("0.10")
    assert unmet(calculation) == []
    assert LiveWorkbook(calculation, tmp_path).differences() == []


def test_a_cap_holds_with_a_new_constant_on_each_policy(tmp_path):
    rows = seeded_rows()
    constant = {"multiplier.expense_constant.fixed.general": "5%"}
    calculation = amended(tmp_path, rows, caps={"class": "8%"}, overrides=constant)
    charges = 0, calculation.figures["multiplier.constant.selected"].value
    found = changes(calculation, rows, lambda key: (key[0], key[2]), charges=charges)
    assert D("0.075") < max(found.values()) <= D("0.08")


def test_a_cap_that_the_minimum_breaks_is_said(tmp_path):
    rows, minimum = seeded_rows(), (1500, 3000)
    calculation = amended(tmp_path, rows, minimum, caps={"combined": "10%"})
    largest = max(changes(calculation, rows, lambda key: key, minimum).values())
    assert "the minimum premium" in unmet(calculation)[0]
    assert round(calculation.figures["amendment.combined.largest"].value, 7) == largest > 1


def test_a_limit_on_coverages_holds_with_their_share_of_the_minimum(tmp_path):
    rows, minimum = seeded_rows(), (600, 1100)
    calculation = amended(tmp_path, rows, minimum, caps={"coverage": "9%"})
    found = changes(calculation, rows, lambda key: key[0], minimum)
    assert D("0.085") < max(found.values()) <= D("0.09")
    assert calculation.figures["impact.by.coverage.fire.paid_change"].value == rounded(found["Fire"], 3)


def test_the_multiplier_makes_up_what_a_cap_takes(tmp_path):
    rows = seeded_rows()
    calculation = amended(tmp_path, rows, caps={"territory": "22%"}, make_up=True)
    assert max(changes(calculation, rows, lambda key: key).values()) <= D("0.22")
    filed = calculation.revision.filed.achieved_change.value
    assert filed - D("0.002") < changes(calculation, rows, lambda key: "all")["all"] <= filed + D("1e-7")
    assert calculation.figures["coverage.fire.made_up"].value > D("1.03")
    assert LiveWorkbook(calculation, tmp_path).differences() == []


def test_the_rate_pages_state_how_the_minimum_and_the_limit_at_renewal_apply(tmp_path):
    more = "minimum_premium: {current: 250}\nrenewal_limit: {cap: 10%}\n"
    rules = next(filing_gen.calculate(adoption(tmp_path, more)).outline.pages["manual"].tables())
    assert "at least the minimum premium" in rules.notes[1]
    assert "prevails over the minimum premium" in rules.notes[2]


def test_no_rate_is_driven_down_for_a_cap_that_the_minimum_alone_breaks(tmp_path):
    # The small policy pays the minimum, so only a deep cut for the large one would bring the west within the cap.
    rows = [(policy, ("Fire", "west", "a"), exposure, (D(1), D(1))) for policy, exposure in ((1, 1), (2, 4))]
    rows.append((3, ("Theft", "north", "b"), 9, (D(1), D(1))))
    calculation = amended(tmp_path, rows, (400, 800), caps={"territory": "5%"})
    assert calculation.figures["manual.fire.west.a"].value == 280 * D("1.05")
    assert "the minimum premium" in unmet(calculation)[0]
