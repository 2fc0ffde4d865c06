"""An average that drops no ratio is not said to drop any."""

import pytest

from tests.support.filings import STATES, calculate
from tests.support.reading import words

TRIMMED = {"development.average": "simple", "development.drop_high": "1", "development.drop_low": "1"}


def development_words(calculation):
    keys = [key for key in calculation.outline.pages if "development" in key or "memorandum" in key]
    return " ".join(words(calculation, key) for key in keys)


@pytest.mark.parametrize("folder", ["XX/AUTO-2017", "SC/CA-2021-RZRLC"])
def test_a_drop_from_above_the_years_leaves_a_plain_average(folder):
    found = calculate(STATES / folder, **TRIMMED, **{"development.years": "3", "development.drop_from": "5"})
    text = development_words(found)
    assert "the simple average of the latest 3 years" in text
    assert "less high" not in text and "without the highest" not in text
    assert "nothing-dropped" in [finding.code for finding in found.findings]


def test_a_triangle_with_too_few_ratios_leaves_a_plain_average_that_is_shown_once():
    found = calculate(STATES / "XX/AUTO-2017", **TRIMMED, **{"development.drop_from": "30"})
    text = development_words(found)
    assert "less high" not in text and "without the highest" not in text
    assert text.count("Simple, all years") == 1
