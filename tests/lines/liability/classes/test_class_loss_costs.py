"""Class loss costs under caps, selections and amendments that the circular never used. Changed inputs are synthetic."""

import re
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from pathlib import Path

import pytest

from filing_gen import FilingError
from filing_gen.figures import constant
from filing_gen.lines.liability.classes.rounding import LOSS_COST, round_loss_cost
from filing_gen.tools.init import init
from tests.golden.scoring import units_off
from tests.support.filings import STATES, calculate, copy_states, edit_cell, read_rows, sample, write_rows
from tests.support.liability import PRODUCTS_COLUMN, SAMPLE, SHARED, is_loss_cost, manual_rounding
from tests.support.workbook import LiveWorkbook

D = Decimal
CURRENT = {row["Class"]: row for row in read_rows(STATES / SAMPLE / "class_loss_costs.csv")}
LOCAL = {row["Class"]: row["Class group"] for row in read_rows(STATES / SHARED / "local_classes.csv")}
SUBLINES = ("mc", "olt", "products", "local")


def values(calculation):
    return {key: figure.value for key, figure in calculation.figures.items()}


def manual_changes(calculation):
    """Each manual loss cost over its current one, less 1."""
    figures = calculation.figures
    return [
        figures[f"manual.{key}.class_{code}"].value / D(row[column]) - 1
        for code, row in CURRENT.items()
        for key, column in (("territory_001", "Territory 001"), ("products", PRODUCTS_COLUMN))
        if is_loss_cost(row[column])
    ]


def marks(calculation):
    (table,) = calculation.outline.pages["class_changes.products"].tables()
    return {row.cells[0]: row.cells[3].mark.strip() for row in table.rows if hasattr(row.cells[3], "mark")}


def amend(tmp_path, request):
    folder = tmp_path / "amended"
    folder.mkdir()
    (folder / "filing.yaml").write_text(f"format: 1\namends: {(STATES / SAMPLE).as_posix()}\namendment: {request}\n")
    return calculate(folder)


def test_the_reconstructed_values_give_back_what_they_were_worked_from():
    """These figures are not on the scoreboard, since agreeing proves only that the arithmetic is consistent."""
    figures, rows = sample(SAMPLE).figures, read_rows(Path(__file__).parent / "given_back.csv")
    # The one exception is an exact half, which the circular rounds down.
    inexact = {row["id"] for row in rows if units_off(figures[row["id"]].value, row["printed"])}
    assert inexact == {"olt.territory_001.class_46112.change"}


def test_the_classes_held_at_a_cap_are_the_circulars():
    upper = "15223 18708 51330 51357 51576 55011 57410 58503 59537 98152 98308 98967"
    expected = dict.fromkeys(upper.split(), "U") | dict.fromkeys(("52581", "58663", "95310"), "L") | {"18707": "N"}
    assert marks(sample(SAMPLE)) == expected


def test_the_manual_lists_every_class_with_its_entries():
    (table,) = sample(SAMPLE).outline.pages["manual.territory_001"].tables()
    rows = {row.cells[0]: [str(cell) for cell in row.cells[1:]] for row in table.rows}
    assert len(rows) == 1178
    expected = [["0.140", "0.195"], ["4.63", "–"], ["(a)", "(a)"], ["(a)", "13.50"]]
    assert [rows[code] for code in ("10010", "10015", "10020", "99803")] == expected


@pytest.mark.parametrize(
    ("amount", "printed"),
    [
        *(("0.1111", "0.111"), ("0.6777", "0.68"), ("12.3436", "12.30"), ("867.5432", "868.00")),
        *(("0.2494", "0.249"), ("0.2495", "0.25"), ("0.255", "0.26"), ("9.995", "10.00"), ("99.95", "100.00")),
    ],
)
def test_rounding_has_four_tiers(amount, printed):
    assert LOSS_COST.text(round_loss_cost(constant(amount)).value) == printed


def test_tighter_caps_are_built_back_and_reach_the_manual():
    changed = calculate(STATES / SAMPLE, **{"classes.caps.local.upper": "20%", "classes.caps.local.lower": "-5%"})
    found = values(changed)
    level = (D("1.123") * found["local.build_back"]).quantize(D("0.001"), ROUND_HALF_UP)
    assert found["local.build_back"] > D("1.009")
    assert found["local.capped_change"] == D("0.123")
    for code, group in LOCAL.items():
        current = D(CURRENT[code][PRODUCTS_COLUMN])
        factor = found[f"local.class_{code}.index"] * found[f"local.group_{group}.relative_change"] * level
        uncapped = manual_rounding(current * factor.quantize(D("0.001"), ROUND_HALF_UP))
        lowest, highest = (
            manual_rounding(current * D("0.95"), ROUND_UP),
            manual_rounding(current * D("1.2"), ROUND_DOWN),
        )
        assert found[f"manual.products.class_{code}"] == min(max(uncapped, lowest), highest), code


