"""The states pooled, as the complement of credibility and for development and trend. All the data is synthetic."""

import json
import math
import statistics

import openpyxl
import pytest

import filing_gen
from filing_gen.lines.company.countrywide import state_data
from filing_gen.tools.from_workbook import amend_from_workbook
from tests.support.filings import calculate
from tests.support.printed_formulas import work_formulas
from tests.support.reading import all_words, words
from tests.support.three_states import (
    STATES,
    YEARS,
    claims,
    incurred,
    premium,
    tables,
    trend_point,
    write_review,
    write_state,
    write_tables,
)
from tests.support.workbook import LiveWorkbook

OTHERS = ("KY", "IN")


def link(states, age):
    years = [year for year in YEARS if year + age < 2024]
    earlier, later = (sum(incurred(s, y, at) for s in states for y in years) for at in (age, age + 1))
    return later / earlier


def current(state, years=YEARS):
    return sum(premium(state, year) for year in years) * (1 + STATES[state][3])


def loss_ratio(states, trend=0.05, years=YEARS):
    """Worked apart from the product. The new rates' average accident is on January 1, 2026."""
    losses = 0
    for year in years:
        to_date = sum(incurred(state, year, 2024 - year) for state in states)
        factor = math.prod(link(states, age) for age in range(2024 - year, 5))
        losses += to_date * factor * (1 + trend) ** (2025.5 - year)
    return losses / sum(current(state, years) for state in states)


def change(states, **assumed):
    return loss_ratio(states, **assumed) / 0.70 - 1


def fit(states, top, bottom):
    points = [[sum(each) for each in zip(*(trend_point(s, y) for s in states), strict=True)] for y in YEARS]
    return math.exp(statistics.linear_regression(YEARS, [math.log(p[top] / p[bottom]) for p in points]).slope) - 1


def value(calculation, id):
    return pytest.approx(float(calculation.figures[id].value), abs=1e-7)


def codes(calculation):
    return [finding.code for finding in calculation.findings]


@pytest.fixture
def review(tmp_path):
    return write_review(tmp_path / "review")


def test_the_complement_is_the_pooled_indication(review):
    for state in STATES:
        found = calculate(review / state)
        weight = min(1, math.sqrt(sum(claims(state, year) for year in YEARS) / 1082))
        assert value(found, "countrywide.change") == change(STATES)
        assert value(found, "indication.change") == weight * change([state]) + (1 - weight) * change(STATES)
        assert not found.warnings
    assert "three states, Indiana among them" in words(found, "memorandum")


def test_a_state_needs_no_folder_to_be_pooled(tmp_path):
    review = write_review(tmp_path / "review", filed=["OH"])
    assert value(calculate(review / "OH"), "countrywide.change") == change(STATES)


def test_a_states_own_table_counts_at_once(review):
    calculate(review / "OH")
    write_tables(review / "KY", {"rate_history": ["Effective date,Change", "2024-01-01,20%"]})
    more = current("KY") * (1.20 / 0.96 - 1) / sum(map(current, STATES))
    assert value(calculate(review / "OH"), "countrywide.change") == (1 + change(STATES)) / (1 + more) - 1


def test_a_build_is_not_taken_from_the_cache_once_another_state_changes(review, tmp_path):
    def built():
        done = filing_gen.build(review / "OH", tmp_path / "out", formats=["json"], cache=tmp_path / "cache")
        return done.files[0].read_text()

    before = built()
    write_tables(review / "KY", {"rate_history": ["Effective date,Change", "2024-01-01,20%"]})
    assert built() != before


def test_the_state_can_be_left_out(review):
    found = calculate(review / "OH", **{"countrywide.exclude_state": "true"})
    assert value(found, "countrywide.change") == change(OTHERS)
    assert "two other states, without Ohio" in words(found, "memorandum")


def test_a_pool_of_two_is_warned_of_and_one_other_state_is_never_printed(tmp_path):
    review = write_review(tmp_path / "review", states=["OH", "KY"])
    assert codes(calculate(review / "OH")) == ["small-pool"]
    with pytest.raises(filing_gen.FilingError, match="only one other state"):
        calculate(review / "OH", **{"countrywide.exclude_state": "true"})


def test_a_year_that_one_other_state_has_alone_is_dropped(review):
    given = tables()
    given["loss_triangle"].append("KY,2018-12-31,111111,122222,123333,124444,124555")
    given["loss_triangle"] = [line + ("," if at else ",72") for at, line in enumerate(given["loss_triangle"])]
    given["loss_triangle"][-1] += "124666"
    write_tables(review / "shared", given)
    assert value(calculate(review / "OH"), "countrywide.change") == change(STATES)


