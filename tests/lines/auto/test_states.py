"""Commercial auto in other shapes: more territories, other coverages, no-fault, and amendments.

All of the states and their data are synthetic.
"""

import io
import shutil
import statistics
from decimal import Decimal
from html import unescape

import pdfplumber
import pytest

from filing_gen.render.manual import clean_manual
from filing_gen.render.pdf import write_pdf
from filing_gen.render.prose.environment import Templates
from filing_gen.tools.init import init
from tests.support.auto_state import SAMPLE, SHARED, synthetic_state
from tests.support.filings import STATES, calculate, copy_states, read_rows, write_rows
from tests.support.reading import all_words, printed, rounded, words
from tests.support.workbook import LiveWorkbook

D = Decimal
TERRITORIES = ("101", "105", "106", "107")
NO_DEALERS = {"coverages.dealers": "", "selections.dealers.liability.filed_change": ""}


def amend(folder, request):
    amendment = folder.with_name(f"{folder.name}-A1")
    amendment.mkdir()
    (amendment / "filing.yaml").write_text(f"format: 1\namends: ../{folder.name}\namendment: {request}\n", "utf-8")
    return calculate(amendment)


def achieved(calculation):
    """The statewide change that the manual's base loss costs give."""
    figures, extended, weights = calculation.figures, 0, 0
    for coverage in calculation.revision.coverages:
        starts = [
            key.removesuffix("weight")
            for key in figures
            if key.startswith(f"{coverage.key}.territory_") and key.endswith(".weight")
        ]
        item = coverage.key.replace("other_than_collision", "comprehensive")
        moves = [
            figures[f"manual.{territory}.{item}"].value / figures[f"current.{territory}.{item}"].value
            for territory in (start.split(".")[-2] for start in starts)
        ]
        by = [figures[f"{start}weight"].value for start in starts]
        extended += coverage.weight.value * sum(m * w for m, w in zip(moves, by, strict=True)) / sum(by)
        weights += coverage.weight.value
    return extended / weights - 1


def test_forty_territories_are_rated_and_laid_out(tmp_path):
    folder = synthetic_state(tmp_path / "states")
    state = calculate(folder)
    rows = read_rows(folder / "trucks_liability_territories.csv")
    years, underlying, experience, claims = ([D(row[column]) for row in rows] for column in list(rows[0])[1:5])

    def average(values, weights):
        return sum(value * weight for value, weight in zip(values, weights, strict=True)) / sum(weights)

    overall = rounded(D(int(average(experience, years) * 100)) / int(average(underlying, years) * 100), 3)
    credibilities = [int((count / 11500).sqrt() * 20) / D(20) for count in claims]
    formulas = [
        rounded(z * rounded(ran / due, 3) + (1 - z) * overall, 3)
        for z, ran, due in zip(credibilities, experience, underlying, strict=True)
    ]
    mean = rounded(average(formulas, [a * b for a, b in zip(years, underlying, strict=True)]), 3)
    for row, formula in zip(read_rows(folder / "current_loss_costs.csv"), formulas, strict=True):
        base = rounded(D(row["Trucks liability"]) * rounded(formula / mean, 3) * D("1.049"))
        assert state.figures[f"manual.territory_{row['Territory']}.other_buses.liability"].value == rounded(
            base * D("3.8")
        )
    assert "Montana" not in all_words(state)
    assert LiveWorkbook(state, tmp_path).differences() == []
    with pdfplumber.open(io.BytesIO(write_pdf(clean_manual(state.outline), Templates()))) as manual:
        last = [page.extract_text() for page in manual.pages[-2:]]
    assert "Territory 040" in last[0]
    assert printed(state, "manual.territory_040.taxis.liability")[0] in last[0]


def test_a_state_with_no_dealers_never_mentions_them(tmp_path):
    folder = copy_states(tmp_path) / SAMPLE
    settings = folder / "filing.yaml"
    settings.write_text(settings.read_text("utf-8").partition("\nremarks:")[0], "utf-8")
    state = calculate(folder, **NO_DEALERS)
    weights = [coverage.weight.value for coverage in state.revision.coverages]
    changes = [D(change) / 1000 for change in (49, 96, -38, 66, 145, 30)]
    expected = sum(weight * change for weight, change in zip(weights, changes, strict=True)) / sum(weights)
    assert state.figures["statewide.change"].value == rounded(expected, 3)
    assert "dealer" not in all_words(state).lower()


