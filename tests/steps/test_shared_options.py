"""The options of on-level, trend and the indication, on each line that takes them, against plain arithmetic."""

import shutil
from datetime import date, timedelta
from decimal import Decimal as D
from functools import cache
from math import sqrt

import pytest

import filing_gen
from filing_gen import FilingError
from filing_gen.figures import Scope, constant
from filing_gen.steps.on_level import Earning, factors_by_level, on_level, read_changes, read_levels
from tests.support.filings import STATES, calculate, copy_states, read_rows, sample, write_rows
from tests.support.reading import rounded, words
from tests.support.workbook import LiveWorkbook

ZONE, AUTO, PROPERTY, LIABILITY = "SC/CA-2021-RZRLC", "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "MT/GL-2020-BGL1"
COMPANY = "XX/AUTO-2017"
IN_FULL = {"rounding.carry": "full"}
REASON = "A synthetic reason"


def values(calculation, prefix=""):
    return {id.removeprefix(prefix): f.value for id, f in calculation.figures.items() if id.startswith(prefix)}


def memoranda(calculation):
    return " ".join(words(calculation, key) for key in calculation.outline.pages if "memorandum" in key)


@pytest.fixture
def company(tmp_path):
    """The company sample, with the given text for its credibility."""

    def build(credibility, **overrides):
        folder = shutil.copytree(STATES / COMPANY, tmp_path / "company", dirs_exist_ok=True)
        text = (folder / "filing.yaml").read_text().partition("credibility:")[0]
        (folder / "filing.yaml").write_text(f"{text}credibility: {credibility}\n")
        return calculate(folder, **IN_FULL, **overrides)

    return build


def factor_by_days(year, months, *, policy_years=False):
    """The company sample's on-level factor, from a policy that is written on every day."""
    rows = read_rows(STATES / COMPANY / "rate_history.csv")
    changes = {date.fromisoformat(row["Effective date"]): float(row["Change"].rstrip("%")) / 100 for row in rows}

    def level(day):
        index = 1
        for effective, change in changes.items():
            index *= 1 + change if day >= effective else 1
        return index

    start, end, term = date(year, 1, 1), date(year + 1, 1, 1), timedelta(round(months * 365.25 / 12))
    days = [start - term + timedelta(n) for n in range((end - start + term).days)]
    weights = {day: day >= start if policy_years else (min(day + term, end) - max(day, start)).days for day in days}
    return level(date.max) * sum(weights.values()) / sum(weight * level(day) for day, weight in weights.items())


@pytest.mark.parametrize("policy_years", [False, True])
@pytest.mark.parametrize("months", [6, 12, 24])
def test_a_parallelogram_gives_the_same_by_level_and_by_change(months, policy_years):
    table = filing_gen.load(STATES / COMPANY).table("rate_history")
    years = [date(year, 12, 31) for year in range(2011, 2016)]
    earning = Earning(months, policy_years=policy_years)
    by_level = factors_by_level(Scope(), read_changes(table), years, earning).factors
    amounts, levels = dict.fromkeys(years, constant(1000)), read_levels(Scope(), table)
    by_change = on_level(Scope(), amounts, levels=levels, policy_term=months, policy_years=policy_years).factors
    for year in years:
        expected = factor_by_days(year.year, months, policy_years=policy_years)
        assert float(by_change[year].value) == pytest.approx(expected, abs=0.001)
        assert float(by_level[year].value) == pytest.approx(expected, abs=0.002)  # Its steps are rounded.


def test_a_company_takes_another_term_for_its_on_level_factors(tmp_path):
    found = calculate(STATES / COMPANY, **IN_FULL, on_level_term="12")
    for year in range(2011, 2016):
        factor = float(found.figures[f"premium.on_level.{year}"].value)
        assert factor == pytest.approx(factor_by_days(year, 12), abs=0.0005)
    assert found.figures["loss_trend.end"].value == sample(COMPANY).figures["loss_trend.end"].value
    assert "takes policies of 12 months to have been written evenly" in memoranda(found)
    book = LiveWorkbook(found, tmp_path)
    book.edit("settings.on_level_term", 3)
    assert book.differences(calculate(STATES / COMPANY, **IN_FULL, on_level_term="3")) == []


def test_a_history_of_loss_costs_refuses_a_change_to_the_policies_in_force(tmp_path):
    folder = copy_states(tmp_path) / PROPERTY
    rows = read_rows(folder / "loss_cost_history.csv")
    write_rows(folder / "loss_cost_history.csv", [{**row, "Applies to": "all"} for row in rows])
    with pytest.raises(FilingError, match=r"Applies to.*found 'all', expected new"):
        calculate(folder)


@pytest.mark.parametrize(("name", "key", "latest"), [(ZONE, "liability", 2019), (AUTO, "trucks.liability", 2016)])
def test_an_auto_line_takes_year_weights(name, key, latest):
    found = calculate(STATES / name, year_weights=["25%", "75%"])
    now = values(found, f"{key}.")
    parts = [rounded(now[f"indication.ratio.{y}"] * w, 3) for y, w in ((latest - 1, D("0.25")), (latest, D("0.75")))]
    assert now["indication.average"] == sum(parts)
    claims = now[f"claims.{latest - 1}"] + now[f"claims.{latest}"]
    assert now["indication.claims"] == claims
    assert now["indication.credibility"] == D(int(20 * sqrt(claims / 11500))) / 20
    assert "Years used: 2, with weights that we select." in words(found, f"{key}.indication")
    text = words(found, "memorandum.credibility")
    assert "the latest two years, and the weights, from the earliest year to the latest, are 25% and 75%" in text
    assert "threshold" not in text


