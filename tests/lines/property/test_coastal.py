"""Territories and the hurricane load, on a synthetic state."""

import pytest

from filing_gen import FilingError
from filing_gen.figures import slug
from tests.lines.property.coastal import TERRITORIES, coastal_state
from tests.lines.property.common import D, rounded, values, words
from tests.support.filings import calculate, read_rows
from tests.support.workbook import LiveWorkbook


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return coastal_state(tmp_path_factory.mktemp("coastal"))


@pytest.fixture(scope="module")
def coastal(folder):
    return calculate(folder)


def test_the_fit_solves_the_equations_of_all_three_variables(folder, coastal):
    own, residuals = values(coastal), {}
    for row in read_rows(folder / "group_1_cells.csv"):
        levels = [f"territory_{row['Territory']}", f"policy_{row['Type of policy']}", f"group_{row['Rating group']}"]
        first, second, third = (own[f"group_1.relativity.{level}.solved"] for level in levels)
        fitted, weight = first * second * third, int(row["Latest year loss costs"]) ** 2
        for level in levels:
            top, bottom = residuals.get(level, (0, 0))
            observed = own[f"group_1.cells.{'.'.join(levels)}.relativity"]
            residuals[level] = top + weight * observed * fitted, bottom + weight * fitted**2
    assert [float(top / bottom) for top, bottom in residuals.values()] == pytest.approx([1] * 30)


def test_territories_move_their_multipliers_and_the_base_territory_moves_the_classes(coastal):
    own = values(coastal)
    relativity = {code: own[f"group_1.relativity.territory_{code}.balanced"] for code, *_ in TERRITORIES}
    assert relativity["01"] > 1 > relativity["09"] > relativity["02"]
    for code, _, current, _, _ in TERRITORIES:
        assert own[f"group_1.territory_{code}.multiplier"] == rounded(D(current) * relativity[code] / relativity["09"])
    assert own["group_1.group_01.indicated"] > D("0.1")
    change = rounded(D("1.1") * relativity["09"])
    loss_cost = "manual.group_1.class_0311.building.frame"
    assert own[f"{loss_cost}.revised"] == rounded(own[f"{loss_cost}.current"] * change)


def test_the_monoline_change_is_what_the_manual_gives(folder, coastal):
    own, cells = values(coastal), read_rows(folder / "group_1_cells.csv")
    moves = {code: own[f"group_1.territory_{code}.multiplier"] / D(current) for code, _, current, _, _ in TERRITORIES}
    after = sum(
        int(row["Latest year loss costs"])
        * (1 + own[f"group_1.group_{row['Rating group']}.change"])
        * moves[row["Territory"]]
        for row in cells
    )
    assert own["group_1.change"] == rounded(after / sum(int(row["Latest year loss costs"]) for row in cells) - 1)
    assert abs(own["group_1.change"] - own["group_1.selected"]) <= D("0.001")


def test_the_hurricane_load_is_added_after_the_monoline_change(folder, coastal):
    own, weight, after = values(coastal), 0, 0
    for row in read_rows(folder / "group_2_loss_costs.csv"):
        expected = rounded(D(row["Current non-hurricane loss cost"]) * D("1.042")) + D(row["Hurricane loss cost"])
        risk = ".".join(slug(row[column]) for column in ("Territory", "Coverage", "Symbol"))
        assert own[f"manual.group_2.{risk}.revised"] == expected
        weight += int(row["Aggregate loss costs"])
        after += int(row["Aggregate loss costs"]) * expected / D(row["Current loss cost"])
    assert own["group_2.change"] == rounded(after / weight - 1)
    weights = {"group_1": 8_964_340, "group_2": weight, "special": 3_588_226}
    statewide = sum(own[f"{key}.change"] * amount for key, amount in weights.items()) / sum(weights.values())
    assert own["statewide.change"] == rounded(statewide)


def test_the_exhibits_and_words_follow(coastal):
    assert {"hurricane", "group_2.changes", "group_2.history"} <= set(coastal.outline.numbers)
    text = {key: words(coastal, key) for key in coastal.outline.pages}
    assert [key for key in text if "Montana" in text[key]] == ["memorandum.losses"]  # in its list of wind regions
    assert "Port city" in text["group_1.changes"]
    assert "Port city" in text["manual.group_1"]
    assert "no hurricane load" not in text["memorandum.overview"]


def test_the_workbook_recalculates(coastal, tmp_path):
    workbook = LiveWorkbook(coastal, tmp_path)
    assert workbook.differences() == []
    workbook.edit("group_2.hurricane.beach.building.a.modeled", 1)
    assert workbook.printed("manual.group_2.beach.building.a.revised") == "1.064"


@pytest.mark.parametrize(
    ("setting", "value", "message"),
    [("group_1.territory_k", "", "territory_k is missing"), ("group_1.base_territory", "7", "base territory, 07")],
)
def test_territories_need_their_settings(folder, setting, value, message):
    with pytest.raises(FilingError, match=message):
        calculate(folder, **{setting: value})
