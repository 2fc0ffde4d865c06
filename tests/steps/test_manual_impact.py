"""The effect on policyholders under rating manuals, and the comparison with other insurers. All is synthetic."""

import csv
import io
from decimal import Decimal as D
from fractions import Fraction

import pytest

import filing_gen
from tests.lines.company.priced import EXPERIENCE, SETTINGS, TRIANGLE, words
from tests.support.filings import write_rows
from tests.support.manuals import write_manual
from tests.support.workbook import LiveWorkbook
from tests.sweeps.rating import rounded, seeded_book, seeded_manual

STEPS = """\
values: {Territory: zips}
steps:
  - {name: Base rate, start: 1000, round: 0}
  - {name: Territory, times: territories}
  - {name: Premium, times: "[Units]", round: 2}
policy:
  - {name: Policy fee, plus: 20.50}
"""
BOOK = "Policy,ZIP,Units,Roof\nP,1,1,Old\nQ,2,1,New\nR,3,0.5,New\nR,3,0.5,Old\n"


def filing(folder, change, more="", book=BOOK, rating=""):
    folder.mkdir(exist_ok=True)
    more += f"\nselections: {{filed_change: {{value: {change}, reason: Ours.}}}}\n" if change else ""
    rating = rating or "current: current, proposed: proposed"
    (folder / "filing.yaml").write_text(f"{SETTINGS}rating: {{{rating}}}\n{more}")
    for name, text in {"experience": EXPERIENCE, "loss_triangle": TRIANGLE, "book": book}.items():
        if text:
            (folder / f"{name}.csv").write_text(text)
    return folder


@pytest.fixture
def folder(tmp_path):
    """ZIP 2 moves to a new territory, and old roofs pay more. At a base rate of 1,100 the book pays 20.75% more."""
    write_manual(tmp_path / "current", STEPS, zips="ZIP,Territory|1,A|2,A|3,B", territories="Territory,Factor|A,1|B,2")
    steps = STEPS.replace("  - {name: Premium", "  - {name: Roof, times: roofs}\n  - {name: Premium")
    tables = {"zips": "ZIP,Territory|1,A|2,C|3,B", "territories": "Territory,Factor|A,1|B,2|C,1.2"}
    write_manual(tmp_path / "proposed", steps.replace("20.50", "21.50"), roofs="Roof,Factor|Old,1.1|New,1", **tables)
    return tmp_path


CHANGE = f"{D(843) / D('4061.5') * 100:.8f}%"


def values(calculation, prefix):
    found = calculation.figures.items()
    return {key.removeprefix(prefix): figure.value for key, figure in found if key.startswith(prefix)}


def test_the_steps_add_up_to_the_whole_impact(folder):
    filed = filing_gen.calculate(filing(folder, CHANGE))
    ours = values(filed, "impact.")
    assert (ours["written_premium"], ours["premium_change"]) == (D("4061.50"), 843)
    steps = {name: ours[f"step.{name}.premium_change"] for name in ("base_rate", "territory", "roof", "policy_fee")}
    assert steps == {"base_rate": 400, "territory": 220, "roof": 220, "policy_fee": 3}
    table = list(filed.outline.pages["impact"].tables())[1]
    assert [row.cells[0] for row in table.rows] == ["Base rate", "Territory", "Roof (new)", "Policy fee", "All steps"]
    assert "The new definition of territory is counted in the step Territory." in table.notes
    assert (ours["by.territory.c.current"], ours["by.territory.c.proposed"]) == (1000, 1320)


def test_the_largest_increases_name_their_steps_and_no_policy(folder):
    filed = filing_gen.calculate(filing(folder, CHANGE))
    by_dollars = filed.dataframe("impact.increases").values.tolist()
    assert by_dollars[0][1:5] == ["Territory C, was A", 1020.5, 1341.5, 321]
    assert by_dollars[0][6:] == ["Territory", 220, "Base rate", 100, 1]
    assert by_dollars[1][6:] == ["Base rate", 200, "Roof", 110, 1]


def test_policies_are_counted_in_dollars_and_limited_to_the_cent(folder):
    filed = filing_gen.calculate(filing(folder, CHANGE, "renewal_limit: {cap: 25%}\ndollar_bands: [211, 311]"))
    counts = filed.dataframe("impact.dollar_distribution").set_index("Size of change")["Policies: Number"]
    assert counts.to_dict() == {"$0 to +$211": 1, "+$211 to +$311": 1, "Over +$311": 1, "All policies": 3}
    listed = list(csv.DictReader(io.StringIO(filed.listings["policies"]().decode())))
    assert [row["Premium at first renewal"] for row in listed] == ["1231.50", "1275.62", "2331.50"]
    assert filed.figures["impact.capped.renewal_1.given_up"].value == D("65.88")
    assert "rounded to the cent toward that last premium" in words(filed)["impact.method"]


