"""The order of the coverages in a summary of several states."""

from types import SimpleNamespace

from filing_gen.building.summary.programs import Program


def test_a_coverage_that_the_first_state_lacks_keeps_its_place():
    states = (["liability", "collision", "dealers"], ["liability", "comprehensive", "collision", "dealers", "towing"])
    filings = [SimpleNamespace(results=SimpleNamespace(coverages=dict.fromkeys(names))) for names in states]
    assert Program("Auto", "Premium", filings).coverages == states[1]
