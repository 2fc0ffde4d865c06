"""A tab says which exhibit it is, without its number."""

import re

import pytest

from filing_gen.document import Page
from filing_gen.render.workbook.tabs import tab_names
from tests.support.filings import SAMPLES, sample


def tabs(title, *subtitles):
    pages = [Page(str(at), title, [], subtitle) for at, subtitle in enumerate(subtitles, 1)]
    return list(tab_names(pages, {page.key: f"B{page.key}" for page in pages}, set()).values())


@pytest.mark.parametrize("name", SAMPLES)
def test_no_two_exhibits_have_tabs_that_differ_only_by_number(name):
    outline = sample(name).outline
    exhibits = [page for page in outline.pages.values() if outline.numbers.get(page.key) and any(page.contents())]
    names = tab_names(exhibits, outline.numbers, set()).values()
    words = [re.sub(r"^[A-Z]\d+ ", "", name) for name in names]
    assert [each for each in words if words.count(each) > 1] == []
    assert max(map(len, names)) <= 31


@pytest.mark.parametrize(
    ("title", "subtitles", "names"),
    [
        ("Trend", ["Bodily injury, multistate", "Boats, multistate"], ["B1 Trend, Bodily injury", "B2 Trend, Boats"]),
        ("Loss development", ["Bodily injury", "Boats"], ["B1 Loss development, BI", "B2 Loss development, Boats"]),
        (
            "Zone table",
            ["Combinations with zone 40 (Pacific)", "Combinations with zone 41 (Mountain)"],
            ["B1 Zone table, zone 40", "B2 Zone table, zone 41"],
        ),
        (
            "Projected losses",
            ["Scheduled jewelry and fine arts", "Water backup coverage"],
            ["B1 Scheduled jewelry", "B2 Losses Water backup coverage"],
        ),
        ("Calculation of the loss cost multiplier", ["All companies"], ["B1 Loss cost multiplier"]),
    ],
)
def test_a_tab_keeps_the_words_that_tell_it_apart(title, subtitles, names):
    assert tabs(title, *subtitles) == names