def test_no_other_states_number_is_in_the_filing(review):
    found = calculate(review / "OH", **{"countrywide.development": "alone", "trend.fit": 5, "trend.loss": None})
    theirs = {incurred(s, y, 2024 - y) for s in OTHERS for y in YEARS} | {premium(s, y) for s in OTHERS for y in YEARS}
    assert theirs.isdisjoint(figure.value for figure in found.figures.values())
    assert "Kentucky" not in all_words(found) + json.dumps(found.describe())


def test_a_states_own_selections_stay_its_own(review):
    own = {"trend": {"loss": "9%"}, "leave_out": {"2021": "Hail."}, "development": {"links": {"12": "1.7"}}}
    found = calculate(write_state(review, "OH", **own))
    assert value(found, "countrywide.change") == change(STATES)
    assert value(calculate(review / "KY"), "countrywide.change") == change(STATES)
    assert value(calculate(review / "OH", **{"trend.loss": "7%"}), "countrywide.change") == change(STATES)
    assert "does not take the selections" in words(found, "memorandum")
    assert "leaves out no year" in words(found, "memorandum")


def test_a_selection_with_no_shared_value_is_warned_of(tmp_path):
    review = write_review(tmp_path / "review", trend=None)
    write_tables(review / "shared", {"states": ["State,trend.loss", "OH,4%", "KY,5%", "IN,6%"]})
    found = calculate(review / "OH")
    assert value(found, "countrywide.change") == change(STATES, trend=0.04)
    assert codes(found) == ["no-countrywide-value"]


def test_provisions_that_differ_are_averaged_by_premium(review):
    rows = ["State,expense.variable,catastrophes.modeled_loss_ratio", "OH,30%,", "KY,,12%"]
    write_tables(review / "shared", {"states": rows})
    shares = {state: current(state, [2023]) / sum(current(each, [2023]) for each in STATES) for state in STATES}
    expected = (loss_ratio(STATES) + round(0.12 * shares["KY"], 4)) / (0.70 - round(0.05 * shares["OH"], 4)) - 1
    for state in STATES:
        assert value(calculate(review / state), "countrywide.change") == expected


def test_an_amendment_moves_its_own_filing_alone(review):
    filing_gen.amend(review / "OH", review / "OH-A1", overrides={"trend.loss": "3%"}, leave_out=[2020], reason="Asked.")
    years = [year for year in YEARS if year != 2020]
    assert value(calculate(review / "OH-A1"), "countrywide.change") == change(STATES, trend=0.03, years=years)
    write_tables(review / "OH-A1", {"rate_history": ["Effective date,Change", "2024-01-01,30%"]})
    more = current("OH", years) * (1.30 / 1.10 - 1) / sum(current(state, years) for state in STATES)
    expected = (1 + change(STATES, trend=0.03, years=years)) / (1 + more) - 1
    assert value(calculate(review / "OH-A1"), "countrywide.change") == expected
    assert value(calculate(review / "KY"), "countrywide.change") == change(STATES)


def test_an_amendment_lists_a_correction_to_other_states_rows(review):
    corrected = tables()["rate_history"]
    (review / "later").mkdir()
    write_tables(review / "later", {"rate_history": [line.replace("-4%", "15%") for line in corrected]})
    (review / "OH-A1").mkdir()
    (review / "OH-A1" / "filing.yaml").write_text("format: 1\namends: ../OH\nshared_data: [../later]\n")
    found = calculate(review / "OH-A1")
    assert float(found.figures["countrywide.change"].value) < change(STATES) - 0.03
    assert "countrywide data" in all_words(found).lower()


@pytest.mark.parametrize("fault", ["format: 1\nline: company\nstate: KY\nshared_data: [../shared]\nx: 1\n", "a: [\n"])
def test_a_state_with_faulty_settings_does_not_stop_the_others(review, fault):
    (review / "KY" / "filing.yaml").write_text(fault)
    found = calculate(review / "OH")
    assert value(found, "countrywide.change") == change(STATES)
    assert codes(found) == ["state-pooled-without-settings"]


def test_another_states_unreadable_number_is_refused(review):
    write_tables(review / "KY", {"rate_history": ["Effective date,Change", "2024-01-01,much"]})
    with pytest.raises(filing_gen.FilingError, match=r"KY/rate_history.csv, line 2.*for the countrywide experience"):
        calculate(review / "OH")


def test_each_state_is_read_once_for_a_batch(review, monkeypatch):
    read, project = [], state_data.project_premium

    def counted(scope, tables, *rest):
        read.append(tables.filing.settings.state)
        return project(scope, tables, *rest)

    monkeypatch.setattr(state_data, "project_premium", counted)
    for state in STATES:
        calculate(review / state)
    # Once as filed, and once more for its own filing.
    assert sorted(read) == sorted([*STATES, *STATES])


