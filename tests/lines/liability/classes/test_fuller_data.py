"""States with several territories, and the data that the circular does not print. All of it is synthetic."""

from collections import defaultdict
from decimal import ROUND_HALF_UP, Decimal

import pytest

from filing_gen.render.html.pages import PageWriter
from filing_gen.render.prose.environment import Templates
from tests.support.filings import calculate, copy_states, read_rows, write_rows
from tests.support.liability import (
    SAMPLE,
    SHARED,
    add_class_years,
    add_exposures,
    add_states,
    add_territories,
    is_loss_cost,
    manual_rounding,
)
from tests.support.workbook import LiveWorkbook

D = Decimal
TERRITORIES, STATE_CODES = ["001", "002", "003"], ["AA", "BB", "MT", "ZZ"]


@pytest.fixture(scope="module")
def states(tmp_path_factory):
    states = copy_states(tmp_path_factory.mktemp("fuller"))
    add_territories(states, len(TERRITORIES))
    add_exposures(states)
    add_states(states, STATE_CODES)
    add_class_years(states, "products")
    add_class_years(states, "local")
    return states


@pytest.fixture(scope="module")
def full(states):
    return calculate(states / SAMPLE)


def by_class(path):
    return {row["Class"]: row for row in read_rows(path)}


def balanced_relativities(rows, variables, standards):
    """The whole relative change analysis again, in floats."""
    weight = [float(row["Latest year loss costs"]) for row in rows]
    losses = [w * float(row["Experience ratio"]) for w, row in zip(weight, rows, strict=True)]
    overall = sum(losses) / sum(weight)
    found = {(name, row[name]): 1.0 for name in variables for row in rows}
    members = {key: [at for at, row in enumerate(rows) if row[key[0]] == key[1]] for key in found}
    for _ in range(200):
        for key, own in members.items():
            others = [name for name in variables if name != key[0]]
            fitted = sum(
                weight[at] * found[others[0], rows[at][others[0]]] * found[others[1], rows[at][others[1]]] for at in own
            )
            found[key] = sum(losses[at] for at in own) / overall / fitted
    for key, own in members.items():
        z = min(1, (sum(int(rows[at]["Occurrences"]) for at in own) / standards[variables.index(key[0])]) ** 0.5)
        found[key] **= int(z * 1000) / 1000
    average = {
        name: sum(w * found[name, row[name]] for w, row in zip(weight, rows, strict=True)) / sum(weight)
        for name in variables
    }
    return {key: value / average[key[0]] for key, value in found.items()}


@pytest.mark.parametrize(
    ("subline", "table", "area", "standards"),
    [("olt", SAMPLE, "Territory", [18000] * 3), ("local", SHARED, "State", [15000, 15000, 5500])],
)
def test_three_variables_are_solved_together(states, full, subline, table, area, standards):
    keys = {"Type of policy": "policy", "Class group": "group", area: area.lower()}
    rows = read_rows(states / table / f"{subline}_cells.csv")
    for (name, level), expected in balanced_relativities(rows, list(keys), standards).items():
        ours = full.figures[f"{subline}.relativity.{keys[name]}_{level.lower()}.balanced"]
        assert float(ours.value) == pytest.approx(expected, abs=1e-6)


def test_territories_average_to_the_subline(full):
    changes = [full.figures[f"olt.monoline.territory_{code}.indicated"].value for code in TERRITORIES]
    weights = [full.figures[f"olt.territory_{code}.weight"].value for code in TERRITORIES]
    assert changes == sorted(set(changes))
    average = sum(change * weight for change, weight in zip(changes, weights, strict=True)) / sum(weights)
    assert average == pytest.approx(full.figures["olt.monoline.indicated"].value, abs=D("0.001"))


@pytest.mark.parametrize("subline", ["mc", "olt"])
def test_loss_costs_and_their_average_follow_from_the_exposures(states, full, subline):
    found = {key: figure.value for key, figure in full.figures.items()}
    current, exposures = (by_class(states / SAMPLE / f"class_{name}.csv") for name in ("loss_costs", "exposures"))
    groups = defaultdict(dict)
    for code, row in by_class(states / SHARED / "class_differentials.csv").items():
        if is_loss_cost(row["Differential"]) and (row["Class group"] >= "30") == (subline == "mc"):
            groups[row["Class group"]][code] = D(row["Differential"])
    overall = 0
    for group, differentials in groups.items():
        before, after = {}, {}
        for territory in TERRITORIES:
            column = f"Territory {territory}"
            exposed = {code: D(exposures[code][column]) for code in differentials}
            before[territory] = sum(own * D(current[code][column]) for code, own in exposed.items())
            base = before[territory] / sum(own * differentials[code] for code, own in exposed.items())
            relative = found[f"{subline}.relativity.group_{group}.balanced"]
            relative *= found.get(f"{subline}.relativity.territory_{territory}.balanced", 1)
            base *= relative.quantize(D("0.001"), ROUND_HALF_UP) * found[f"{subline}.level"]
            proposed = {code: manual_rounding(base * differential) for code, differential in differentials.items()}
            assert {code: found[f"manual.territory_{territory}.class_{code}"] for code in proposed} == proposed
            after[territory] = sum(own * proposed[code] for code, own in exposed.items())
        cells = [row for row in read_rows(states / SAMPLE / f"{subline}_cells.csv") if row["Class group"] == group]
        for cell in cells:
            within = [cell["Territory"]] if "Territory" in cell else TERRITORIES
            overall += D(cell["Latest year loss costs"]) * sum(map(after.get, within)) / sum(map(before.get, within))
    overall = overall / found[f"{subline}.relativity.total.latest"] - 1
    assert overall == pytest.approx(found[f"{subline}.achieved"], abs=D("1e-8"))
    assert overall == pytest.approx(found[f"{subline}.selected"], abs=D("0.0006"))


