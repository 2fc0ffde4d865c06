"""A year with no weight counts in no method, and an ultimate below the losses to date is queried."""

import pytest

from tests.support.workbook import LiveWorkbook

LEFT_OUT = {"leave_out.2016": "Synthetic.", "year_weights": ["20%", "40%", "40%"]}
SELECTED = {"value": "0%", "reason": "Synthetic."}
WAYS = [
    {"year_weights": ["0%", "50%", "50%"]},
    {"year_weights": ["50%", "50%"]},
    {"year_weights": ["20%", "40%", "40%"], "selections": {"indication.weight.2016": SELECTED}},
]


@pytest.mark.parametrize("unweighted", WAYS)
def test_cape_cod_takes_its_ratio_from_the_years_with_weight(small, unweighted):
    found = small.values({"development.method": "cape-cod", **unweighted})
    from_24 = 560 / 520 * 1.02
    from_12 = 1090 / 850 * from_24
    assert found["ultimate.cape_cod.ratio"] == pytest.approx((570 + 500) / (1100 / from_24 + 1200 / from_12))


@pytest.mark.parametrize("development", [{}, {"method": "cape-cod", "decay": "50%", "expected_at": "projected"}])
def test_no_weight_is_as_good_as_being_left_out(small, development):
    small.table(
        "allocated_loss_triangle", "Year ending,12,24,36", "2016,90000,99000,99000", "2017,9000,9900", "2018,8000"
    )
    settings = {"development": development, "parts": {"allocated": {"development": {"method": "chain-ladder"}}}}
    unweighted, left_out = small.values(settings | WAYS[0]), small.values(settings | LEFT_OUT)
    for key in ("allocated.losses.average", "indication.change"):
        assert unweighted[key] == pytest.approx(left_out[key])


def test_the_workbooks_cape_cod_ratio_follows_an_edited_weight(small, tmp_path):
    settings = {"development.method": "cape-cod", "year_weights": ["20%", "50%", "50%"]}
    workbook = LiveWorkbook(small.calculate(settings), tmp_path)
    workbook.edit("settings.year_weights.1", 0)
    assert workbook.printed("ultimate.cape_cod.ratio") == str(
        small.calculate(settings | WAYS[0]).figures["ultimate.cape_cod.ratio"]
    )


def low_ultimates(small, settings):
    return [found.message for found in small.calculate(settings).findings if found.code == "ultimate-below-reported"]


def test_an_ultimate_below_the_reported_losses_is_warned_of(small):
    settings = {"development": {"method": "expected", "expected_loss_ratio": "52%"}}
    assert low_ultimates(small, settings) == [
        "The ultimate losses of 2016, $520,000, are below the $560,000 reported so far."
    ]
    assert low_ultimates(small, settings | LEFT_OUT) == []
    chosen = {"ultimate.selected.2018": {"value": "499000", "reason": "Synthetic."}}
    assert len(low_ultimates(small, {"development.method": "cape-cod", "selections": chosen})) == 1


def test_a_pattern_that_runs_a_little_downward_is_no_cause_for_a_warning(small):
    assert low_ultimates(small, {"development.tail": "0.98"}) == []
    assert len(low_ultimates(small, {"development.tail": "0.85"})) == 1