def test_the_workbook_follows_an_auto_lines_year_weights(tmp_path):
    book = LiveWorkbook(calculate(STATES / ZONE, year_weights=["20%", "30%", "50%"]), tmp_path)
    book.edit("settings.year_weights.1", 0)
    assert book.differences(calculate(STATES / ZONE, year_weights=["0%", "30%", "50%"])) == []


@pytest.mark.parametrize(
    ("rule", "by_formula"), [("standard: 1600", 0.25), ("constant: 400", 0.2), ("standard: 144", 10 / 12)]
)
def test_a_company_takes_a_minimum_credibility(company, tmp_path, rule, by_formula):
    given = f"{{{rule}, claims: 100, change: 3%, minimum: 40%}}"
    found = company(given)
    now, z = {id: float(value) for id, value in values(found).items()}, max(by_formula, 0.4)
    assert now["credibility.formula"] == pytest.approx(by_formula)
    assert now["indication.change"] == pytest.approx(z * now["indication.own_change"] + (1 - z) * 0.03)
    assert "Minimum credibility 40" in words(found, "credibility")
    assert f"at least 40.0%, which makes a credibility of {z:.1%}" in memoranda(found)
    book = LiveWorkbook(found, tmp_path)
    book.edit("settings.credibility.minimum", 0.9)
    assert book.differences(company(given.replace("40%", "90%"))) == []


def test_a_company_takes_a_severity_factor(company, tmp_path):
    given = "{probability: 90%, tolerance: 5%, severity_factor: 2.5, claims: 1000, change: 3%}"
    found = company(given)
    assert found.figures["credibility.standard"].value == 2705  # 1,082 × 2.5
    assert float(found.figures["credibility.weight"].value) == pytest.approx(sqrt(1000 / 2705))
    assert "Full credibility takes 2,705: the 1,082 at which the count is within 5.0%" in memoranda(found)
    assert "Claims standard for frequency 1,082" in words(found, "credibility")
    book = LiveWorkbook(found, tmp_path)
    book.edit("settings.credibility.severity_factor", 4)
    assert book.differences(company(given.replace("2.5", "4"))) == []


@cache
def liability():
    """One calculation, since it is slow: a minimum for both sublines, and selections for one."""
    return calculate(STATES / LIABILITY, minimum_credibility="60%", **selections("olt", "expected_ratio"))


def selections(key, expected):
    chosen = {"credibility": "0.40", expected: "1.100"}
    return {"selections": {f"{key}.indication.{name}": {"value": v, "reason": REASON} for name, v in chosen.items()}}


def test_general_liability_takes_a_minimum_credibility():
    found = liability()
    now = values(found, "mc.indication.")
    assert now["formula"] == sample(LIABILITY).figures["mc.indication.credibility"].value < D("0.6")
    blend = D("0.6") * now["weighted_ratio"] + D("0.4") * now["expected_ratio"]
    assert now["change"] == rounded(blend, 3) - 1
    assert "Minimum credibility 60" in words(found, "mc.indication")
    assert "is given at least 60" in words(found, "memorandum.indication")


@pytest.mark.parametrize(
    ("name", "key", "expected", "average", "blend"),
    [
        (ZONE, "liability", "expected", "average", "credibility_weighted"),
        (AUTO, "trucks.liability", "expected", "average", "credibility_weighted"),
        (PROPERTY, "group_1", "expected_ratio", "weighted_ratio", "credibility_weighted"),
        (LIABILITY, "olt", "expected_ratio", "weighted_ratio", "credibility_weighted_ratio"),
    ],
)
def test_a_bureau_gives_a_credibility_or_a_complement_as_a_selection(name, key, expected, average, blend):
    found = liability() if name == LIABILITY else calculate(STATES / name, **selections(key, expected))
    now = values(found, f"{key}.indication.")
    assert now[blend] == rounded(D("0.4") * now[average] + D("0.6") * D("1.1"), 3)
    assert "1.100" in words(found, f"{key}.indication")
    assert REASON in words(found, "record")


@pytest.mark.parametrize(
    ("name", "overrides", "message"),
    [
        (ZONE, {"year_weights": ["10%"] * 10}, "10 year weights for 5 years"),
        (ZONE, {"year_weights": ["100%"], "credibility.weights.middle": ["100%"]}, "both year_weights and credib"),
        (ZONE, {"on_level_term": "6"}, "on_level_term: there is no such setting"),
        (ZONE, {"credibility.value": "50%"}, "there is no such setting"),
        (PROPERTY, {"years": "policy"}, "years: there is no such setting"),
        ("XX/WC-2017", {"credibility.minimum": "25%"}, "no formula for it to be the minimum of"),
        ("XX/WC-2017", {"credibility.severity_factor": "2"}, "severity_factor needs them"),
        (COMPANY, {"credibility.severity_factor": "2"}, "found both standard and severity_factor"),
    ],
)
def test_an_option_that_makes_no_sense_is_refused(name, overrides, message):
    with pytest.raises(FilingError, match=message):
        calculate(STATES / name, **overrides)
