"""No memorandum describes a method without its exceptions: the figures that are selected."""

import re
import shutil

import pytest

import filing_gen
from tests.support.filings import STATES, calculate
from tests.support.reading import words
from tests.sweeps.selections import memoranda, untold

ZONE, AUTO, PROPERTY, LIABILITY = "SC/CA-2021-RZRLC", "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "MT/GL-2020-BGL1"
COMPANY, ADOPTION = "XX/AUTO-2017", "MT/SYNTHETIC-ADOPTION"


def selecting(folder, selections, **settings):
    chosen = {id: {"value": value, "reason": "A synthetic reason"} for id, value in selections.items()}
    return calculate(STATES / folder, selections=chosen, **settings)


@pytest.mark.parametrize(
    ("name", "id", "value", "method", "next_heading"),
    [
        (COMPANY, "loss_trend.factor.2014", "1.010", "Losses are trended", "Expense and profit:"),
        (COMPANY, "premium.on_level.2014", "1.100", "by the parallelogram method", "Development:"),
        (COMPANY, "development.to_ultimate.27", "1.100", "The link ratios are", "Loss trend:"),
        (ADOPTION, "experience.credibility", "0.50", "Our own experience", "Expense and profit:"),
        (ZONE, "collision.development.average.27", "1.010", "A link ratio is", "Results:"),
        (AUTO, "trucks.collision.losses.trend_factor.2015", "1.100", "Trended losses =", "Experience ratio:"),
        (PROPERTY, "special.development.average.27", "1.010", "A link ratio is", "Why losses are smoothed:"),
        (LIABILITY, "olt.severity.bodily_injury.factor.2017", "1.100", "We assume 12-month", "Exposure trend:"),
    ],
)
def test_a_selection_is_told_under_the_method_that_it_overrides(name, id, value, method, next_heading):
    found = selecting(name, {id: value})
    figure, text = found.figures[id], memoranda(found)
    topic = text.partition(method)[2].partition(next_heading)[0]
    if "(we select" not in topic:
        told = f"we select {figure} in place of the calculated {figure.calculated} for “{figure.label}”."
        assert f"{told} A synthetic reason." in topic
        assert text.count(told) == 1
    assert f"we select {figure}" in topic
    assert topic.count("A synthetic reason.") == 1


def test_selected_ultimates_are_not_called_an_average():
    methods = {"development.method": ["chain-ladder", "cape-cod"]}
    one = memoranda(selecting(COMPANY, {"ultimate.selected.2015": "900000"}, **methods))
    assert "For 2011, 2012, 2013 and 2014, ultimate losses are the average of" in one
    assert "we select $900,000 in place of" in one
    every = selecting(COMPANY, {f"ultimate.selected.{year}": "950000" for year in range(2011, 2016)}, **methods)
    assert "are the average" not in memoranda(every)
    assert "Average of" not in words(every, "ultimate")
    assert "we select five of these figures" in memoranda(every)


def test_a_selected_trend_is_not_called_a_fit():
    fitted = {"trend": {"fit": 8, "loss": None, "frequency": None, "severity": None}}
    assert "trend is that of an exponential fit" in memoranda(selecting("XX/HO-2017", {}, **fitted))
    text = memoranda(selecting("XX/HO-2017", {"loss_trend.rate": "1%"}, **fitted))
    assert "trend is that of an exponential fit" not in text
    assert re.search(r"gives \+\d\.\d% \(we select \+1\.0% instead\)\. A synthetic reason\.", text)


def test_a_template_that_names_no_figures_is_qualified_at_its_close(tmp_path):
    shutil.copytree(STATES / COMPANY, tmp_path / "own")
    (template := tmp_path / "own/templates/company/memorandum.html").parent.mkdir(parents=True)
    template.write_text("<p>Each link ratio is an average ([[development]]).</p>")
    assert memoranda(filing_gen.calculate(tmp_path / "own")) == "Each link ratio is an average (Exhibit B5)."
    text = memoranda(selecting(tmp_path / "own", {"development.to_ultimate.27": "1.1"}))
    assert "\nSelections: As an exception, we select 1.1" in text


@pytest.mark.parametrize(
    ("name", "count"),
    [(COMPANY, 12), ("XX/WC-2017", 8), (ZONE, 8), (ADOPTION, 3), (AUTO, 3), (PROPERTY, 2), (LIABILITY, 1)],
)
def test_figures_that_are_selected_at_random_are_all_told(name, count):
    trials = [found for seed in range(count) if (found := untold(name, seed)) is not None]
    assert trials
    assert [id for found in trials for id in found] == []
