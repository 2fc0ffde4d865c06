"""DataFrames that answer to the labels of 0.1, in the samples and in filings that the list was not made from."""

import pickle
from decimal import Decimal

import pandas
import pytest

import filing_gen
from tests.support.filings import STATES, sample

AUTO, PROPERTY = "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1"
FORMER, PRESENT = "Liability, $100,000: Revised", "Liability, $100,000: Proposed ($)"


@pytest.fixture
def frame():
    return sample(AUTO).dataframe("base.liability")


def test_every_way_of_asking_gives_the_present_column(frame):
    column = list(frame[PRESENT])
    assert FORMER not in frame.columns
    assert FORMER in frame
    assert list(frame[FORMER]) == list(frame.get(FORMER)) == list(frame.loc[:, FORMER]) == column
    assert frame.loc[1, FORMER] == frame.at[1, FORMER] == frame.loc[1][FORMER] == frame.iloc[1].loc[FORMER] == column[1]
    assert [row[FORMER] for _, row in frame.iterrows()] == column
    assert list(frame.set_index(FORMER).index) == column


def test_a_list_of_headings_keeps_the_names_that_were_asked_for(frame):
    asked = [frame.columns[0], FORMER]
    for chosen in (frame[asked], frame.loc[:, asked]):
        assert list(chosen.columns) == asked
        assert list(chosen[FORMER]) == list(frame[PRESENT])
    assert list(frame.loc[0, asked].index) == asked


def test_frames_made_from_it_answer_too(frame):
    for made in (frame.copy(), frame.head(2), frame[frame[FORMER] > 0], pickle.loads(pickle.dumps(frame))):
        assert made.loc[0, FORMER] == frame.loc[0, PRESENT]


def test_a_cell_is_set_by_its_former_heading(frame):
    frame.loc[0, FORMER] = 1.0
    assert frame.loc[0, PRESENT] == 1.0
    assert FORMER not in frame.columns


def test_it_is_otherwise_a_plain_dataframe(frame):
    plain = pandas.DataFrame(frame)
    assert "Revized" not in frame
    assert frame.get("Revized") is None
    with pytest.raises(KeyError, match="Revized"):
        frame.loc[0, "Revized"]
    assert frame.to_csv() == plain.to_csv()
    assert frame.describe().equals(plain.describe())
    assert frame.loc(axis=1)[PRESENT].equals(plain[PRESENT])
    assert frame.groupby(frame.columns[0])[PRESENT].sum().equals(plain.groupby(plain.columns[0])[PRESENT].sum())
    assert pandas.concat([frame, frame]).fillna(0).shape == (2 * len(plain), plain.shape[1])
    frame[FORMER] = 0
    assert set(frame[FORMER]) == {0}
    assert frame[PRESENT].equals(plain[PRESENT])


def test_rows_and_tables_answer_to_their_former_names():
    filing = sample(PROPERTY)
    lines = filing.dataframe("group_1.indication", 1, exact=True).set_index("Step")
    assert lines.loc["Weighted experience ratio", "Value"] == lines.loc["Average experience ratio", "Value"]
    groups = filing.dataframe("group_1.relativities", 1).set_index("Rating group")
    assert groups.loc["01 Apartments"].equals(groups.loc["01"])
    triangle = sample(AUTO).dataframe("trucks.development.physical_damage", "Collision: paid losses")
    assert triangle.attrs["title"] == "Collision: paid losses, in dollars"


def test_another_state_and_limit_answer_too():
    filing = filing_gen.calculate(filing_gen.load(STATES / AUTO, {"basic_limit": "250000", "state_name": "Synthetia"}))
    frame = filing.dataframe("base.liability")
    assert frame["Liability, $250,000: Revised"].equals(frame["Liability, $250,000: Proposed ($)"])
    trend = filing.dataframe("trend.claim_cost", exact=True).set_index("")
    change = trend.loc["(1) Annual change in Synthetia", "Bodily injury"]
    assert isinstance(change, Decimal)
    assert change == trend.loc["Claim cost in Synthetia", "Bodily injury"]
