"""A selection either reaches a result or is said not to, and so does the value of a what-if case."""

import re
from dataclasses import replace
from decimal import Decimal as D

import pytest

import filing_gen
from filing_gen.document import Kind
from filing_gen.figures import Origin
from filing_gen.figures.ledger import Selection
from filing_gen.filing.results import not_reaching
from tests.support.filings import SAMPLES, STATES, calculate, sample
from tests.support.reading import words

ZONE = "SC/CA-2021-RZRLC"
TRIANGLES = [
    (ZONE, "bodily_injury.development"),
    ("MT/CA-2018-BRLA1", "trucks.bodily_injury.development.multistate"),
    ("MT/CF-2020-RLA1", "group_1.development"),
    ("MT/GL-2020-BGL1", "mc.development.multistate.bodily_injury.full"),
    ("XX/HO-2017", "development"),
]


def selecting(name, values, **settings):
    selections = {f"selections.{id}": value for id, value in values.items()}
    return calculate(STATES / name, **selections, **settings)


def idle(found):
    return [finding.message for finding in found.findings if finding.code == "idle-selection"]


def results(found):
    manual = [page for page in found.outline.pages.values() if page.kind is Kind.MANUAL]
    final = found.revision.final
    costs = [figure for page in manual for table in page.tables() for figure in table.figures()]
    return [final.statewide_change, *final.coverage_changes.values(), *costs]


@pytest.mark.parametrize(("name", "triangle"), TRIANGLES)
def test_a_selected_average_overrules_the_links_but_not_the_tail(name, triangle):
    chosen = {f"{triangle}.average.15": "1.111", f"{triangle}.average.39": "1.011"}
    found = selecting(name, chosen, **{"development.links.15": "1.3", "development.through": 39})
    (warning,) = idle(found)
    assert f"{triangle}.average.39 is selected at 1.011" in warning
    used, unused = words(found, "record").split("have no effect on the filed changes")
    assert ("1.111" in used, "1.011" in used, "1.011" in unused) == (True, False, True)
    assert f"{triangle}.selected.15" not in found.figures


def test_the_links_still_serve_the_other_triangles_and_their_own_selection_wins():
    at = "bodily_injury.development"
    found = selecting(
        ZONE, {f"{at}.average.15": "1.111", f"{at}.selected.15": "1.2"}, **{"development.links.15": "1.3"}
    )
    later = found.figures[f"{at}.to_ultimate.27"].value
    assert found.figures[f"{at}.to_ultimate.15"].value == pytest.approx(D("1.2") * later, abs=D("0.0005"))
    assert found.figures["property_damage.development.selected.15"].value == D("1.3")
    (warning,) = idle(found)
    assert f"{at}.average.15" in warning


def test_a_selection_that_a_later_one_replaces_is_idle():
    found = selecting(ZONE, {"liability.indication.ratio.2019": "1.5", "liability.indication.average": "1.5"})
    (warning,) = idle(found)
    assert "liability.indication.ratio.2019" in warning


def test_a_selection_behind_an_indication_that_is_not_filed_is_in_use():
    assert idle(selecting(ZONE, {"liability.indication.average": "1.5", "liability.filed_change": "45%"})) == []


def test_an_appendix_with_only_idle_selections_claims_neither_that_they_are_used_nor_that_there_are_none():
    record = words(
        selecting(ZONE, {"bodily_injury.development.average.51": "1.01"}, **{"development.through": 39}), "record"
    )
    assert "have no effect" in record
    assert "uses the selected value" not in record
    assert "No calculated figure has been replaced" not in record


def test_a_selected_liability_indication_is_distributed():
    name = "MT/GL-2020-BGL1"
    by_change = selecting(name, {"mc.indication.change": "12%"})
    by_ratio = selecting(name, {"mc.indication.credibility_weighted_ratio": "1.12"})
    assert idle(by_change) == []
    assert [figure.value for figure in results(by_change)] == [figure.value for figure in results(by_ratio)]


@pytest.mark.parametrize("name", SAMPLES)
def test_what_is_said_to_have_no_effect_has_none(name):
    before = sample(name)
    assert idle(before) == []
    computed = [f for f in before.figures.values() if f.origin is Origin.COMPUTED and not f.is_test]
    indicated = [coverage.indicated for coverage in before.revision.coverages if coverage.indicated]
    unreached = not_reaching(computed, [*results(before), *indicated])
    others = r"^(settings|prior|filed|phase|amendment|original|twelve_months)|calculated$"
    kinds = {re.sub(r"\d+", "", f.id): f for f in computed if f in unreached and not re.search(others, f.id)}

    def with_selections(figures, factor):
        chosen = {f.id: Selection(f.value * D(factor), "Synthetic.", written_as_percent=True) for f in figures}
        return filing_gen.calculate(replace(before.filing, selections=chosen | before.filing.selections))

    warnings = " ".join(idle(with_selections(kinds.values(), "1")))
    said = [figure for figure in kinds.values() if f" {figure.id} is selected" in f" {warnings}"]
    assert len(said) > 5
    assert [figure.value for figure in results(with_selections(said, "1.1"))] == [f.value for f in results(before)]


@pytest.mark.parametrize(
    ("key", "settings"),
    [
        ("bodily_injury.development.average.51", {"development.through": 39}),
        (
            "development.tail",
            {
                f"selections.{coverage}.filed_change": "30%"
                for coverage in ("liability", "collision", "other_than_collision")
            },
        ),
    ],
)
def test_a_case_that_varies_what_reaches_nothing_is_marked(key, settings):
    vary = {key: ["1.01", "1.02"], "trend.collision.severity": ["4.5%"]}
    tried = filing_gen.what_if(filing_gen.load(STATES / ZONE, settings), vary)
    assert [(case.mark, case.unused[0]) for case in tried.cases] == [("Unused", key)] * 2
    assert key in tried.as_json()["cases"][0]["unused"]
    assert "do not measure its effect" in tried.results.case_table(tried.cases).notes[0]


def test_a_case_that_changes_nothing_by_chance_is_not_marked():
    (case,) = filing_gen.what_if(sample(ZONE), {"trend.collision.severity": ["4.5%"]}).cases
    assert (case.change.value, case.mark) == (sample(ZONE).figures["statewide.change"].value, "")
