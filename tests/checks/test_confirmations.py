"""Confirming a warning, and listing findings as JSON."""

import json
import shutil
from decimal import Decimal

import openpyxl
import pytest
from ruamel.yaml import YAML

import filing_gen
from filing_gen.checks.confirmations import unconfirmed, warning_lines
from filing_gen.figures import Scope, constant
from filing_gen.inputs import InputError
from tests.support.filings import STATES, calculate, edit_cell, read_rows, write_rows
from tests.support.reading import words

TRIANGLE = "multistate/bodily_injury_triangle.csv"
STEEP = {"trend.collision.severity": "30%"}


def confirm(folder, *texts):
    with (folder / "filing.yaml").open("a", encoding="utf-8") as file:
        file.write(f"\nconfirmed: [{', '.join(texts)}]\n")


def findings(result):
    return json.loads(result.stdout)["findings"]


def confirms(folder, **overrides):
    return {finding.confirm for finding in calculate(folder, **overrides).findings}


def change_first_amount(folder, change):
    """Of the latest year that has a link ratio."""
    rows = read_rows(folder / TRIANGLE)
    rows[-2]["15"] = str(change(int(rows[-2]["15"])))
    write_rows(folder / TRIANGLE, rows)


@pytest.fixture
def outlying(mine):
    """A filing with a link ratio that is far from the others."""
    change_first_amount(mine, lambda amount: amount // 8)
    assert "outlying-link-ratio" in {finding.code for finding in calculate(mine).findings}
    return mine


def test_a_confirmation_lapses_with_a_change_too_small_to_show_in_the_ratio(outlying):
    def outlier():
        return next(found for found in calculate(outlying).findings if found.code == "outlying-link-ratio")

    before = outlier()
    change_first_amount(outlying, lambda amount: amount + 1)
    after = outlier()
    assert after.text == before.text
    assert after.confirm != before.confirm


def test_a_true_outlying_link_ratio_passes_strict_once_it_is_confirmed(run, outlying):
    refused, texts = run("check", outlying, "--strict"), confirms(outlying)
    assert refused.exit_code == 2
    assert all(f"[{text}]" in refused.stderr for text in texts)
    assert refused.stderr.count("under confirmed") == 1
    assert run("build", outlying, "--format", "json", "--strict").exit_code == 2
    confirm(outlying, *texts)
    checked = run("check", outlying, "--strict")
    assert (checked.exit_code, checked.stderr) == (0, "")
    for _ in ("calculated", "from the cache"):
        built = run("build", outlying, "--format", "json", "--strict")
        assert (built.exit_code, built.stderr) == (0, "")


def test_a_cached_build_still_says_how_to_confirm(run, outlying):
    first, again = (run("build", outlying, "--format", "json").stderr for _ in range(2))
    assert first == again
    assert all(f"[{text}]" in again for text in confirms(outlying))


def test_a_warning_comes_back_after_a_change_too_small_to_print(outlying):
    (before,) = [found for found in calculate(outlying).findings if found.code == "outlying-link-ratio"]
    confirm(outlying, *confirms(outlying))
    change_first_amount(outlying, lambda amount: amount + 1)
    assert before.message in calculate(outlying).warnings


def test_a_confirmation_outlasts_moved_rows_another_format_and_another_folder(outlying, tmp_path):
    index = next((outlying / "multistate").glob("*index*.csv"))
    rows, before = read_rows(index), confirms(outlying)
    column = list(rows[0])[-1]
    rows[3][column] = str(Decimal(rows[3][column]) * 10)
    write_rows(index, rows)
    texts = confirms(outlying)
    assert before < texts
    confirm(outlying, *texts)
    moved = shutil.move(outlying, tmp_path / "renamed")
    for path in (moved / TRIANGLE, moved / "multistate" / index.name):
        rows, book = read_rows(path), openpyxl.Workbook()
        for cells in (rows[0].keys(), *(row.values() for row in reversed(rows))):
            book.active.append([float(cell) if cell.replace(".", "").isdigit() else cell or None for cell in cells])
        book.save(path.with_suffix(".xlsx"))
        path.unlink()
    calculation = calculate(moved)
    assert calculation.warnings == []
    assert {finding.confirm for finding in calculation.all_findings} == texts


def test_an_amendment_keeps_the_confirmations_beside_its_own(run, outlying, tmp_path):
    confirm(outlying, *confirms(outlying))
    assert run("amend", outlying, "--cap", "200%", "--to", "amended").exit_code == 0
    amended = tmp_path / "amended"
    assert [finding.code for finding in calculate(amended).findings] == ["cap-does-not-bind"]
    confirm(amended, *confirms(amended))
    result = run("check", amended, "--strict")
    assert (result.exit_code, result.stderr) == (0, "")


def test_a_spent_confirmation_is_noted_and_is_no_warning(run, mine):
    (text,) = [text for text in confirms(mine, **STEEP) if text.startswith("unusual-setting")]
    confirm(mine, text)
    result = run("check", mine, "--strict")
    assert result.exit_code == 0
    assert f"match no warning now and can be removed: {text}" in result.stderr


@pytest.mark.parametrize(("change", "is_kept"), [({}, True), ({"roll_forward": True}, False), ({"state": "OH"}, False)])
def test_only_a_plain_copy_keeps_the_confirmations(outlying, tmp_path, change, is_kept):
    confirm(outlying, *(texts := confirms(outlying)))
    started = filing_gen.init(tmp_path / "next", outlying, **change).folder
    assert set(filing_gen.load(started).settings.confirmed) == (texts if is_kept else set())


def test_confirmed_leftovers_let_a_filing_leave_draft(tmp_path):
    folder = filing_gen.init(tmp_path / "ohio", "SC/CA-2021-RZRLC", state="OH").folder
    with pytest.raises(InputError, match="expected draft"):
        calculate(folder, status="filed")
    confirm(folder, *confirms(folder))
    assert not [found for found in calculate(folder, status="filed").findings if found.code.startswith("leftover")]


def test_a_confirmed_stale_figure_is_still_disclosed(mine):
    edit_cell(mine / "multistate/fleet_factors.csv", "Fleet", "Liability revised", "0.80")
    stale = [found for found in calculate(mine).findings if found.code == "stale-figure"]
    confirm(mine, *confirms(mine))
    calculation = calculate(mine)
    assert stale
    assert calculation.warnings == []
    assert all(found.message in words(calculation, "record") for found in stale)


def test_the_review_page_counts_what_is_confirmed_and_lists_none_of_it(outlying, tmp_path):
    confirm(outlying, *confirms(outlying))
    page = filing_gen.build(outlying, tmp_path / "output", formats=["html"]).files[0].read_text(encoding="utf-8")
    assert "The filing confirms one warning" in page
    assert "far from the median" not in page
    assert "raised no warning" not in page


def test_a_warning_about_word_can_be_confirmed(run, mine, tmp_path):
    (mine / "templates").mkdir(exist_ok=True)
    (mine / "templates/stationery.docx").write_bytes(b"")
    (found,) = filing_gen.build(mine, tmp_path / "output", formats=["docx"]).report.findings
    confirm(mine, found.confirm)
    assert filing_gen.build(mine, tmp_path / "output", formats=["docx"]).report.warnings == []


def test_json_lists_the_warnings(run, outlying):
    result = run("check", outlying, "--json")
    assert result.exit_code == 0
    assert [found["message"] for found in findings(result)] == calculate(outlying).warnings
    (ratio,) = [found for found in findings(result) if found["code"] == "outlying-link-ratio"]
    assert list(ratio) == ["code", "severity", "source", "message", "confirm"]
    assert (ratio["severity"], ratio["source"]) == ("warning", f"{TRIANGLE}, line 12, column 27")
    assert YAML(typ="safe").load(f"[{ratio['confirm']}]") == [ratio["confirm"]]
    strict = run("check", outlying, "--json", "--strict")
    assert (strict.exit_code, strict.stdout) == (2, result.stdout)


def test_json_lists_the_problems(run, mine):
    result = run("check", mine, "--json", "--set", "trend_dat=2022-01-01")
    assert result.exit_code == 2
    assert findings(result) == [
        {
            "code": "unknown-setting",
            "severity": "error",
            "source": "--set trend_dat",
            "message": "--set trend_dat: there is no such setting. Did you mean trend_date?",
            "confirm": None,
        }
    ]


def test_a_wrong_file_as_the_loss_costs_has_twenty_problems_listed(tmp_path):
    folder = shutil.copytree(STATES / "MT/SYNTHETIC-ADOPTION", tmp_path / "adoption")
    write_rows(
        folder / "loss_costs.csv", [{"Territory": "1", "Current loss cost": 100, "Revised loss cost": 110}] * 301
    )
    with pytest.raises(InputError) as raised:
        calculate(folder, adopts="")
    assert len(raised.value.problems) == 21
    assert raised.value.problems[-1] == "adoption/loss_costs.csv: and 280 more in this table"


def test_warnings_with_the_same_values_have_their_own_confirmations():
    scope = Scope()
    for text in ("One row is odd.", "Another row is odd.", "One row is odd."):
        scope.warn(text, code="odd-row", values=[constant("0.50")])
    scope.warn("Bare text, from another package's line.")
    assert len({finding.confirm for finding in scope.ledger.findings.values()}) == len(scope.ledger.warnings) == 3


def test_a_flood_is_cut_short_and_confirmed_at_once(mine):
    def flood(values):
        scope = Scope()
        for value in values:
            scope.warn(f"{value} is odd.", code="odd-row", values=[value])
        return scope.ledger.findings.values()

    standing = unconfirmed(filing_gen.load(mine), flood(range(50)))
    *shown, last = warning_lines(standing)
    assert len(shown) == 20
    assert last.startswith("And 30 more")
    assert last.endswith(f"[{standing[0].confirm_all}]")
    filing = filing_gen.load(mine, {"confirmed": standing[0].confirm_all})
    assert unconfirmed(filing, flood(reversed(range(50)))) == []
    assert len(unconfirmed(filing, flood(range(1, 51)))) == 50