@pytest.mark.parametrize(
    ("settings", "weight"),
    [
        ({"development": "alone"}, 0),
        ({"development": "weighted", "development_credibility": "30%"}, 0.3),
        ({"development": "weighted", "development_constant": 2_000_000}, None),
    ],
)
def test_development(tmp_path, settings, weight):
    review = write_review(tmp_path / "review", countrywide=settings, credibility=None)
    found = calculate(review / "OH")
    ratios = []
    for age in range(1, 5):
        volume = sum([incurred("OH", year, age) for year in YEARS if year + age < 2024][-3:])
        earned = round(volume / (volume + 2_000_000), 3) if weight is None else weight
        ratios.append(earned * link(["OH"], age) + (1 - earned) * link(STATES, age))
    assert value(found, "development.to_ultimate.12") == math.prod(ratios)
    assert [key for key in found.exhibits if "countrywide" in key] == ["countrywide.development"]
    assert "countrywide.change" not in found.figures
    assert not found.warnings


@pytest.mark.parametrize(
    ("settings", "weight"),
    [
        ({"trend": "alone"}, 0),
        ({"trend": "weighted", "trend_credibility": "30%"}, 0.3),
        ({"trend": "weighted", "trend_standard": 1024}, 0.25),
    ],
)
def test_trend(tmp_path, settings, weight):
    review = write_review(tmp_path / "review", countrywide=settings, credibility=None, trend={"fit": 5})
    found = calculate(review / "OH")
    frequency, severity = (weight * fit(["OH"], *of) + (1 - weight) * fit(STATES, *of) for of in ((1, 0), (2, 1)))
    assert value(found, "indication.change") == change(["OH"], trend=(1 + frequency) * (1 + severity) - 1)
    assert [key for key in found.exhibits if "countrywide" in key] == ["countrywide.loss_trend"]
    assert not found.warnings


def test_the_workbook_is_live_and_the_printed_formulas_work(tmp_path):
    uses = {"development": "weighted", "development_constant": 2_000_000, "trend": "weighted", "trend_standard": 1024}
    trend = {"frequency": "1%", "severity": "6%", "projected": {"frequency": "0%", "severity": "5%"}}
    review = write_review(tmp_path / "review", countrywide=uses, trend=trend)
    found = calculate(write_state(review, "OH", trend={"severity": "9%"}))
    assert value(found, "loss_trend.severity_rate") == 0.25 * 0.09 + 0.75 * 0.06
    assert all(figure.id for figure in filing_gen.figures.walk(found.figures.values()) if figure.source)
    worked, _ = work_formulas(found.outline.pages.values())
    assert [each for each in worked if not each.agrees] == []
    workbook = LiveWorkbook(found, tmp_path)
    assert not workbook.differences()
    edits = {"trend.frequency": 0.02, "trend.severity": 0.07, "expense.variable": 0.2}
    for key, number in edits.items():
        workbook.edit(f"settings.{key}", number)
    assert not workbook.differences(calculate(review / "OH", **edits))


def test_diff_gives_the_countrywide_data_a_step_of_its_own(review, tmp_path):
    later = write_review(tmp_path / "later" / "review")
    write_tables(later / "KY", {"rate_history": ["Effective date,Change", "2024-01-01,20%"]})
    (step,) = filing_gen.diff(review / "OH", later / "OH").attribution
    assert step.labels == ["Table of countrywide data"]
    assert step.points < 0


def test_each_coverage_has_its_own_pool(tmp_path):
    review = write_review(tmp_path / "review", coverages={"liability": {}, "collision": {}})
    for name in ("experience", "loss_triangle", "loss_trend"):
        (heading, *every), (_, *some) = tables()[name], tables(["OH", "IN"])[name]
        rows = [f"{row},Liability" for row in every] + [f"{row},Collision" for row in some]
        write_tables(review / "shared", {name: [f"{heading},Coverage", *rows]})
    found = calculate(review / "OH")
    changes = {"liability": change(STATES), "collision": change(["OH", "IN"])}
    volumes = [sum(current(state, [2023]) for state in states) for states in (STATES, ["OH", "IN"])]
    assert {key: value(found, f"{key}.countrywide.change") for key in changes} == changes
    assert value(found, "countrywide.change") == statistics.fmean(changes.values(), volumes)


def without(lines, *starts):
    return [line for line in lines if not line.startswith(starts)]


def test_a_state_that_began_later_brings_only_its_own_years(review):
    write_tables(review / "shared", {"experience": without(tables()["experience"], "KY,2019")})
    losses = loss_ratio(STATES) * sum(map(current, STATES)) - incurred("KY", 2019, 5) * 1.05**6.5
    expected = losses / (sum(map(current, STATES)) - current("KY", [2019])) / 0.70 - 1
    found = calculate(review / "OH")
    assert value(found, "countrywide.change") == expected
    assert codes(found) == ["small-pool"]