@pytest.mark.parametrize(
    ("coverages", "change", "absent"),
    [
        ("{trucks: [liability]}", "+4.9%", "Comprehensive"),
        ("{passenger: [collision]}", "+3.0%", "Taxis"),
        ("{trucks: [collision, other_than_collision]}", "+1.5%", "Medical payments"),
    ],
)
def test_fewer_coverages(coverages, change, absent, tmp_path):
    folder = copy_states(tmp_path) / SAMPLE
    settings = folder / "filing.yaml"
    before, _, rest = settings.read_text("utf-8").partition("coverages:\n")
    settings.write_text(f"{before}coverages: {coverages}\n\n{rest.partition(chr(10) * 2)[2]}", "utf-8")
    state = calculate(folder, **{"selections.dealers.liability.filed_change": ""})
    assert printed(state, "statewide.change") == [change]
    assert absent not in all_words(state)
    assert LiveWorkbook(state, tmp_path).differences() == []


def test_the_statewide_exhibit_speaks_only_of_the_coverages_reviewed():
    liability = calculate(
        STATES / SAMPLE, coverages={"trucks": ["liability"], "passenger": ["liability"], "dealers": ["liability"]}
    )
    assert "physical damage" not in words(liability, "statewide").lower()
    assert "Physical damage is trended" in words(calculate(STATES / SAMPLE), "statewide")


def test_a_no_fault_state_has_its_own_triangles_constants_and_pip_column(tmp_path):
    states = copy_states(tmp_path)
    folder = states / SAMPLE
    for vehicles in ("trucks", "passenger", "dealers"):
        shutil.copy(states / SHARED / "dealers_bi_tort_triangle.csv", folder / f"{vehicles}_bi_no_fault_triangle.csv")
    write_rows(folder / "pip_relativities.csv", [{"Class": "Taxis", "Relativity": "0.125"}])
    write_rows(folder / "pip_loss_costs.csv", [{"Territory": code, "Passenger": f"7{code}"} for code in TERRITORIES])
    state = calculate(folder, liability_law="no_fault")
    credibility = rounded(D(6334253) / (6334253 + 900000), 2)
    weighted = rounded(credibility * D("1.217") + (1 - credibility) * D("1.330"), 3)
    assert state.figures["trucks.bodily_injury.development.weighted.15"].value == weighted
    pip = rounded(state.figures["manual.territory_105.taxis.liability"].value * D("0.125"))
    table = next(state.outline.pages["manual.territory_105"].tables())
    assert [str(row.cells[-1]) for row in table.rows[:3]] == ["N/A", "7,105", str(pip)]
    assert "Personal injury protection is 0.125 of liability" in words(state, "base.minor.liability")
    assert "no-fault group" in words(state, "memorandum.development")
    assert LiveWorkbook(state, tmp_path).differences() == []


def test_liability_by_territory_and_year_takes_over_from_the_supplied_averages(tmp_path):
    folder = copy_states(tmp_path) / SAMPLE
    rows = [
        {
            "Territory": code,
            "Year ending": f"{year}-12-31",
            "Earned car years": 1000 * number + year,
            "Aggregate loss cost": 440000,
            "Bodily injury": 100000 * number,
            "Property damage": 50000 + year,
            "Claims": 40 * number,
        }
        for number, code in enumerate(TERRITORIES, 1)
        for year in range(2012, 2017)
    ]
    write_rows(folder / "passenger_liability_detail.csv", rows)
    state = calculate(folder)
    injury, damage = (["1.003", "1.020", "1.062", "1.141", "1.442"], ["1.001", "1.001", "1.004", "1.012", "1.034"])
    losses = sum(
        rounded(
            200000 * D(injury[n]) * D("1.085") * rounded(D("1.027") ** (7 - n), 3)
            + (52012 + n) * D(damage[n]) * D("1.11") * rounded(D("1.056") ** (7 - n), 3)
        )
        for n in range(5)
    )
    experience = state.figures["passenger.liability.territory_105.experience"]
    assert (experience.value, experience.origin) == (rounded(losses / (5 * 4014), 2), "computed")
    assert printed(state, "passenger.liability.territory_105.underlying") == [str(rounded(D(440000) / 4016, 2))]
    assert "Experience by year" in words(state, "passenger.territories.liability")
    assert LiveWorkbook(state, tmp_path).differences() == []


