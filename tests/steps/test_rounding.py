"""The one scope that holds a line's conventions and a user's rounding, and that setting on the bureau lines."""

from decimal import Decimal as D

import pytest

from filing_gen import FilingError
from filing_gen.figures import FACTOR, Scope, constant
from filing_gen.steps.conventions import adapt
from filing_gen.steps.rounding import Rounding
from tests.support.filings import STATES, calculate, sample
from tests.support.reading import rounded, words
from tests.support.workbook import LiveWorkbook

ZONE = "SC/CA-2021-RZRLC"


def third(scope, key, kind=""):
    return scope.rounded(key, constant(1) / 3, "a third", FACTOR, kind=kind).value


def test_a_figure_is_spared_for_its_kind_and_not_for_its_id():
    scope = adapt(Scope(), rounding=Rounding(carry="printed", factor_places=4, unrounded=["rate_levels"]))("premium")
    assert third(scope, "level.2019") == D("0.3333")
    assert third(scope, "index", "rate_levels") == D(1) / 3


def test_the_users_rounding_reaches_the_scopes_below_and_a_lines_conventions_do_not():
    root = adapt(Scope(), rounding=Rounding(carry="printed", factor_places=2))
    scope = adapt(root("fire"), unrounded={"ratio.#"})
    assert third(scope, "ratio.2019") == D(1) / 3
    assert third(scope, "average") == D("0.33")
    assert third(scope("below"), "ratio.2019") == D("0.33")
    assert third(scope.variant("prior", "Prior"), "ratio.2019") == D("0.33")


@pytest.mark.parametrize(
    ("name", "ratio"),
    [
        (ZONE, "liability.indication.ratio.2018"),
        ("MT/CA-2018-BRLA1", "trucks.liability.indication.ratio.2015"),
        ("MT/CF-2020-RLA1", "group_1.experience.2018.ratio"),
        ("MT/GL-2020-BGL1", "mc.indication.2018.ratio"),
    ],
)
def test_a_bureau_may_carry_its_experience_ratios_in_full(name, ratio):
    found = calculate(STATES / name, **{"rounding.unrounded": ["loss_ratios"]})
    figure = found.figures[ratio]
    losses, base = figure.operands
    assert figure.value == losses.value / base.value != rounded(figure.value, 3) == sample(name).figures[ratio].value
    assert found.figures.keys() == sample(name).figures.keys()
    assert "carry the experience ratios unrounded" in words(found, "memorandum.indication")


def test_a_bureau_may_carry_its_periods_of_trend_in_full(tmp_path):
    found = calculate(STATES / ZONE, **{"rounding.unrounded": ["trend_years"], "months_in_force": "10"})
    # From July 1, 2019 to 11 months after the trend date.
    start = found.filing.settings.trend_date.day
    months = (start.year - 2019) * 12 + start.month - 7 + 11
    assert found.figures["liability.loss_period.2019"].value == D(months) / 12 != rounded(D(months) / 12, 3)
    assert LiveWorkbook(found, tmp_path).differences() == []


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("carry", "full", "found carry, but this line's method and manual fix their own places"),
        ("factor_places", "4", "found factor_places, but"),
        ("unrounded", ["link_ratios"], "expected 'loss_ratios' or 'trend_years'"),
    ],
)
def test_a_bureau_refuses_the_rounding_that_it_cannot_follow(key, value, message):
    with pytest.raises(FilingError, match=message):
        calculate(STATES / ZONE, **{f"rounding.{key}": value})
