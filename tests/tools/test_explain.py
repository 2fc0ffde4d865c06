"""Explanations of every sample's headline."""

import re
from decimal import Decimal

import pytest
from click.testing import CliRunner

from filing_gen import FilingError, explain, find_figures
from filing_gen.cli import main
from tests.support.filings import ONE_OF_MANY, REVIEWS, SAMPLES, STATES, sample

SC = "SC/CA-2021-RZRLC"
FROM_LINK_RATIOS = "XX/WC-2017"


def run(*arguments):
    return CliRunner().invoke(main, ["explain", str(STATES / SC), *arguments])


@pytest.mark.parametrize("name", [name for name in REVIEWS if name != FROM_LINK_RATIOS])
def test_the_headline_leads_to_a_triangle_cell_at_its_file_and_line(name):
    *steps, cell = (step.figure for step in explain(sample(name), "statewide.change", down_to="triangle").walk())
    assert len(steps) > 3
    if name == ONE_OF_MANY:
        assert cell.source.file.startswith("shared/losses.csv, summed for")
        return
    (file,) = STATES.glob(f"*/{cell.source.file}")
    assert f"{cell.value:f}" in file.read_text().splitlines()[cell.source.line - 1].split(",")


@pytest.mark.parametrize("name", SAMPLES)
def test_the_whole_tree_follows_each_figure_once_and_ends_in_inputs(name):
    followed = [step for step in explain(sample(name), "statewide.change", depth=None).walk() if step.steps]
    assert len({step.figure.id for step in followed}) == len(followed)
    ends = [step for parent in followed for step in parent.steps if not (step.steps or step.repeated)]
    data = "link_ratios" if name == FROM_LINK_RATIOS else "triangle" if name in REVIEWS else "book"
    assert any(data in step.basis or data in step.figure.id for step in ends)
    assert [step.figure.id for step in ends if not (step.basis or step.formula)] == []


@pytest.mark.parametrize(
    ("figure", "formula"),
    [
        ("liability.base_loss_cost", "ROUND(1002 * 1.488 * 0.944, 0)"),
        ("liability.indication.credibility_weighted", "ROUND(0.75 * 1.571 + (1 - 0.75) * 1.240, 3)"),
    ],
)
def test_the_formula_has_the_numbers_in_it(figure, formula):
    assert explain(sample(SC), figure).formula == formula


def test_depth_limits_the_tree():
    levels = [len(re.findall(r"[|`]- ", run("statewide.change", "--depth", depth).output)) for depth in "012"]
    assert 0 == levels[0] < levels[1] < levels[2]
    assert "bodily_injury_triangle.csv, line 8" in run("statewide.change", "--depth", "all").output
    assert run("statewide.change", "--depth", "deep").exit_code == 2


def test_a_selection_shows_its_reason_and_what_it_replaced():
    pinned = explain(sample(f"{SC}-A1"), "liability.amended_change")
    assert pinned.basis.startswith("selected: CA-2021-RZRLC-A1/filing.yaml, line")
    assert pinned.figure.value == Decimal("0.142") != pinned.steps[0].figure.value


def test_words_or_part_of_an_id_list_the_figures():
    assert find_figures(sample(SC), "Liability revised base")[0].id == "liability.base_loss_cost"
    result = run("base_loss_cost")
    assert result.exit_code == 0
    assert re.search(r"collision.base_loss_cost +\$290", result.output)


def test_a_wrong_id_suggests_near_ones():
    result = run("statewide.chnage")
    assert (result.exit_code, "statewide.change" in result.output) == (2, True)


def test_a_figure_that_plays_no_part_is_not_traced():
    with pytest.raises(FilingError, match="not calculated from"):
        explain(sample(SC), "collision.base_loss_cost", down_to="bodily_injury triangle")
