"""A filing of two coverages with rate pages and a book, through the commands that every line has."""

import re
import shutil
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import pytest

import filing_gen
from filing_gen.figures import walk
from filing_gen.tools.init import init
from tests.support.filings import ROOT, SAMPLES, calculate, read_rows, sample
from tests.support.manual import follow
from tests.support.workbook import LiveWorkbook

SYNTHETIC = Path(__file__).parent / "synthetic"


@pytest.fixture(scope="module")
def filed():
    return filing_gen.calculate(SYNTHETIC)


def words(calculation):
    return {key: " ".join(page["wording"]) for key, page in calculation.describe()["pages"].items()}


def test_it_has_no_warning_and_names_all_that_it_reads_and_prints(filed):
    printed = [f for page in filed.outline.pages.values() for table in page.tables() for f in table.figures()]
    assert [f for f in printed if filed.figures.get(f.id) is not f] == []
    assert [f.source for f in walk(filed.figures.values()) if f.source and f.source.line and not f.id] == []
    assert filed.warnings == []


def test_the_book_comes_to_what_the_rate_pages_give_row_by_row(filed):
    def premium(row, side):
        at, levels = row["Coverage"].lower(), {"territory": row["Territory"], "use": row["Use"].lower()}
        rate = filed.figures[f"{at}.base_rate.{side}"].value
        for variable, level in levels.items():
            held = filed.figures.get(f"{at}.base_rate.held.{variable}.final.{level}.relativity")
            own = filed.figures.get(
                f"{at}.relativity.{variable}.{level}.{'current' if side == 'current' else 'selected'}"
            )
            rate *= ((side == "proposed" and held) or own).value if level else 1
        fee = filed.figures.get(f"{at}.base_rate.{side}_fee")
        return ((rate + (fee.value if fee else 0)) * int(row["Exposure"])).quantize(1, ROUND_HALF_UP)

    now, then = (
        sum(premium(row, side) for row in read_rows(SYNTHETIC / "book.csv")) for side in ("current", "proposed")
    )
    assert filed.figures["statewide.premium"].value == now
    assert filed.figures["statewide.premium_change"].value == then - now
    assert abs(filed.figures["injury.rate_change"].value - filed.figures["injury.filed_change"].value) < Decimal(
        "0.0001"
    )
    rows = [row for row in read_rows(SYNTHETIC / "book.csv") if (row["Coverage"], row["Territory"]) == ("Injury", "2")]
    now, then = (sum(premium(row, side) for row in rows) for side in ("current", "proposed"))
    assert round(filed.figures["injury.base_rate.held.territory.final.2.change"].value - (then / now - 1), 9) == 0


def test_the_workbook_follows_an_edit(tmp_path):
    folder = shutil.copytree(SYNTHETIC, tmp_path / "without_a_book", ignore=shutil.ignore_patterns("book.csv"))
    plain = {"minimum_premium": None, "coverages.injury.relativities.territory.total_cap": None}
    workbook = LiveWorkbook(calculate(folder, **plain), tmp_path)
    assert workbook.differences() == []
    edits = {
        "policy_term": "6",
        "coverages.injury.development.expected_loss_ratio": "0.7",
        "expense.unallocated": "0.12",
    }
    for key, value in edits.items():
        workbook.edit(f"settings.{key}", Decimal(value))
    assert workbook.differences(calculate(folder, **plain, **edits)) == []
    # The shorter term moves the date that a given complement was projected to.
    assert workbook.failed_checks() == ["Supplied figures assume an average accident on 10/01/2025"]


def test_a_cap_holds_on_the_rounded_rates_and_the_book(tmp_path):
    amended = filing_gen.amend(SYNTHETIC, tmp_path / "capped", cap="1.5%")
    assert Decimal("0.012") < amended.revision.final.achieved_change.value <= Decimal("0.015")
    assert LiveWorkbook(amended, tmp_path).differences() == []
    assert "loss cost" not in " ".join(words(amended).values()).lower()


def test_a_limit_on_classes_reaches_the_rate_pages(filed, tmp_path):
    amended = filing_gen.amend(SYNTHETIC, tmp_path / "limited", caps={"class": "5%"})
    assert amended.figures["amendment.class.largest"].value <= Decimal("0.05")
    assert amended.figures["statewide.change"].value < filed.figures["statewide.change"].value
    use = amended.dataframe("injury.manual", "Use")
    assert use.iloc[-1, -1] < 1.32


def test_next_year_starts_from_the_new_rates_and_says_what_changed(filed, tmp_path):
    folder = init(tmp_path / "next", SYNTHETIC, roll_forward=True).folder
    rolled = calculate(folder, **{"coverages.property.trend.loss": "6%"})
    for key in ("injury", "property"):
        assert rolled.figures[f"{key}.base_rate.current"].value == filed.figures[f"{key}.base_rate.proposed"].value
        taken = rolled.figures[f"{key}.premium.on_level.2023"] / filed.figures[f"{key}.premium.on_level.2023"] - 1
        assert abs((taken - filed.figures[f"{key}.rate_change"]).value) < Decimal("0.0001")
    assert rolled.figures["statewide.premium"].value == filed.figures["impact.proposed_premium"].value
    changed = rolled.dataframe("memorandum.changes").values.tolist()
    assert [row[-3:] for row in changed if "Loss trend" in row] == [["Loss trend", "+4.0%", "+6.0%"]]
    assert not any("Variable expense" in row for row in changed)

    (folder / "last_filing.csv").unlink()
    from_folder = calculate(folder, **{"coverages.property.trend.loss": "6%", "prior_filing": str(SYNTHETIC)})
    assert from_folder.dataframe("memorandum.changes").values.tolist() == changed


@pytest.mark.parametrize("name", [name for name in SAMPLES if name.startswith("XX/")])
def test_the_samples_speak_as_a_company_and_need_no_stand_in(name):
    text = " ".join(words(sample(name)).values())
    assert re.findall(r"(?i)loss costs?|advisory|bureau|circular|\bISO\b|[a-z]\.[A-Z]\w+| [,.]", text) == []
    assert {figure.origin for figure in sample(name).figures.values()} == {"input", "computed"}
    assert sample(name).warnings == []


def test_the_tutorial(tmp_path, monkeypatch):
    page = (ROOT / "docs/company.md").read_text(encoding="utf-8")
    settings = re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1]
    assert len(settings.splitlines()) < 25
    (tmp_path / "auto").mkdir()
    shutil.copy(ROOT / "docs/company/schedule_p.csv", tmp_path / "auto")
    (tmp_path / "auto/filing.yaml").write_text(settings)
    monkeypatch.chdir(tmp_path)
    follow("docs/company.md")
    assert list(tmp_path.rglob("*.pdf"))