def test_a_row_without_a_rate_names_the_manual(folder):
    with pytest.raises(filing_gen.FilingError, match="line 6, Roof: under the proposed manual, in the table roofs"):
        filing_gen.calculate(filing(folder, CHANGE, book=f"{BOOK}S,1,1,Thatch\n"))


def test_other_insurers_are_compared_on_the_risks_that_they_can_rate(folder):
    write_manual(folder / "a", "steps: [{name: Rate, start: rates}]", rates="ZIP,Rate|1,1100|2,1400")
    write_manual(folder / "b", "steps: [{name: Rate, start: '[Floors]'}]")
    (folder / "rating_examples.csv").write_text("Example,ZIP,Units,Roof\nOne,1,1,Old\nTwo,3,1,Old\n")
    rating = "current: current, proposed: proposed, others: {St. Example Mutual: a, Acme: b}"
    filed = filing_gen.calculate(filing(folder, CHANGE, rating=rating))
    ours = values(filed, "other_insurers.st_example_mutual.")
    assert (ours["policies"], ours["premium"], ours["current.premium"], ours["proposed.premium"]) == (
        2,
        2500,
        2041,
        2573,
    )
    assert (ours["current.share_lower"], ours["proposed.share_lower"]) == (1, D("0.5"))
    assert filed.dataframe("other_insurers").values.tolist()[0] == ["One", 1020.5, 1231.5, 1100]
    said = " ".join(filed.warnings)
    assert "example Two is left out of the comparison with St. Example Mutual" in said
    assert "line 4, ZIP: 1 of the book's policies is left out" in said
    assert "book.csv: it is not rated by Acme's manual, which needs 'Floors'" in said
    workbook = LiveWorkbook(filed, folder)
    workbook.edit("other_insurers.st_example_mutual.manual.rates.1", 1150)
    assert workbook.printed("rating.examples.one.others.st_example_mutual.premium") == "1,150.00"


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_the_worksheet_the_workbook_and_the_book_agree_with_a_plain_calculation(tmp_path, seed):
    manual, rows = seeded_manual(seed), seeded_book(seed, 8)
    plain = {policy: rounded(own[-1], 2) for policy, own in manual.premiums(rows).items()}
    manual.write(tmp_path / "current")
    write_rows(tmp_path / "book.csv", rows)
    examples = [{"Example" if key == "Policy" else key: cell for key, cell in row.items()} for row in rows]
    write_rows(tmp_path / "rating_examples.csv", examples)
    filed = filing_gen.calculate(filing(tmp_path, "", book="", rating="current: current"))
    workbook = LiveWorkbook(filed, tmp_path)
    listed = {row["Policy"]: row for row in csv.DictReader(io.StringIO(filed.listings["policies"]().decode()))}
    for policy, premium in plain.items():
        key = f"rating.examples.{policy.lower()}"
        assert Fraction(listed[policy]["Current premium"]) == premium
        for side in ("current", "proposed"):
            in_book = Fraction(listed[policy][f"{side.title()} premium"])
            assert rounded(Fraction(filed.figures[f"{key}.{side}.premium"].value), 2) == in_book
    assert workbook.differences() == []


def test_a_manual_that_does_not_change_has_no_steps_to_show(folder):
    filed = filing_gen.calculate(filing(folder, "0%", rating="current: current"))
    assert filed.figures["impact.policyholders_affected"].value == 0
    assert not values(filed, "impact.step.") and "impact.increases" not in filed.outline.pages


def test_the_workbook_says_when_an_edit_to_a_manual_leaves_the_impact_behind(folder):
    workbook = LiveWorkbook(filing_gen.calculate(filing(folder, CHANGE)), folder)
    assert not workbook.failed_checks()
    workbook.edit("rating.proposed.roofs.old", 1.2)
    assert workbook.failed_checks()


def test_a_book_with_a_row_for_each_coverage_and_two_companies(tmp_path):
    steps = "coverages: [BI, PD]\nsteps: [{name: Base, start: bases, round: 0}]\npolicy: [{name: Least, at_least: 150}]"
    write_manual(tmp_path / "current", steps, bases="BI,PD|200,100")
    write_manual(tmp_path / "flat", "steps: [{name: Base, start: 300}]")
    book = "Company,Policy,Coverage\nEast,1,BI\nWest,1,PD\nEast,1,PD\n"
    rating = "current: current, others: {Flat: flat}"
    filed = filing_gen.calculate(filing(tmp_path, "6.6667%", book=book, rating=rating))
    ours = values(filed, "impact.")
    assert (ours["policyholders"], ours["company.east.premium_change"], ours["company.west.premium_change"]) == (
        2,
        30,
        0,
    )
    assert (ours["by.coverage.pd.proposed"], ours["by.policies.proposed"]) == (220, 40)
    assert "does not rate the book's coverages one by one" in " ".join(filed.warnings)
