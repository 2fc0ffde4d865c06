"""What a setting comes to for a coverage, a part or a company, and where that was written."""

from pathlib import Path

import pytest

from filing_gen import load
from filing_gen.comparison import revised_inputs
from filing_gen.inputs.settings.inheritance import in_effect

STATES = Path(__file__).parents[2] / "states"
COMPANY = {
    "credibility.claims": None,
    "development.years": "4",
    "development.tail": "1.010",
    "coverages.injury.trend.loss": "3%",
    "coverages.injury.development.average": "simple",
    "coverages.damage.trend.severity": "2%",
    "coverages.damage.parts.glass.trend.frequency": "4%",
}
ADOPTION = {
    "multiplier.coverages.collision.current": "1.500",
    "multiplier.companies.east.expenses.commission": "12%",
    "multiplier.companies.east.coverages.Collision.modification": "0.900",
}


@pytest.mark.parametrize(
    ("key", "value", "written_as"),
    [
        ("coverages.damage.trend.severity", "2.0%", "coverages.damage.trend.severity"),
        ("coverages.damage.trend.frequency", "-1.0%", "trend.frequency"),
        ("coverages.damage.parts.glass.trend.severity", "2.0%", "coverages.damage.trend.severity"),
        ("coverages.damage.parts.glass.trend.projected.severity", "1.5%", "trend.projected.severity"),
        ("coverages.injury.trend.frequency", "None", ""),
        ("coverages.damage.development.years", "4", "development.years"),
        ("coverages.injury.development.years", "None", ""),
        ("coverages.injury.development.paid.average", "simple", "coverages.injury.development.average"),
        ("coverages.injury.development.tail", "1.010", "development.tail"),
        ("coverages.injury.development.paid.tail", "None", ""),
        ("coverages.injury.method", "loss-ratio", ""),
        ("policy_term", "6", "policy_term"),
    ],
)
def test_a_coverage_inherits_what_it_does_not_set_in_another_way(key, value, written_as):
    found = in_effect(load(STATES / "XX/AUTO-2017", COMPANY), key)
    assert (str(found.value).replace("−", "-"), found.key) == (value, written_as)


@pytest.mark.parametrize(
    ("name", "value", "written_as"),
    [
        ("modification", "0.900", "multiplier.companies.east.coverages.Collision.modification"),
        ("current", "1.500", "multiplier.coverages.collision.current"),
        ("expenses.commission", "12.0%", "multiplier.companies.east.expenses.commission"),
        ("expenses.general", "6.0%", "multiplier.expenses.general"),
    ],
)
def test_a_coverage_in_a_company_inherits_from_both(name, value, written_as):
    filing = load(STATES / "MT/SYNTHETIC-ADOPTION", ADOPTION)
    found = in_effect(filing, f"multiplier.companies.east.coverages.Collision.{name}")
    assert (str(found.value), found.key) == (value, written_as)


def test_the_source_is_the_file_and_line_of_the_setting_that_is_inherited():
    folder = STATES / "XX/AUTO-2017"
    source = in_effect(load(folder, COMPANY), "coverages.damage.development.average").source
    assert source.file == "AUTO-2017/filing.yaml"
    assert (folder / "filing.yaml").read_text().splitlines()[source.line - 1] == "  average: ex-high-low"


def test_an_amendment_lists_an_inherited_setting_at_the_value_that_it_had():
    folder, key = STATES / "XX/AUTO-2017", "coverages.damage.trend.premium"
    [revised] = revised_inputs(load(folder, COMPANY), load(folder, {**COMPANY, key: "3%"}))
    assert (revised.key, revised.was, revised.now) == (key, "2.0%", "3.0%")