def test_caps_that_put_the_selected_change_out_of_reach_restate_it():
    changed = calculate(STATES / SAMPLE, **{"classes.caps.local.upper": "5%"})
    assert changed.figures["local.capped_change"].value <= D("0.05")
    assert changed.figures["statewide.change"].value < 0
    assert any("come to +12.3% is" in warning for warning in changed.warnings)


def test_without_its_waiver_the_smallest_loss_cost_cannot_rise():
    changed = calculate(STATES / SAMPLE, **{"classes.caps.products.exceptions.18707": ""})
    assert (str(changed.figures["manual.products.class_18707"]), marks(changed)["18707"]) == ("0.003", "U")


def test_a_class_can_have_caps_of_its_own():
    exceptions = "classes.caps.products.exceptions"
    own = {
        f"{exceptions}.{code}.{key}": v for code in (51330, 15223) for key, v in (("upper", "40%"), ("reason", "Test."))
    }
    changed = calculate(STATES / SAMPLE, **own)
    # 0.43 × 1.40 = 0.602, and 0.033 × 1.277 is within 40%.
    assert [str(changed.figures[f"manual.products.class_{code}"]) for code in (51330, 15223)] == ["0.60", "0.042"]
    assert [marks(changed)[code] for code in ("51330", "15223")] == ["U", "E"]


def test_a_new_trend_date_reaches_the_manual():
    changed, filed = values(calculate(STATES / SAMPLE, trend_date="2022-07-01")), values(sample(SAMPLE))
    for subline, key in (
        ("mc", "territory_001.class_91340"),
        ("products", "products.class_13410"),
        ("local", "products.class_91155"),
    ):
        moved = (1 + changed[f"{subline}.selected"]) / (1 + filed[f"{subline}.selected"])
        assert moved > D("1.01")
        assert changed[f"{subline}.capped_change"] == pytest.approx(changed[f"{subline}.selected"], abs=D("0.001"))
        assert changed[f"manual.{key}"] > filed[f"manual.{key}"]


def test_a_products_selection_departs_from_the_multistate_loss_costs():
    found = values(calculate(STATES / SAMPLE, **{"selections.products.selected": "0%"}))
    assert found["products.capped_change"] == 0
    assert found["products.multistate.class_13410.loss_cost"] == D("2.99")
    assert found["manual.products.class_13410"] == manual_rounding(D("2.99") * found["products.level"]) < D("2.9")


def test_a_selected_class_loss_cost_is_made_up_by_the_others():
    found = values(calculate(STATES / SAMPLE, **{"selections.local.class_95647.loss_cost": "7.93"}))
    assert found["manual.products.class_95647"] == D("7.93")
    assert found["local.build_back"] > D("1.02")
    assert found["local.capped_change"] == D("0.123")


def test_a_selection_that_moves_no_loss_cost_is_queried():
    changed = calculate(STATES / SAMPLE, **{"selections.mc.monoline.group_30.selected": "0%"})
    assert any("select mc.relativity.group_30.balanced" in warning for warning in changed.warnings)


def test_a_change_that_was_not_approved_is_added_to_the_indication():
    changed = calculate(STATES / SAMPLE, **{"classes.unapproved_local_change": "4.8%"})
    assert str(changed.figures["local.selected"]) == "+17.7%"  # 1.1234 × 1.048


def test_the_base_loss_cost_follows_the_current_loss_costs(tmp_path):
    path = copy_states(tmp_path) / SAMPLE / "class_loss_costs.csv"
    rows = read_rows(path)
    for row in rows:
        row["Territory 001"] = (
            D(row["Territory 001"]) * 2 if is_loss_cost(row["Territory 001"]) else row["Territory 001"]
        )
    write_rows(path, rows)
    key = "olt.territory_001.group_12.current_base"
    assert calculate(path.parent).figures[key].value == pytest.approx(2 * sample(SAMPLE).figures[key].value)


def test_next_years_current_loss_costs_are_this_years_manual(tmp_path):
    init(tmp_path / "next", like=STATES / SAMPLE, roll_forward=True)
    rolled, filed = values(calculate(tmp_path / "next")), values(sample(SAMPLE))
    proposed = {
        key.removesuffix("loss_cost"): value for key, value in filed.items() if re.search(r"class_\d+\.loss_cost$", key)
    }
    assert len(proposed) > 1447
    assert {stem: rolled[f"{stem}current"] for stem in proposed} == proposed