def test_the_variances_are_estimated_from_yearly_experience(states, full):
    classes = [row for row in read_rows(states / SHARED / "local_classes.csv") if row["Class group"] == "13"]
    years = read_rows(states / SHARED / "local_class_years.csv")
    squares = 0
    for row in classes:
        own = [(int(year["Loss costs"]), int(year["Losses"])) for year in years if year["Class"] == row["Class"]]
        mean = sum(losses for _, losses in own) / sum(volume for volume, _ in own)
        squares += sum(volume * (losses / volume - mean) ** 2 for volume, losses in own)
    within = squares / (len(classes) * 4)
    pairs = [(int(row["All years loss costs"]), float(row["Experience ratio"])) for row in classes]
    volume = sum(p for p, _ in pairs)
    mean = sum(p * x for p, x in pairs) / volume
    between = sum(p * (x - mean) ** 2 for p, x in pairs) - (len(pairs) - 1) * within
    between /= volume - sum(p * p for p, _ in pairs) / volume
    assert between > 0.03
    assert float(full.figures["local.group_13.constant"].value) == pytest.approx(within / between)
    assert full.figures["local.group_12.between_variance"].value == D("0.03")


def test_full_data_leaves_nothing_supplied_below_the_sublines(full):
    ours = ("relativity", "group_", "territory_", "class_")
    stand_ins = [
        f
        for f in full.figures.values()
        if f.origin in ("supplied", "reconstructed") and f.id.split(".")[1].startswith(ours)
    ]
    # The sample's own table marks two classes' experience as reconstructed.
    assert {figure.id.split(".")[1] for figure in stand_ins} == {"class_16905", "class_16906"}


def test_every_page_is_written_and_the_workbook_agrees(full, tmp_path):
    outline, templates = full.outline, Templates()
    text = {key: PageWriter(outline, page, templates).document() for key, page in outline.pages.items()}
    assert [key for key in text if key.startswith("manual.")] == [f"manual.territory_{code}" for code in TERRITORIES]
    assert "Synthetic territory 003" in text["olt.relativities"]
    assert not any(
        "reconstructed" in text[key] for key in ("class_method", "relativity_method", "class_credibility_method")
    )
    workbook = LiveWorkbook(full, tmp_path)
    assert workbook.differences() == []
    assert set(workbook.checks()) == {"OK"}


def test_an_amendments_territory_limit_holds_after_rounding(states, full):
    folder = states / "MT" / "amended"
    folder.mkdir()
    request = "{limits: {territory: {cap: 2%, floor: -3%}}}"
    (folder / "filing.yaml").write_text(f"format: 1\namends: ../GL-2020-BGL1\namendment: {request}\n")
    found = {key: figure.value for key, figure in calculate(folder).figures.items()}
    keys = [f"{subline}.territory_{code}.capped_change" for subline in ("mc", "olt") for code in TERRITORIES]
    moved = 0
    for key in [*keys, "products.achieved", "local.achieved"]:
        nearest = min(max(found[f"filed.{key}"], D("-0.03")), D("0.02"))
        assert D("-0.03") <= found[key] <= D("0.02")
        assert found[key] == pytest.approx(nearest, abs=0 if nearest == found[f"filed.{key}"] else D("0.003")), key
        moved += found[key] != found[f"filed.{key}"]
    assert 4 < moved < len(keys) + 2


def test_gaps_in_a_states_data_are_allowed_and_missing_exposures_are_queried(tmp_path):
    states = copy_states(tmp_path)
    add_territories(states, 3)
    cells, loss_costs = states / SAMPLE / "olt_cells.csv", states / SAMPLE / "class_loss_costs.csv"
    write_rows(cells, [row for row in read_rows(cells) if row["Class group"] != "16" and row["Territory"] != "003"])
    write_rows(
        loss_costs,
        [{**row, "Territory 002": "(a)"} if row["Class"] == "49292" else row for row in read_rows(loss_costs)],
    )
    changed = calculate(states / SAMPLE)
    assert changed.figures["olt.territory_003.group_16.relative_change"].value == 1
    assert [f"manual.territory_{code}.class_49292" in changed.figures for code in TERRITORIES] == [True, False, True]
    assert changed.figures["olt.capped_change"].value == 0
    assert any("no table class_exposures" in warning for warning in changed.warnings)


def test_supplied_relativities_are_named_when_their_cells_change(tmp_path):
    states = copy_states(tmp_path)
    rows = read_rows(states / SHARED / "local_cells.csv")
    rows[0]["Experience ratio"] = "2"
    write_rows(states / SHARED / "local_cells.csv", rows)
    assert any(
        "local.relativity.group_01.formula is stale" in warning for warning in calculate(states / SAMPLE).warnings
    )
