"""The cover letter's blocks, on every line."""

import re
from typing import get_args

import pytest
from ruamel.yaml import YAML

import filing_gen
from filing_gen.filing.pages.letter import manual_edition
from filing_gen.inputs import InputError
from filing_gen.inputs.settings.letter import Block
from tests.support.filings import ROOT, STATES, calculate, sample
from tests.support.reading import words

ZONE_RATED = STATES / "SC/CA-2021-RZRLC"
# Words that only each block has.
BLOCKS = {
    "background": "Synthetic background",
    "status": "submitted to the regulator",
    "effective_date": "Trend assumes",
    "binds": "would bind only",
    "company_action": "sets its own rates",
    "caution": "revises only",
    "multiplier_reporting": "statistical data",
    "rating_software": "Rating systems",
    "policyholder_notice": "advance notice",
    "manual": "edition 5-22",
    "related_filings": "CA-2021-RZR1",
    "references": "SYN-1 (01/02/2021): A synthetic circular",
    "enclosures": "A workbook",
    "data_quality": "not audited",
    "acknowledgment": "American Academy",
    "contacts": "Rates: Synthetic Desk · desk@example.com",
}
EVERYTHING = {
    "effective_date": "2022-05-01",
    "letter.data_quality": None,
    "letter.background": "Synthetic background.",
    "letter.references": [{"number": "SYN-1", "date": "2021-01-02", "title": "A synthetic circular"}],
    "letter.contacts": [{"name": "Synthetic Desk", "topic": "rates", "email": "desk@example.com"}],
}


def letter(**settings):
    return words(calculate(ZONE_RATED, **settings), "cover_letter")


@pytest.mark.parametrize(
    ("name", "day", "edition"),
    [
        ("MT/CA-2018-BRLA1", "July 1, 2018", "Edition 7-18 · Effective 07/01/2018"),
        ("MT/CF-2020-RLA1", "November 1, 2020", "Edition 11-20 · Effective 11/01/2020"),
        ("MT/GL-2020-BGL1", "July 1, 2020", "Edition 7-20 · Effective 07/01/2020"),
    ],
)
def test_montanas_circulars_are_to_be_implemented_on_their_published_dates(name, day, edition):
    text = words(sample(name), "cover_letter")
    assert "loss costs to be implemented" in text
    assert f"apply to all policies written on or after {day}" in text
    assert f"From {day}, the loss cost multiplier" in text
    assert "binds only" in text
    assert "proposed" not in text
    assert "Name and credentials of the actuary" in text
    assert manual_edition(sample(name).filing.settings) == edition


def test_without_an_effective_date_the_edition_and_the_multiplier_follow_the_trend_date():
    amended = sample("SC/CA-2021-RZRLC-A1")
    assert "From April 1, 2022, the loss cost multiplier" in words(amended, "cover_letter")
    assert "binds" not in words(amended, "cover_letter")
    assert manual_edition(amended.filing.settings) == "Edition 4-22"


def test_a_date_that_is_only_proposed_is_not_called_effective():
    filed = calculate(ZONE_RATED, effective_date="2022-05-01", **{"letter.edition": "6-22"})
    assert manual_edition(filed.filing.settings) == "Edition 6-22 · Proposed effective 05/01/2022"
    assert "are proposed to apply" in words(filed, "cover_letter")


@pytest.mark.parametrize("block", get_args(Block))
def test_a_block_can_be_left_out_and_takes_no_other_with_it(block):
    text = letter(**EVERYTHING, **{"letter.leave_out": [block]})
    gone = {block, "binds"} if block == "effective_date" else {block}
    assert {name for name, own in BLOCKS.items() if own not in text} == gone


def test_a_filings_own_words_replace_the_standard_ones_and_are_only_text():
    text = letter(
        **{
            "letter.rating_software": "A <b>new</b> field & more.",
            "letter.data_quality": "false",
            "letter.multiplier_date": "2022-07-01",
            "letter.number": "SYN-2",
            "letter.notes": {"Hail": "A synthetic note."},
        }
    )
    assert "A &lt;b&gt;new&lt;/b&gt; field &amp; more." in text
    assert "Rating systems" not in text
    assert "Data quality" not in text
    assert "from July 1, 2022, the loss cost multiplier" in text
    assert "Loss cost circular SYN-2" in text
    assert "Hail A synthetic note." in text


def test_a_block_that_the_letter_lacks_is_refused():
    with pytest.raises(InputError, match="found 'contact'"):
        letter(**{"letter.leave_out": ["contact"]})


@pytest.mark.parametrize(
    ("settings", "warned"),
    [
        ({"sample": "false"}, True),
        ({"sample": "false", "status": "to be implemented"}, True),
        ({"sample": "false", "status": "draft"}, False),
        ({"sample": "false", "filer.signers": [{"name": "Synthetic Signer"}]}, False),
        ({}, False),
    ],
)
def test_a_real_filing_past_draft_is_warned_if_it_names_no_actuary(settings, warned):
    assert any("names no actuary" in warning for warning in calculate(ZONE_RATED, **settings).warnings) == warned


def test_next_years_letter_drops_what_was_true_of_one_circular(tmp_path):
    folder = filing_gen.init(tmp_path / "next", "SC/CA-2021-RZRLC-A1", roll_forward=True, filing_id="SYN-3").folder
    text = words(calculate(folder), "cover_letter")
    assert "edition 4-23" in text
    assert "2021" not in text


def test_the_manuals_example_of_a_letter_is_printed_as_it_is_written():
    example = re.search(
        r"## The cover letter.*?```yaml\n(.*?)```", (ROOT / "docs/templates.md").read_text("utf-8"), re.S
    )
    text = letter(**YAML(typ="base").load(example[1]))
    for given in ("CA-2022-14", "A. Actuary, FCAS, MAAA", "garaging zone", "CA-2021-90 (11/03/2021)", "Hail The storm"):
        assert given in text
    assert "Caution" not in text


def test_under_a_phase_in_the_effective_date_is_that_of_the_first_step():
    text = letter(effective_date="2022-05-01", **{"amendment.phase_in": "2"})
    assert "The loss costs of the first step are proposed to apply" in text
