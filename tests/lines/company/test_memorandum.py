"""The memorandum says what was done, for the methods that no sample uses."""

import re

import pytest

from tests.support.workbook import LiveWorkbook

YEARS = ("2016", "2017", "2018")
EXPOSED = ["Year ending,Earned premium,Exposure", "2016,1000000,1000", "2017,1100000,1080", "2018,1200000,1150"]
GIVEN = "Year ending,Earned premium,On-level factor,Premium trend factor,Losses,Development factor,Loss trend factor"
CASES = {
    "a selected change": (
        {},
        {"selections": {"filed_change": {"value": "10%", "reason": "We limit the effect on policyholders."}}},
        "We propose an increase of 10.0%. We limit the effect on policyholders.",
    ),
    "a selected link ratio": (
        {},
        {"selections": {"development.average.12": {"value": "1.25", "reason": "Claims now close sooner."}}},
        "except where the exhibit marks a selection (Exhibit B4). Claims now close sooner.",
    ),
    "factors from elsewhere": (
        {"experience": [GIVEN, *(f"{year},1000000,1.1,1.05,500000,1.2,1.15" for year in YEARS)]},
        {},
        "The factors that develop reported losses to ultimate were calculated apart from this filing",
    ),
    "links alone": (
        {"experience": ["Year ending,Earned premium,Losses", "2018,1000000,500000"], "loss_triangle": None},
        {"development.links.12": "1.3", "development.tail": None, "development.tail_fit": "last-ratio"},
        "The link ratios are selected by judgment (Exhibit B4). Beyond 24 months the tail repeats the last link ratio",
    ),
    "payroll without premium": (
        {
            "experience": ["Year ending,Exposure", *(f"{year},1000" for year in YEARS)],
            "exposure_trend": ["Year ending,Average exposure", "2016,100", "2017,103", "2018,106"],
        },
        {
            "method": "pure-premium",
            "in_force.average": "1100",
            "trend": {"premium": None, "fit": 3},
            "development": {"method": "cape-cod", "expected_at": "projected", "decay": "50%"},
        },
        "The exposure base moves with inflation, and is trended at +3.0% a year",
    ),
    "amounts per exposure under the loss ratio method": (
        {
            "experience": EXPOSED,
            "catastrophes": [
                "Year,Catastrophe losses,Amount of insurance",
                "2016,0,200000",
                "2017,90000,222000",
                "2018,9000,245000",
            ],
        },
        {
            "expense.fixed": None,
            "expense.fixed_per_exposure": "90",
            "reinsurance": {"cost": "50000", "recoveries": "20000", "growth": "2%"},
        },
        "Fixed expense is $90.00 an exposure.",
    ),
    "histories": (
        {
            "catastrophes": ["Year,Catastrophe losses,Premium", "2017,0,1000000", "2018,80000,1000000"],
            "excess_history": ["Year,Losses,Excess losses", "2017,550000,50000", "2018,530000,30000"],
        },
        {
            "large_losses.load": "10%",
            "expense.allocated": "4%",
            "credibility": {"constant": "1000000", "volume": "premium", "loss_ratio": "60%"},
        },
        "that part comes to 8.0% of the losses that remain (Exhibit B5), and we load each year by 10.0%.",
    ),
    "policy years in two steps": (
        {"relativities": ["Variable,Level,Current,Premium,Selected", "Class,A,1.00,500,", "Class,B,1.20,500,1.30"]},
        {
            "years": "policy",
            "trend": {"projected": {"loss": "7%", "premium": "1%"}},
            "development.method": "expected",
            "development.expected_loss_ratio": "60%",
        },
        "Losses are trended in two steps. The first runs to January 1, 2019, at +5.0% a year.",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_words_and_the_workbook_follow_the_method(small, tmp_path, case):
    tables, settings, expected = CASES[case]
    for name, lines in tables.items():
        if lines:
            small.table(name, *lines)
        else:
            (small.path / f"{name}.csv").unlink()
    calculation = small.calculate(settings)
    words = " ".join(calculation.describe()["pages"]["memorandum"]["wording"]).replace("\xa0", " ")
    assert expected in words
    assert re.findall(r"[a-z]\.[A-Z]\w+| [,.] |\.\.", words) == []
    printed = [f for page in calculation.outline.pages.values() for table in page.tables() for f in table.figures()]
    assert [f for f in printed if calculation.figures.get(f.id) is not f] == []
    assert LiveWorkbook(calculation, tmp_path).differences() == []