def test_an_amendments_class_limit_holds_after_rounding_and_restates_the_change(tmp_path):
    amended = amend(tmp_path, "{limits: {class: {cap: 10%, floor: -5%}}}")
    changes, found = manual_changes(amended), values(amended)
    assert D("-0.05") <= min(changes) < max(changes) <= D("0.1")
    assert found["manual.products.class_18707"] == D("0.003")
    assert found["local.build_back"] == found["filed.local.build_back"]
    assert found["local.capped_change"] < D("0.1") < found["filed.local.capped_change"]
    workbook = LiveWorkbook(amended, tmp_path)
    assert workbook.differences() == []
    assert set(workbook.checks()) == {"OK"}


def test_no_average_moves_when_no_class_does(tmp_path):
    amended = amend(tmp_path, "{limits: {class: {cap: 0%, floor: 0%}}}")
    averages = {
        f.value
        for key, f in amended.figures.items()
        if key.endswith("capped_change") and not re.search("filed|multistate", key)
    }
    assert set(manual_changes(amended)) == averages == {0}


def test_a_limit_on_each_subline_holds_after_rounding(tmp_path):
    found = values(amend(tmp_path, "{limits: {coverage: {cap: 3.9%, floor: -2%}}}"))
    assert all(D("-0.02") <= found[f"{key}.achieved"] <= D("0.039") for key in SUBLINES)
    assert found["local.achieved"] > D("0.037")


def test_an_overall_cap_lowers_only_the_sublines_that_rise(tmp_path):
    found = values(amend(tmp_path, "{cap: 0.5%}"))
    assert D("0.003") <= found["statewide.change"] <= D("0.005")
    moved = [key for key in SUBLINES if found[f"{key}.level"] != found[f"filed.{key}.level"]]
    assert moved == ["products", "local"]


def test_edits_in_the_workbook_reach_the_manual_as_they_do_in_a_build(tmp_path):
    states, workbook = copy_states(tmp_path), LiveWorkbook(sample(SAMPLE), tmp_path)
    edit_cell(states / SHARED / "local_classes.csv", "10026", "Experience ratio", "2.5")
    edit_cell(states / SHARED / "class_differentials.csv", "10010", "Differential", "1.7")
    changed = calculate(states / SAMPLE, **{"classes.caps.local.upper": "36%"})
    workbook.edit("local.class_10026.ratio", 2.5)
    workbook.edit("differential.class_10010", 1.7)
    workbook.edit("settings.classes.caps.local.upper", 0.36)
    assert workbook.differences(changed) == []
    for key in ("products.class_10026", "territory_001.class_10010", "products.class_98308"):
        assert workbook.printed(f"manual.{key}") != str(sample(SAMPLE).figures[f"manual.{key}"])


@pytest.mark.parametrize(
    ("key", "value"), [("mc.relativity.policy_10.group_32.ratio", 1.5), ("settings.classes.caps.local.upper", 0.15)]
)
def test_the_workbook_says_when_an_edit_leaves_a_solved_value_stale(tmp_path, key, value):
    workbook = LiveWorkbook(sample(SAMPLE), tmp_path)
    workbook.edit(key, value)
    assert any(check.startswith("STALE") for check in workbook.checks())


@pytest.mark.parametrize(
    ("table", "row", "column", "value", "message"),
    [
        (f"{SAMPLE}/class_loss_costs", "10010", "Territory 001", "0", "expected more than zero"),
        (
            f"{SAMPLE}/class_loss_costs",
            "10020",
            "Territory 001",
            "1.5",
            "class 10020 has a loss cost, but no differential",
        ),
        (f"{SAMPLE}/class_loss_costs", "10015", PRODUCTS_COLUMN, "1.5", "one of products_classes and local_classes"),
        (f"{SAMPLE}/mc_cells", None, "Class group", "77", "found '77', expected one that is in the table class_groups"),
        (f"{SAMPLE}/olt_cells", None, "Occurrences", "-1", "expected zero or more"),
        (f"{SAMPLE}/territories", "001", "Territory", "002", "territories has no territory 001"),
        (f"{SHARED}/local_classes", "16905", "Rated with", "91111", "expected a class of the same group"),
        (
            f"{SHARED}/products_classes",
            "10140",
            "Class group",
            "21",
            "expected one that is in the table products_cells",
        ),
    ],
)
def test_tables_that_disagree_are_named(tmp_path, table, row, column, value, message):
    states = copy_states(tmp_path)
    rows = read_rows(states / f"{table}.csv")
    next(own for own in rows if row in (None, next(iter(own.values()))))[column] = value
    write_rows(states / f"{table}.csv", rows)
    with pytest.raises(FilingError, match=message):
        calculate(states / SAMPLE)


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("classes.caps.mc.lower", "20%", "expected a decrease"),
        ("classes.caps.mc.exceptions.10010.reason", "Test.", "10010 is not a rated class of Manufacturers"),
        ("classes.full_credibility.state", "0", "at least 1"),
    ],
)
def test_settings_that_cannot_apply_are_refused(key, value, message):
    with pytest.raises(FilingError, match=message):
        calculate(STATES / SAMPLE, **{key: value})