def test_the_wind_provision_is_shared_by_capped_ratios(tmp_path):
    folder = copy_states(tmp_path) / SAMPLE

    def row(code, year):
        wind = {"101": 900000 if year == 2005 else 10000, "105": 40000, "106": 20000, "107": 0}[code]
        return {
            "Territory": code,
            "Year ending": f"{year}-12-31",
            "Earned car years": 9000,
            "Aggregate loss cost": 913000,
            "Paid losses": 100000 + wind,
            "Wind and water losses": wind,
            "Claims": 200,
            "Wind and water claims": wind // 2000 if year > 2011 else "",
        }

    write_rows(folder / "trucks_otc_detail.csv", [row(c, year) for c in TERRITORIES for year in range(2005, 2017)])
    state = calculate(folder)
    figures, start = state.figures, "trucks.other_than_collision"
    cap = 10 * statistics.median(figures[f"{start}.wind.ratio.{year}"].value for year in range(1987, 2017))
    ratio = rounded((cap + 11 * D("0.1")) / 12, 3)
    provision = rounded(ratio / (ratio + D("0.4") + D("0.2")) * (2805065 - 2074188))
    assert figures[f"{start}.territory_101.wind.2016.adjusted"].value == 100000 + provision
    assert figures[f"{start}.territory_101.wind.2016.claims"].value == 195 + rounded(provision / 2000)
    assert printed(state, f"{start}.territory_107.wind.2016.provision", f"{start}.territory_107.claims") == [
        "0",
        "1,000",
    ]
    assert "does this for trucks" in words(state, "memorandum.wind")
    assert LiveWorkbook(state, tmp_path).differences() == []


@pytest.mark.parametrize("spread", ["proportional", "geometric", "ceiling"])
@pytest.mark.parametrize("cap", ["0.005", "0.02"])
def test_an_overall_cap_holds_on_the_rounded_loss_costs(cap, spread, tmp_path):
    amended = amend(copy_states(tmp_path) / SAMPLE, f"{{cap: {D(cap):.1%}, spread: {spread}}}")
    assert D(cap) - D("0.004") < achieved(amended) <= D(cap)
    assert amended.figures["statewide.change"].value <= D(cap)
    # Decreases are applied as filed. An amendment states what whole-dollar loss costs achieve.
    assert printed(amended, "trucks.collision.amended_change", "dealers.liability.amended_change") == [
        "−3.8%",
        "−20.0%",
    ]
    assert printed(amended, "trucks.collision.change", "trucks.collision.achieved_change") == ["−4.0%", "−4.0%"]
    assert printed(amended, "dealers.liability.change") == ["−20.0%"]
    assert printed(amended, "filed.statewide.change") == ["+3.5%"]


def test_a_coverage_limit_restates_the_statewide_change(tmp_path):
    amended = amend(copy_states(tmp_path) / SAMPLE, "{limits: {coverage: {cap: 8%, floor: -10%}}}")
    changes = [amended.figures[f"{coverage.key}.change"].value for coverage in amended.revision.coverages]
    assert all(D("-0.1") <= change <= D("0.08") for change in changes)
    untouched = [str(amended.revision.changes[key]) for key in ("trucks.liability", "trucks.collision")]
    assert untouched == ["+4.9%", "−3.8%"]
    changes = [amended.figures[f"{coverage.key}.achieved_change"].value for coverage in amended.revision.coverages]
    weights = [coverage.weight.value for coverage in amended.revision.coverages]
    expected = sum(weight * change for weight, change in zip(weights, changes, strict=True)) / sum(weights)
    assert amended.figures["statewide.change"].value == rounded(expected, 3)
    assert "Amended change" in words(amended, "dealers.liability.indication")


@pytest.mark.parametrize("cap", ["", "cap: 2%, "])
def test_a_territory_limit_holds_for_every_loss_cost_in_the_manual(cap, tmp_path):
    amended = amend(
        synthetic_state(tmp_path / "states", territories=12), f"{{{cap}limits: {{territory: {{cap: 7%, floor: -9%}}}}}}"
    )
    figures = amended.figures
    moves = [
        f.value / figures[key.replace("manual", "current", 1)].value - 1
        for key, f in figures.items()
        if key.startswith("manual.territory")
    ]
    assert len(moves) == 12 * 48
    assert D("-0.09") <= min(moves) < D("-0.085")
    assert D("0.065") < max(moves) <= D("0.07")
    assert abs(achieved(amended) - figures["statewide.change"].value) < D("0.002")
    assert not cap or achieved(amended) <= D("0.02")
    assert "holds each coverage's change in each territory between −9.0% and 7.0%." in unescape(all_words(amended))
    assert LiveWorkbook(amended, tmp_path).differences() == []


def test_only_an_amendment_speaks_of_one():
    assert "mended" not in all_words(calculate(STATES / SAMPLE))


def test_next_year_starts_from_this_years_loss_costs_and_trends(tmp_path):
    init(tmp_path / "next", STATES / SAMPLE, roll_forward=True)
    old, new = calculate(STATES / SAMPLE).figures, calculate(tmp_path / "next")
    revised = {key.replace("manual", "current", 1): f.value for key, f in old.items() if key.startswith("manual.terr")}
    assert {key: new.figures[key].value for key in revised} == revised
    for coverage in new.revision.coverages:
        assert new.figures[f"prior.{coverage.key}.effect"].value == 0
    assert printed(new, "prior.trucks.bodily_injury.to_ultimate.15", "hired_autos.current_average") == [
        "1.435",
        "124.83",
    ]
