"""Keys and values that are written another way, and must not be rated as something else."""

import pytest

from filing_gen.inputs import InputError
from tests.support.manuals import manual_of, premium


def manual(folder, rows, step="times: t"):
    return manual_of(folder, f"steps:\n- {{name: Base, start: 100}}\n- {{name: Factor, {step}}}", t=rows)


@pytest.mark.parametrize(
    ("key", "inside", "outside"),
    [
        ("100/300", "$100 / $300", "100/500"),
        ("$250/$500", "250/500", "25/50"),
        ("02134", "02134-1234", "02135-1234"),
        ("Prior to 2025", "2024", "2025"),
        ("2023-prior", "2023", "2024"),
        ("2014 and older", "2000", "2015"),
        ("2015-23", "2023", "2024"),
        ("1995-04", "2004", "2005"),
        ("2024-2015", "2020", "2014"),
    ],
)
def test_a_key_matches_what_it_plainly_means(tmp_path, key, inside, outside):
    own = manual(tmp_path, f"K,Factor|{key},2|All other,9")
    assert (premium(own, K=inside), premium(own, K=outside)) == (200, 900)


def test_a_condition_matches_split_limits_likewise(tmp_path):
    assert premium(manual(tmp_path, "Factor|2", """times: t, when: '[K] = "100/300"'"""), K="$100 / $300") == 200


def test_all_other_does_not_take_a_fraction_between_bands_that_meet(tmp_path):
    own = manual(tmp_path, "K,Factor|16-24,2|25-64,1|All other,3")
    assert premium(own, K="70.5") == 300
    with pytest.raises(InputError, match="not between two"):
        premium(own, K="24.5")


def test_percentage_points_are_not_taken_for_a_share(tmp_path):
    with pytest.raises(InputError, match="heading says percent"):
        manual(tmp_path, "K,Credit (%)|A,10", "times: 1 - t")
    assert premium(manual(tmp_path, "K,Credit (%)|A,10", "times: 1 - t / 100"), K="A") == 90
    assert premium(manual(tmp_path, "K,Credit (%)|A,10%", "times: 1 - t"), K="A") == 90


def test_a_credit_that_is_used_as_a_factor_is_warned_of(tmp_path):
    assert "times: 1 - t" in str(manual(tmp_path, "K,Credit|A,10%|B,5%").warnings[0])


def test_a_title_keeps_a_coverages_initials(tmp_path):
    own = manual_of(tmp_path, "steps: [{name: Base, start: bi_limits}]", bi_limits="Factor|1")
    assert own.tables["bi_limits"].title == "BI limits"
