"""A bureau's multistate tables, given state by state. The samples' amounts are split among synthetic states."""

import pytest

import filing_gen
from filing_gen.inputs import read_triangle
from tests.support.filings import calculate, copy_states, read_rows, sample, write_rows

ZONE, ZONE_SHARED = "SC/CA-2021-RZRLC", "multistate/CA-2021-zone-rated"
AUTO, AUTO_SHARED = "MT/CA-2018-BRLA1", "multistate/CA-2018-commercial-auto"


def split(path, states):
    """Each amount is shared out in whole numbers, and the first state takes what is left."""

    def part(text, at):
        each = int(text) // (len(states) + 1) if text else 0
        return text and (each if at else int(text) - each * (len(states) - 1))

    rows = read_rows(path)
    key = next(iter(rows[0]))
    write_rows(
        path,
        [
            {"State": state} | {name: text if name == key else part(text, at) for name, text in row.items()}
            for at, state in enumerate(states)
            for row in rows
        ],
    )


def values(calculation):
    return {id: figure.value for id, figure in calculation.figures.items()}


def test_experience_and_triangles_are_added_up(tmp_path):
    states = copy_states(tmp_path)
    for name in ("liability_experience", "bodily_injury_triangle", "physical_damage_expense"):
        split(states / ZONE_SHARED / f"{name}.csv", ["SC", "NC", "Georgia"])
    found = calculate(states / ZONE)
    assert values(found) == values(sample(ZONE))
    assert found.warnings == sample(ZONE).warnings


def test_two_states_are_warned_of(tmp_path):
    states = copy_states(tmp_path)
    split(states / ZONE_SHARED / "liability_experience.csv", ["SC", "NC"])
    assert "small-pool" in [finding.code for finding in calculate(states / ZONE).findings]


def test_averages_that_differ_cannot_be_added(tmp_path):
    path = copy_states(tmp_path) / ZONE_SHARED / "liability_claim_cost.csv"
    rows = read_rows(path)
    write_rows(
        path, [{"State": "SC"} | row for row in rows] + [{"State": "NC"} | row | {"Bodily injury": 9} for row in rows]
    )
    with pytest.raises(filing_gen.FilingError, match="the states differ under 'Bodily injury'"):
        calculate(tmp_path / "states" / ZONE)


def test_one_file_gives_the_states_triangle_and_the_multistate_one(tmp_path):
    states = copy_states(tmp_path)
    path = states / AUTO_SHARED / "trucks_pd_triangle.csv"
    split(path, ["MT", "ID", "WY"])
    (states / AUTO / "trucks_pd_state_triangle.csv").unlink()
    found = calculate(states / AUTO, **{"triangles.trucks_pd_state_triangle.file": "trucks_pd_triangle.csv"})
    own, whole = (read_triangle(found.filing.table(f"trucks_pd_{name}")) for name in ("state_triangle", "triangle"))
    first, published = read_rows(path)[0], read_triangle(sample(AUTO).filing.table("trucks_pd_triangle"))
    assert own[min(own)][15].value == int(first["15"])
    assert whole[min(whole)][15].value == published[min(published)][15].value
