"""An adoption's expense constant, and a group's multipliers, in the insurer's own manuals. The data is synthetic."""

import csv
import io
from decimal import Decimal as D

import pytest

import filing_gen
from filing_gen.rating.reading import read_manual
from tests.lines.company.with_manuals import by_policy, codes, values, written_and_read
from tests.support.manuals import premium, write_manual

from .common import adoption

COSTS = "Territory,Class,Loss cost|01,A,100|01,B,250|02,A,80|02,B,300"
BOOK = """\
Policy,Company,Territory,Class,Exposure
P-1,mutual,1,A,20
P-1,mutual,2,B,10
P-2,{0},01,B,30
P-3,{0},2,A,5
"""
STEPS = """
steps:
  - {{name: Base, start: loss_costs}}
  - {{name: Loss cost multiplier, times: {}}}
  - {{name: Exposure, times: "[Exposure]", round: 0}}
policy:
  - {{name: Expense constant, plus: {}}}
"""
CONSTANT = "  expense_constant: {fixed: {general: 4%}, average_loss_cost: 2000}\n  current_constant: 100\n"
GROUP = """\
  companies:
    mutual: {name: Example Mutual}
    select: {name: Example Select, current: 1.250, modification: 0.850}
"""


def filing(folder, more, book, steps, **tables):
    write_manual(folder / "current", steps, loss_costs=COSTS, **tables)
    adoption(folder, "rating: {current: current}\n", book=book)
    settings = folder / "filing.yaml"
    settings.write_text(settings.read_text().replace("rate_places: 0\n", more))
    return folder


def alone(folder):
    book = BOOK.format("mutual").replace("Company,", "").replace("mutual,", "")
    return filing(folder, CONSTANT, book, STEPS.format("1.400", 100))


def group(folder, names=("mutual", "select")):
    tables = {"lcm": "Company,Factor|{},1.400|{},1.250".format(*names)}
    tables["constants"] = "Company,Amount|{},100|{},100".format(*names)
    book = BOOK.format(names[1]).replace("mutual", names[0])
    return filing(folder, CONSTANT + GROUP, book, STEPS.format("lcm", "constants"), **tables)


def change(folder, found):
    manuals = read_manual(folder / "current"), written_and_read(found.final_manual, folder.parent / "final")
    chosen = by_policy(csv.DictReader(io.StringIO((folder / "book.csv").read_text())))
    was, now = (sum(premium(manual, *rows) for rows in chosen) for manual in manuals)
    return now / was - 1


def test_the_manual_takes_the_expense_constant(tmp_path):
    folder = alone(tmp_path / "f")
    found = filing_gen.calculate(folder)
    # 0.95 / 0.72, and (1 / 0.68 - 1 / 0.72) x 2,000.
    assert [step.value.value for step in found.final_manual.all_steps[1::2]] == [D("1.319"), 163]
    assert abs(change(folder, found) - found.revision.final.achieved_change.value) < D("1e-9")
    assert not {"not-in-manual", "differs-from-manual"} & set(codes(found))


@pytest.mark.parametrize("names", [("mutual", "select"), ("Example Mutual", "Example Select")])
def test_each_company_has_its_own_multiplier_and_change(tmp_path, names):
    folder = group(tmp_path / "f", names)
    found = filing_gen.calculate(folder)
    assert list(values(found.final_manual, "lcm").values()) == [D("1.319"), D("1.181")]
    assert list(values(found.final_manual, "constants").values()) == [163, 163]
    assert abs(change(folder, found) - found.revision.final.achieved_change.value) < D("1e-9")
    # 30 x 240 x 1.181 and 5 x 100 x 1.181, each with 163.
    assert found.figures["impact.company.example_select.proposed_premium"].value == 9420


def test_all_other_takes_the_multiplier_of_the_company_that_has_no_row(tmp_path):
    folder = group(tmp_path / "f")
    (folder / "current" / "lcm.csv").write_text("Company,Factor\nmutual,1.400\nAll other,1.250\n")
    assert list(values(filing_gen.calculate(folder).final_manual, "lcm").values()) == [D("1.319"), D("1.181")]


def test_a_company_that_the_manual_writes_another_way_is_warned_of(tmp_path):
    found = filing_gen.calculate(group(tmp_path / "f", ("mutual", "ESIC")))
    assert any("no place for the multiplier of Example Select" in warning for warning in found.warnings)


@pytest.mark.parametrize("make", [alone, group])
def test_a_cap_holds_and_next_year_starts_from_the_final_manual(tmp_path, make):
    folder = make(tmp_path / "f")
    capped = filing_gen.calculate(filing_gen.load(folder, {"amendment.cap": "-8%"}))
    assert D("-0.082") < change(folder, capped) <= D("-0.08")
    filing_gen.init(tmp_path / "next", folder, roll_forward=True)
    later = filing_gen.calculate(tmp_path / "next")
    assert str(later.figures["statewide.change"]) == "0.0%"
    assert not {"not-in-manual", "differs-from-manual"} & set(codes(later))


def test_one_multiplier_for_companies_that_differ_is_refused(tmp_path):
    folder = filing(tmp_path / "f", CONSTANT + GROUP, BOOK.format("select"), STEPS.format("1.400", 100))
    with pytest.raises(filing_gen.FilingError, match="a key Company"):
        filing_gen.calculate(folder)
