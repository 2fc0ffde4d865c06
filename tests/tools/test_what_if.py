"""What-if cases against plain rebuilds, the ranking, solving, and the exhibit."""

import json
import random
import re
from decimal import Decimal

import openpyxl
import pytest
from click.testing import CliRunner

import filing_gen
from filing_gen.cli import main
from filing_gen.variations.assumptions import assumptions_in_use
from filing_gen.variations.cases import Cases
from tests.support.filings import ROOT, SAMPLES, STATES, calculate, sample
from tests.support.manual import follow
from tests.support.workbook import LiveWorkbook

SC = "SC/CA-2021-RZRLC"
SEVERITY = "trend.collision.severity"


def run(*options, name=SC):
    return CliRunner().invoke(main, ["what-if", str(STATES / name), *options])


@pytest.mark.parametrize("name", SAMPLES)
def test_seeded_cases_equal_plain_rebuilds(name):
    chance, cases = random.Random(name), Cases(sample(name).filing)
    movable = assumptions_in_use(cases)
    for _ in range(2):
        given = {one.key: one.written(one.stepped(chance.choice((-1, 1)))) for one in chance.choices(movable, k=3)}
        case = cases.run(given)
        if case.refused:
            with pytest.raises(filing_gen.FilingError):
                calculate(STATES / name, **given)
            continue
        final = calculate(STATES / name, **given).revision.final
        assert case.change.value == final.statewide_change.value
        assert [c.value for c in case.coverages.values()] == [
            final.coverage_changes[coverage.key].value for coverage in sample(name).revision.coverages
        ]


def test_json_has_every_combination_and_marks_a_refused_case():
    result = run("--vary", f"{SEVERITY}=4.5%,1.038", "--vary", "trend_date=2022-04-01,2023-01-01", "--json")
    cases = json.loads(result.stdout)["cases"]
    assert result.exit_code == 0
    assert [list(case["set"].values()) for case in cases] == [
        [trend, day] for trend in ("4.5%", "1.038") for day in ("2022-04-01", "2023-01-01")
    ]
    assert cases[0]["change"] == "0.399"
    assert [(case["change"] is None, "refused" in case) for case in cases] == [(False, False)] * 2 + [(True, True)] * 2


def test_a_case_that_leaves_a_supplied_figure_stale_is_marked():
    (case,) = filing_gen.what_if(sample("MT/CF-2020-RLA1"), {"group_2.excess.cutoff": [3]}).cases
    assert case.mark == "Stale"
    assert case.change is not None


def test_workers_give_the_same_cases():
    name, vary = "MT/CF-2020-RLA1", {"trend_date": [f"{2020 + n // 12}-{n % 12 + 1:02}-01" for n in range(6, 42)]}
    spread = filing_gen.what_if(sample(name), vary, jobs=2).as_json()["cases"]
    assert spread[::35] == filing_gen.what_if(sample(name), {"trend_date": vary["trend_date"][::35]}).as_json()["cases"]


def test_a_figures_id_is_selected_and_the_frame_has_a_row_a_case():
    key = "bodily_injury.trend.pure_premium"
    frame = filing_gen.what_if(STATES / SC, {key: ["3%", "4%"]}).dataframe()
    rebuilt = calculate(STATES / SC, **{f"selections.{key}": "3%"}).figures["statewide.change"]
    assert list(frame[key]) == ["3%", "4%"]
    assert frame["change"][0] == float(rebuilt.value) < frame["change"][1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--vary", "trend.colision.severity=3%"], f"Did you mean {SEVERITY}"),
        (["--vary", "basic_limit=100,000"], "without them"),
        (["--solve", SEVERITY], "needs a target"),
        (["--solve", "development.average", "--for", "30%"], "no number or date"),
        (["--solve", SEVERITY, "--for", "30.04%"], "no more places"),
        ([], "Say what to try"),
    ],
)
def test_bad_usage_is_refused(options, message):
    result = run(*options)
    assert (result.exit_code, message in result.output) == (2, True), result.output


def test_the_ranking_is_by_swing_and_moves_a_trend_by_a_point():
    ranking = filing_gen.what_if(sample(SC), rank=True).ranking
    assert [one.swing for one in ranking] == sorted((one.swing for one in ranking), reverse=True)
    (severity,) = [one for one in ranking if one.assumption.key == SEVERITY]
    assert (severity.low.set, severity.high.set) == ({SEVERITY: "3.5%"}, {SEVERITY: "5.5%"})
    assert severity.swing == severity.high.change.value - severity.low.change.value > 0


def test_the_terminal_shows_keys_whole_and_ranks_no_recorded_amount():
    output = run("--vary", f"{SEVERITY}=3%", "--rank").output
    assert re.search(rf"{SEVERITY} +Liability ", output)
    assert re.search(rf"{SEVERITY} +3.5% +4.5% +5.5% ", output)
    assert "off_balance" not in output


def test_a_solved_value_gives_the_change_when_it_is_set():
    solution = filing_gen.what_if(sample(SC), solve=SEVERITY, target="38%").solution
    assert calculate(STATES / SC, **{SEVERITY: solution.value}).figures["statewide.change"].value == Decimal("0.38")


@pytest.mark.parametrize(
    ("name", "key", "why"),
    [(SC, "expense.physical_damage", "past which the filing is refused"), (SC, "basic_limit", "stays at")],
)
def test_solving_says_why_no_value_does(name, key, why):
    solution = filing_gen.what_if(sample(name), solve=key, target="12%").solution
    assert (solution.value, why in str(solution)) == (None, True), str(solution)


def test_the_exhibit_is_numbered_named_and_goes_stale_in_the_workbook(tmp_path):
    asked = {"vary": {SEVERITY: ["3%", "5%"]}, "section": "B"}
    calculation = calculate(STATES / SC, what_if=asked)
    assert calculation.outline.numbers["what_if"].startswith("B")
    rebuilt = calculate(STATES / SC, **{SEVERITY: "5%"}).figures["statewide.change"]
    assert calculation.figures["what_if.case_2.change"].value == rebuilt.value
    workbook = LiveWorkbook(calculation, tmp_path)
    assert (workbook.differences(), set(workbook.checks())) == ([], {"OK"})
    workbook.edit(f"settings.{SEVERITY}", 0.09)
    assert set(workbook.checks()) != {"OK"}


def test_the_manuals_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow("docs/what-if.md")
    book = openpyxl.load_workbook(tmp_path / "sensitivity/what-if.xlsx")
    assert "Points" in {cell for sheet in book for row in sheet.values for cell in row}
    assert (tmp_path / "sensitivity/what-if.pdf").is_file()
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/what-if.md").read_text("utf-8"), re.DOTALL)
    exec(example, names := {})
    assert len(names["tried"].cases) == 2