def test_a_state_with_premium_and_no_losses_is_warned_of(review):
    write_tables(review / "shared", {"loss_triangle": without(tables()["loss_triangle"], "KY")})
    assert "pooled-without-losses" in codes(calculate(review / "OH"))


def test_a_table_that_one_other_state_has_alone_is_never_printed(review):
    write_tables(review / "shared", {"loss_trend": without(tables()["loss_trend"], "OH", "IN")})
    with pytest.raises(filing_gen.FilingError, match="only one state has rows of loss_trend"):
        calculate(review / "OH", **{"countrywide.trend": "alone"})


def test_given_factors_are_weighted_by_what_they_multiply(review):
    (review / "shared" / "loss_triangle.csv").unlink()
    factors = {"OH": 1.3, "KY": 1.1, "IN": 1.2}
    rows = [f"{s},{y}-12-31,{premium(s, y)},{incurred(s, y, 1)},{factors[s]},60" for s in STATES for y in YEARS]
    heading = "State,Year ending,Earned premium,Losses,Development factor,Claims"
    write_tables(review / "shared", {"experience": [heading, *rows]})
    losses = sum(incurred(s, y, 1) * factors[s] * 1.05 ** (2025.5 - y) for s in STATES for y in YEARS)
    found = float(calculate(review / "OH").figures["countrywide.change"].value)
    assert found == pytest.approx(losses / sum(map(current, STATES)) / 0.70 - 1, abs=1e-6)


def test_a_copy_of_one_state_gives_the_complement_as_a_change(review, tmp_path):
    started = filing_gen.init(tmp_path / "copy", like=review / "OH")
    found = calculate(tmp_path / "copy")
    assert value(found, "indication.complement") == change(STATES)
    assert "goes to the countrywide indication" in words(found, "memorandum")
    assert any("no other state's rows" in task for task in started.tasks)


def test_a_draft_from_the_workbook_keeps_the_pool(review, tmp_path):
    write_tables(review / "KY", {"rate_history": ["Effective date,Change", "2024-01-01,20%"]})
    before = calculate(review / "OH")
    live = LiveWorkbook(before, tmp_path)
    home, book = (
        live.placement.homes[before.figures["settings.credibility.standard"]],
        openpyxl.load_workbook(live.path),
    )
    book[home.sheet].cell(home.row + 1, home.column + 1).value = 2000
    book.save(live.path)
    amend_from_workbook(review / "OH", tmp_path / "edited", live.path)
    found = calculate(tmp_path / "edited")
    assert found.figures["credibility.standard"].value == 2000
    assert found.figures["countrywide.change"].value == before.figures["countrywide.change"].value


def history(heading, base, ratios):
    rows = [f"{state},{year},1000,{1000 * ratio:.0f}" for state, ratio in ratios.items() for year in (2010, 2011)]
    return [f"State,Year,{base},{heading}", *rows]


@pytest.mark.parametrize(
    ("key", "tables", "own"),
    [
        (
            "catastrophes",
            {"catastrophes": history("Catastrophe losses", "Other losses", dict.fromkeys(STATES, 0.2))},
            0.2,
        ),
        ("large_losses", {"excess_history": history("Excess losses", "Losses", dict.fromkeys(STATES, 0.2))}, 0.25),
    ],
)
def test_a_state_that_selects_no_load_counts_at_its_historys(review, key, tables, own):
    write_tables(review / "shared", tables | {"states": [f"State,{key}.load", "KY,40%"]})
    share = current("KY", [2023]) / sum(current(each, [2023]) for each in STATES)
    assert value(calculate(review / "OH"), f"countrywide.{key}.load") == round(share * 0.4 + (1 - share) * own, 4)
    without = calculate(review / "KY", **{"countrywide.exclude_state": "true"})
    assert value(without, f"countrywide.{key}.load") == own


@pytest.mark.parametrize(
    "key",
    [
        "catastrophes.load",
        "catastrophes.modeled_loss_ratio",
        "large_losses.load",
        "reinsurance.net_ratio",
        "expense.allocated",
    ],
)
def test_an_excluded_states_provision_is_not_in_the_complement(review, key):
    write_tables(review / "shared", {"states": [f"State,{key}", "OH,12%"]})
    found = calculate(review / "OH", **{"countrywide.exclude_state": "true"})
    assert value(found, "countrywide.change") == change(OTHERS)


def test_another_states_catastrophes_that_count_twice_are_warned_of(review):
    rows = [f"{state},2022,1000,{200 if state == 'KY' else 0}" for state in STATES]
    write_tables(review / "shared", {"catastrophes": ["State,Year,Other losses,Catastrophe losses", *rows]})
    assert "the catastrophe losses of KY, but they are not taken out" in " ".join(calculate(review / "OH").warnings)
    write_state(review, "KY", catastrophes={"reason": "They are out already."})
    assert "pooled-losses-counted-twice" not in codes(calculate(review / "OH"))
