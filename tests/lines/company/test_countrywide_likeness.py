"""States whose settings differ are pooled like with like, or the difference is told. All the data is synthetic."""

import json
import shutil

import pytest

import filing_gen
from tests.support import auto_program, three_states
from tests.support.filings import calculate, read_rows, write_rows
from tests.support.reading import all_words
from tests.support.three_states import write_state, write_tables

STATES = ("OH", "IN", "KY", "VT")
SHARED = {
    "program": "Auto",
    "filer": {"name": "Example Mutual"},
    "date": "2026-06-01",
    "evaluation_date": "2025-12-31",
    "trend_date": "2026-10-01",
    "extracts": {"premium": {"file": "premium.csv"}, "losses": {"file": "losses.csv"}},
    "trend": {"loss": "4%"},
    "expense": {"variable": "25%", "profit": "5%"},
    "coverages": {"bi": {}, "coll": {}},
    "credibility": {"standard": 30000, "complement": "countrywide"},
}


def write_review(folder, *, through=(2025, 4), new_state=False, **settings):
    """With `new_state`, Vermont began in July 2023."""
    shared = folder / "shared"
    auto_program.write_extracts(shared, through=through)
    auto_program.write_rate_history(shared)
    for name, period in (("premium.csv", "Quarter"), ("losses.csv", "Accident quarter")):
        rows = [row for row in read_rows(shared / name) if row["Coverage"] in ("BI", "COLL")]
        write_rows(shared / name, [r for r in rows if not (new_state and r["State"] == "VT" and r[period] < "2023Q3")])
    (shared / "settings.yaml").write_text(json.dumps(SHARED | settings, indent=1))
    for state in STATES:
        write_state(folder, state)
    return folder


def countrywide(folder, **overrides):
    found = calculate(folder, **overrides).figures
    return [found[f"{key}.countrywide.change"].value for key in ("bi", "coll")]


def codes(folder, **overrides):
    return [finding.code for finding in calculate(folder, **overrides).findings]


@pytest.fixture(scope="module")
def usual(tmp_path_factory):
    return write_review(tmp_path_factory.mktemp("usual") / "review")


@pytest.fixture(scope="module")
def young(tmp_path_factory):
    return write_review(tmp_path_factory.mktemp("young") / "review", new_state=True)


@pytest.fixture
def review(usual, tmp_path):
    return shutil.copytree(usual, tmp_path / "review")


def test_how_one_state_draws_on_the_extracts_does_not_move_anothers_pool(usual, review):
    write_state(review, "OH", development={"losses": "paid"}, extracts={"years": 3})
    write_state(review, "KY", extracts={"lag": 3}, triangle_period="quarter")
    write_tables(review / "shared", {"states": ["State,coverages.coll", "VT,no"]})
    assert countrywide(review / "IN") == countrywide(usual / "IN")


def test_a_state_that_develops_paid_losses_pools_every_states_paid_losses(review, tmp_path):
    write_state(review, "OH", development={"losses": "paid"}, extracts={"years": 3})
    all_paid = write_review(tmp_path / "paid", development={"losses": "paid"})
    assert countrywide(review / "OH") == countrywide(all_paid / "OH")


def test_an_amended_evaluation_date_values_every_state_then(usual, tmp_path):
    earlier = write_review(tmp_path / "earlier", evaluation_date="2025-09-30")
    assert countrywide(usual / "IN", evaluation_date="2025-09-30") == countrywide(earlier / "IN")


def test_typed_tables_of_paid_and_reported_losses_are_not_added(tmp_path):
    review = three_states.write_review(tmp_path / "review")
    write_state(review, "KY", development={"losses": "paid"})
    with pytest.raises(filing_gen.FilingError, match=r"KY has another setting of development\.losses"):
        calculate(review / "OH")


@pytest.mark.parametrize(
    "own",
    [
        {"large_losses": {"limit": 100000, "load": "5%"}},
        {"extracts": {"losses": {"columns": {"Reported losses": "Paid losses"}}}},
    ],
)
def test_a_difference_that_cannot_be_undone_is_warned_of(usual, review, own):
    write_state(review, "OH", **own)
    assert "unlike-states-pooled" in codes(review / "IN")
    assert "unlike-states-pooled" not in codes(usual / "IN")


def test_states_that_were_not_rolled_forward_are_named(usual, tmp_path):
    started = filing_gen.init(tmp_path / "next", like=usual, roll_forward=True, states=["IN"])
    assert any("KY, OH, VT, which were not rolled forward" in task for task in started.tasks)
    assert "pooled-without-last-change" in codes(tmp_path / "next" / "IN")


def test_a_new_states_first_year_is_queried_and_is_no_point_of_trend(young):
    assert "first-year-partial" in codes(young / "VT")
    assert "first-year-partial" not in codes(young / "VT", **{"leave_out.2023": "A part."}) + codes(young / "OH")
    found = calculate(young / "VT", **{"trend.fit": 12, "trend.premium": "0%"})
    assert str(found.filing.table("bi_loss_trend").rows[0].date("Year ending")) == "2024-06-30"
    assert "Not every state has experience in every year" in all_words(found)


def test_a_new_state_does_not_hide_the_causes_of_a_refresh(young, tmp_path):
    later = write_review(tmp_path / "later", through=(2026, 1), new_state=True, evaluation_date="2026-03-31")
    causes = [step.inputs[0] for step in filing_gen.diff(young / "IN", later / "IN").attribution]
    assert causes[:4] == ["development of old years", "premium", "new experience", "trend"]


def test_a_year_that_one_state_lacks_is_left_out_of_the_rest(young, tmp_path):
    filing_gen.amend_all(young, tmp_path / "A1", states=["IN", "VT"], leave_out=["coll:2022"], cap="1%")
    assert calculate(tmp_path / "A1" / "VT").filing.is_amended
    assert 2022 in calculate(tmp_path / "A1" / "IN").filing.settings.coverages["coll"].leave_out


@pytest.mark.parametrize("use", [{"trend": "alone"}, {"trend": "weighted", "trend_credibility": "30%"}, None])
def test_an_amended_trend_is_the_one_that_the_state_uses(tmp_path, use):
    review = three_states.write_review(tmp_path / "review", countrywide=use, trend={"fit": 5})
    filing_gen.amend(review / "OH", tmp_path / "A1", trends={"severity": "1%"})
    assert float(calculate(tmp_path / "A1").figures["loss_trend.severity_rate"].value) == 0.01


def test_the_changes_may_be_headed_rate_change(usual, review):
    history = review / "shared" / "rate_history.csv"
    history.write_text(history.read_text().replace("Change", "Rate change"))
    assert countrywide(review / "IN") == countrywide(usual / "IN")


def test_a_state_with_its_own_premium_still_pools_those_without_a_folder(usual, tmp_path):
    review = write_review(tmp_path / "review")
    shutil.rmtree(review / "VT")
    write_rows(review / "IN/premium.csv", [r for r in read_rows(review / "shared/premium.csv") if r["State"] == "IN"])
    assert countrywide(review / "IN") == countrywide(usual / "IN")
