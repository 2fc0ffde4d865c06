"""A year is left out of one coverage, and the others keep it."""

import shutil

import pytest

import filing_gen
from tests.support.auto_program import SAMPLE
from tests.support.filings import STATES, sample
from tests.support.reading import words


def moved(before, after):
    changes = {coverage.key: coverage.filed.value for coverage in before.revision.coverages}
    indicated = {id: figure.value for id, figure in after.figures.items() if ".indication." in id}
    differ = [id for id, value in indicated.items() if id in before.figures and before.figures[id].value != value]
    return {key for key in changes if any(id.startswith(f"{key}.") for id in differ)}


@pytest.mark.parametrize("asked", ["collision:2023=Hail.", "2023 COLL=Hail.", "Collision=2023=Hail."])
def test_an_insurers_coverage_is_named_by_key_name_or_code(tmp_path, asked):
    state = shutil.copytree(SAMPLE, tmp_path / "review") / "IN"
    amended = filing_gen.amend(state, tmp_path / "A1", leave_out=[asked])
    assert moved(filing_gen.calculate(state), amended) == {"collision"}
    assert amended.filing.settings.coverages["collision"].leave_out == {2023: "Hail."}


@pytest.mark.parametrize(
    ("name", "asked", "keys", "page", "sentence"),
    [
        (
            "MT/CA-2018-BRLA1",
            "other than collision:2015",
            {"trucks.other_than_collision", "passenger.other_than_collision"},
            "memorandum.indication",
            "2015 is left out of other than collision for",
        ),
        (
            "SC/CA-2021-RZRLC",
            "collision:2018",
            {"collision"},
            "memorandum.indication",
            "2018 is left out of collision. Hail.",
        ),
        (
            "MT/CF-2020-RLA1",
            "Basic Group II:2017",
            {"group_2"},
            "memorandum.indication",
            "We leave 2017 out of Basic Group II. Hail.",
        ),
    ],
)
def test_a_bureaus_coverage_loses_the_year_in_each_class(tmp_path, name, asked, keys, page, sentence):
    amended = filing_gen.amend(STATES / name, tmp_path / "A1", leave_out=[f"{asked}=Hail."])
    assert moved(sample(name), amended) == keys
    assert sentence in words(amended, page)


@pytest.mark.parametrize(
    ("asked", "problem"), [("glass:2018", "no coverage 'glass'"), ("collision:1990", "found 1990")]
)
def test_an_unknown_coverage_or_year_is_refused(tmp_path, asked, problem):
    with pytest.raises(filing_gen.FilingError, match=problem):
        filing_gen.amend(STATES / "SC/CA-2021-RZRLC", tmp_path / "A1", leave_out=[asked])
