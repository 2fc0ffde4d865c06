"""A name that the user typed keeps its acronyms, and a key is never printed in its place."""

import re

import pytest

import filing_gen
from tests.support.reading import all_words

COVERAGES = {"first_cover": {"name": "UMQ Injury"}, "second_cover": {"name": "PIPQ"}}
MANGLED = r".{0,40}\b(?:[Uu]mq|uMQ|[Pp]ipq|pIPQ|[Zz]q|[Ff]irst.cover|[Ss]econd.cover)\b.{0,40}"


@pytest.fixture
def two(small):
    for key in ("first_cover", "second_cover"):
        for table in ("experience", "loss_triangle"):
            (small.path / f"{key}_{table}.csv").write_text((small.path / f"{table}.csv").read_text())
        small.table(f"{key}_relativities", "Variable,Level,Exposure,Current", "ZQ Tier,A,100,1.0", "ZQ Tier,B,100,1.2")
    for table in ("experience", "loss_triangle"):
        (small.path / f"{table}.csv").unlink()
    with (small.path / "filing.yaml").open("a") as settings:
        settings.write(f"coverages: {COVERAGES}\n")
    return small


def test_acronyms_keep_their_case_on_every_page(two):
    found = two.calculate()
    labels = [figure.label for figure in found.figures.values() if not figure.id.startswith("settings.")]
    text = " ".join([all_words(found), *labels])
    assert "those of UMQ injury" in text
    assert "relativities for ZQ tier" in text
    assert re.findall(MANGLED, text) == []


def test_an_amendments_letter_names_each_coverage_as_it_was_typed(two, tmp_path):
    (tmp_path / "amended").mkdir()
    (tmp_path / "amended/filing.yaml").write_text(
        "format: 1\namends: ../small\ndate: 2019-08-01\namendment: {cap: 5%}\n"
        "coverages: {first_cover: {trend: {loss: 3%}}, second_cover: {expense: {profit: 4%}}}\n"
        "selections: {second_cover.loss_trend.factor.2018: {value: 1.1, reason: Synthetic.}}\n"
    )
    text = all_words(filing_gen.calculate(tmp_path / "amended"))
    assert "(UMQ Injury) is revised" in text
    assert re.findall(MANGLED, text) == []


def test_an_exhibit_of_other_assumptions_names_the_coverage(two):
    own = {"coverages.first_cover.trend.loss": "4%"}
    found = two.calculate(own | {"what_if": {"vary": {key: ["3%"] for key in own}, "rank": True}})
    assert re.findall(MANGLED, all_words(found)) == []
