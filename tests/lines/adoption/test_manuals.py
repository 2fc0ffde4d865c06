"""An adoption that is priced by the insurer's own rating manuals."""

import csv
import io
from decimal import Decimal as D

import pytest

import filing_gen
from filing_gen.rating.reading import read_manual
from tests.lines.company.priced import words
from tests.lines.company.with_manuals import by_policy, codes, values, written_and_read
from tests.support.manuals import premium, write_manual

from .common import adoption

BOOK = (
    "Policy,Territory,Class,Exposure,Deductible\nP-1,1,A,20,500\nP-1,2,B,10,500\nP-2,01,B,30,1000\nP-3,2,A,0.5,1000\n"
)
REST = """
  - {name: Deductible, times: deductibles}
  - {name: Exposure, times: "[Exposure]", round: 0}
policy:
  - {name: Minimum premium, at_least: 250}
"""
COSTS = "Territory,Class,Loss cost|01,A,100|01,B,250|02,A,80|02,B,300"
RATES = "Territory,Class,Rate|01,A,140|01,B,350|02,A,112|02,B,420"
FORMS = {
    "by name": ("loss_costs}\n  - {name: Loss cost multiplier, times: 1.400}", {"loss_costs": COSTS}),
    "by setting": ("advisory}\n  - {name: Loading, times: loading}", {"advisory": COSTS, "loading": "Factor|1.400"}),
    "rates": ("base}", {"base": RATES}),
    "its own": ("base}", {"base": "Class,Rate|A,120|B,380"}),
}
NAMED = {
    "by setting": "manual_places: {loss_costs: advisory, multiplier: Loading}\n",
    "rates": "manual_places: {rates: base}\n",
}


def with_manuals(folder, form, more="", **tables):
    start, own = FORMS[form]
    steps = f"steps:\n  - {{name: Base, start: {start}{REST}"
    write_manual(folder / "current", steps, deductibles="Deductible,Factor|500,1.00|1000,0.90", **own)
    write_manual(folder / "proposed", "revises: ../current\n", deductibles="Deductible,Factor|500,1.00|1000,0.95")
    if form == "its own":
        (folder / "proposed" / "base.csv").write_text("Class,Rate\nA,125\nB,380\n")
    more += NAMED.get(form, "")
    return adoption(folder, f"rating: {{current: current, proposed: proposed}}\n{more}", **({"book": BOOK} | tables))


def re_rated(folder, calculation):
    final = written_and_read(calculation.final_manual, folder.parent / "final")
    policies = by_policy(csv.DictReader(io.StringIO(BOOK)))
    was, now = (sum(premium(manual, *rows) for rows in policies) for manual in (read_manual(folder / "current"), final))
    return final, now / was - 1


@pytest.mark.parametrize("form", FORMS)
def test_the_change_is_that_of_the_final_manual_and_a_cap_holds(tmp_path, form):
    folder = with_manuals(tmp_path / "f", form)
    found = filing_gen.calculate(folder)
    assert abs(re_rated(folder, found)[1] - found.revision.final.achieved_change.value) < D("1e-9")
    assert ("not-in-manual" in codes(found)) == (form == "its own")
    capped = filing_gen.calculate(filing_gen.load(folder, {"amendment.cap": "1%"}))
    assert D("0.005") < re_rated(folder, capped)[1] <= D("0.01")
    assert "Each rate starts from a loss cost" in words(capped)["summary"]


def test_the_manual_takes_the_loss_costs_and_the_multiplier_or_else_the_rates(tmp_path):
    folder = with_manuals(tmp_path / "f", "by setting")
    final, _ = re_rated(folder, filing_gen.calculate(folder))
    assert list(values(final, "advisory").values()) == [110, 240, 100, 300]
    assert values(final, "loading") == {"": D("1.397")}
    folder = with_manuals(tmp_path / "g", "rates")
    assert list(values(re_rated(folder, filing_gen.calculate(folder))[0], "base").values()) == [154, 335, 140, 419]


def test_a_limit_holds_a_table_of_rates_and_is_refused_without_one(tmp_path):
    limit = {"amendment.limits.class.cap": "5%"}
    found = filing_gen.calculate(filing_gen.load(with_manuals(tmp_path / "f", "rates"), limit))
    assert list(values(found.final_manual, "base").values()) == [147, 335, 117, 419]
    with pytest.raises(filing_gen.FilingError, match="must start from a table of rates"):
        filing_gen.calculate(filing_gen.load(with_manuals(tmp_path / "g", "by name"), limit))


def test_values_that_disagree_with_the_filing_are_warned_of(tmp_path):
    folder = with_manuals(tmp_path / "f", "by name")
    (folder / "current" / "loss_costs.csv").write_text(COSTS.replace("80", "85").replace("|", "\n"))
    (folder / "proposed" / "loss_costs.csv").write_text(COSTS.replace("250", "260").replace("|", "\n"))
    assert {"differs-from-manual", "replaced-in-manual"} <= set(codes(filing_gen.calculate(folder)))


def test_without_a_book_the_filing_says_what_it_leaves_out(tmp_path):
    found = filing_gen.calculate(with_manuals(tmp_path / "f", "by name", book=None))
    assert "does not allow for the changes to the table Deductibles and the step Minimum" in words(found)["summary"]


def test_next_year_starts_from_the_final_manual(tmp_path):
    folder = with_manuals(tmp_path / "f", "by name")
    filing_gen.init(tmp_path / "next", folder, roll_forward=True)
    filed, later = (filing_gen.calculate(own) for own in (folder, tmp_path / "next"))
    assert later.figures["impact.written_premium"].value == filed.figures["impact.proposed_premium"].value
    assert str(later.figures["statewide.change"]) == "0.0%"
    assert "differs-from-manual" not in codes(later)


def test_the_manuals_give_the_loss_costs_if_nothing_else_does(tmp_path):
    typed = filing_gen.calculate(with_manuals(tmp_path / "f", "by name")).figures
    folder = with_manuals(tmp_path / "g", "by name", loss_costs=None)
    revised = "Territory,Class,Loss cost\n01,A,110\n01,B,240\n02,A,100\n02,B,300\n"
    (folder / "proposed" / "loss_costs.csv").write_text(revised)
    found = filing_gen.calculate(folder)
    for id in ("impact.proposed_premium", "loss_cost.01.a.current", "loss_cost.01.a.revised"):
        assert found.figures[id].value == typed[id].value
    assert found.warnings == filing_gen.calculate(tmp_path / "f").warnings
    filing_gen.init(tmp_path / "next", folder, roll_forward=True)
    assert filing_gen.calculate(tmp_path / "next").figures["loss_cost.01.a.current"].value == 110
