"""Caps and limits, measured on the rounded loss costs. The amendments and the coastal state are synthetic."""

from collections import defaultdict

import pytest

from filing_gen.figures import slug
from tests.lines.property.coastal import TERRITORIES, coastal_state
from tests.lines.property.common import COVERAGES, D, amend, copy_filing, loss_cost_changes, values, words
from tests.support.filings import calculate, read_rows
from tests.support.workbook import LiveWorkbook


@pytest.fixture(scope="module", params=["montana", "coastal"])
def folder(request, tmp_path_factory):
    tmp_path = tmp_path_factory.mktemp(request.param)
    return coastal_state(tmp_path) if request.param == "coastal" else copy_filing(tmp_path)[0]


def achieved(folder, own):
    """The change that the manual gives, and its weight, by coverage and territory."""
    groups = {row["Class"]: row["Rating group"] for row in read_rows(folder / "../../multistate/CF-2020/classes.csv")}
    sums = defaultdict(lambda: [0, 0])
    for stem in loss_cost_changes(own, "manual.group_1"):
        for at, which in enumerate(("revised", "current")):
            sums[groups[stem.split(".")[2].removeprefix("class_")]][at] += own[f"{stem}.{which}"]
    parts = defaultdict(list)
    for row in read_rows(folder / "group_1_cells.csv"):
        group, territory = row["Rating group"], f"group_1.territory_{row.get('Territory', '01')}"
        revised, current = sums.get(group, (1 + own[f"group_1.group_{group}.change"], 1))
        factor = revised / current * own[f"{territory}.multiplier"] / own[f"{territory}.current_multiplier"]
        parts["group_1", territory].append((factor - 1, D(row["Latest year loss costs"])))
    changes = loss_cost_changes(own, "manual")
    for row in read_rows(folder / "group_2_loss_costs.csv"):
        risk = ".".join(slug(row[column]) for column in ("Territory", "Coverage", "Symbol"))
        weight = D(row.get("Aggregate loss costs", row["Current loss cost"]))
        parts["group_2", row["Territory"]].append((changes[f"manual.group_2.{risk}"], weight))
    for row in read_rows(folder / "special_cells.csv"):
        parts["special", ""].append(
            (changes[f"manual.special.category_{row['Category']}"], D(row["Latest year loss costs"]))
        )
    return parts


def mean(pairs):
    return sum(change * weight for change, weight in pairs) / sum(weight for _, weight in pairs)


def by_coverage(folder, own):
    parts = achieved(folder, own)
    return {key: mean([pair for (k, _), pairs in parts.items() if k == key for pair in pairs]) for key in COVERAGES}


@pytest.mark.parametrize(("cap", "spread"), [("2", "proportional"), ("1", "geometric"), ("3", "ceiling")])
def test_an_overall_cap_holds_after_rounding(folder, cap, spread):
    calculation = calculate(amend(folder, f"{{cap: {cap}%, spread: {spread}}}"))
    own, changes = values(calculation), by_coverage(folder, values(calculation))
    overall = mean([(changes[c.key], c.weight.value) for c in calculation.revision.coverages])
    assert D(cap) / 100 - D("0.004") < max(overall, own["statewide.change"]) <= D(cap) / 100
    assert own["filed.statewide.change"] > D(cap) / 100


def test_an_amendment_shows_in_its_pages_and_its_workbook(folder, tmp_path):
    calculation = calculate(amend(folder, "{cap: 2%, limits: {class: {cap: 5%}, territory: {cap: 4%, floor: -1%}}}"))
    text = {key: words(calculation, key) for key in calculation.outline.pages}
    assert all("Amended" in text[key] for key in ("summary", "changes", "group_1.changes", "special.changes"))
    assert LiveWorkbook(calculation, tmp_path).differences() == []


def test_a_coverage_limit(folder):
    own = values(calculate(amend(folder, "{limits: {coverage: {cap: 4%, floor: 3%}}}")))
    for key, change in by_coverage(folder, own).items():
        assert D("0.03") <= own[f"{key}.change"] <= D("0.04")
        assert D("0.03") <= change <= D("0.04")
    assert own["group_1.group_01.change"] <= own["filed.group_1.group_01.change"]


def test_a_class_limit_holds_for_every_loss_cost(folder):
    own = values(calculate(amend(folder, "{limits: {class: {cap: 4%, floor: -2%}}}")))
    changes = loss_cost_changes(own, "manual").values()
    assert (min(changes) >= D("-0.02"), max(changes)) == (True, D("0.04"))
    assert own["statewide.change"] < own["filed.statewide.change"]


@pytest.mark.parametrize(("limit", "low", "high"), [("cap: 1.5%", -1, "0.015"), ("floor: 6%", "0.06", 1)])
def test_a_territory_limit_holds_for_each_territorys_average(folder, limit, low, high):
    own = values(calculate(amend(folder, f"{{limits: {{territory: {{{limit}}}}}}}")))
    changes = [mean(pairs) for pairs in achieved(folder, own).values()]
    assert len(changes) in (4, len(TERRITORIES) + 4)
    assert all(D(low) <= change <= D(high) for change in changes)
    assert min(abs(change - D(bound)) for change in changes for bound in (low, high)) < D("0.005")
