"""Data that does not fit the settings is refused or warned of, and the words stay true of it. All is synthetic."""

import pytest

import filing_gen
from filing_gen import FilingError
from filing_gen.tools.init import init
from tests.support.workbook import LiveWorkbook

AMOUNTS = ("2016,400000,520000,560000", "2017,450000,570000", "2018,500000")
WAGES = ["Year ending,Earned premium,Wage change", "2016,1000000,3%", "2017,1100000,3%", "2018,1200000,3%"]
BENEFITS = ["Period,Benefit change", "2016,1%", "2017,1%", "2018,1%", "Projected,3%"]
STORMS = ["Year,Catastrophe losses,Premium", "2017,0,1000000", "2018,80000,1000000"]


def add(folder, *lines):
    with (folder.path / "filing.yaml").open("a") as file:
        file.write("\n".join(lines) + "\n")


def words(calculation, page):
    return " ".join(calculation.describe()["pages"][page]["wording"]).replace("\xa0", " ")


def extract(folder, premium=(1000000, 1100000, 1200000), source="amount: Incurred, premium: Premium"):
    rows = [
        f"{year},{lag},{amount},{int(amount) // 2},{earned}"
        for (year, *amounts), earned in zip((line.split(",") for line in AMOUNTS), premium, strict=True)
        for lag, amount in enumerate(amounts, 1)
    ]
    folder.table("extract", "AccidentYear,DevelopmentLag,Incurred,Paid,Premium", *rows)
    (folder.path / "loss_triangle.csv").unlink()
    (folder.path / "experience.csv").unlink()
    add(folder, f"triangles: {{loss_triangle: {{file: extract.csv, {source}}}}}")
    return folder


def test_premium_from_the_extract_gives_what_typed_premium_does(small, tmp_path):
    typed = small.values()["statewide.change"]
    drawn = extract(small).calculate()
    assert float(drawn.figures["statewide.change"].value) == typed
    assert drawn.warnings == ["small/extract.csv: the column 'Paid' is not used."]
    assert drawn.figures["experience.earned_premium.2018"].source.line == 7
    assert "experience.earned_premium.2016" not in small.values({"triangles.loss_triangle.years": 2})
    copied = filing_gen.calculate(init(tmp_path / "copy", small.path).folder)
    assert float(copied.figures["statewide.change"].value) == typed


def test_premium_is_not_taken_from_two_places(small):
    extract(small).table("experience", "Year ending,Earned premium", "2018,1200000")
    with pytest.raises(FilingError, match=r"also in small/experience\.csv"):
        small.calculate()


def test_a_year_without_premium_is_left_out_of_the_extract(small):
    found = extract(small, (1000000, 0, 1200000)).calculate()
    assert any("the experience is without 2017" in warning for warning in found.warnings)
    assert "that of the accident years 2016 and 2018," in words(found, "memorandum")


def test_a_typed_year_without_premium_is_deleted_as_the_message_says(small):
    small.table("experience", "Year ending,Earned premium", "2016,0", "2017,1100000", "2018,1200000")
    with pytest.raises(FilingError, match="Delete the row"):
        small.calculate()
    assert small.table("experience", "Year ending,Earned premium", "2017,1100000", "2018,1200000").values()


@pytest.fixture
def levels(small):
    add(small.table("experience", *WAGES).table("benefit_levels", *BENEFITS), "premium: {future_wage_change: 6%}")
    return small


@pytest.mark.parametrize("moved", [{"trend_date": "2020-04-01"}, {"policy_term": 6}, {"months_in_force": 24}])
def test_totals_to_come_are_stale_when_the_period_moves(levels, moved):
    assert levels.calculate().warnings == []
    stale = [warning.partition(" is stale")[0] for warning in levels.calculate(moved).warnings]
    assert stale == ["premium.future_wage_change", "benefits.combined.projected"]
    assert len(levels.calculate({**moved, "premium.future_wage_change": "7%"}).warnings) == 1


def test_an_amendment_may_give_them_anew(levels, tmp_path):
    (later := tmp_path / "later").mkdir()
    (later / "filing.yaml").write_text("format: 1\namends: ../small\ntrend_date: 2020-04-01\n")
    assert len(filing_gen.calculate(later).warnings) == 2
    (later / "benefit_levels.csv").write_text("\n".join([*BENEFITS[:-1], "Projected,4%"]))
    assert len(filing_gen.calculate(later).warnings) == 1


def test_the_workbook_says_so_too(levels, tmp_path):
    workbook = LiveWorkbook(levels.calculate(), tmp_path)
    assert workbook.failed_checks() == []
    workbook.edit("settings.policy_term", 6)
    assert workbook.failed_checks()


@pytest.mark.parametrize("headings", ["12,24,inf", "12,24,∞", "12,two,36"])
def test_a_column_whose_age_cannot_be_read_is_refused(small, headings):
    with pytest.raises(FilingError, match="expected an age such as"):
        small.table("loss_triangle", f"Year ending,{headings}", *AMOUNTS).calculate()


@pytest.mark.parametrize(
    ("tables", "settings", "message", "answer"),
    [
        ({"loss_triangle": ["Policy year,12,24,36", *AMOUNTS]}, {}, "Should it be policy?", {"years": "policy"}),
        ({}, {"development.tail": None}, "nothing develops beyond 36 months", {"development.tail": "1"}),
        (
            {"paid_triangle": ["Year ending,12,24,36", *AMOUNTS]},
            {"development.method": "paid-chain-ladder"},
            "Give development.paid.tail",
            {"development.paid.tail": "1.05"},
        ),
        ({"catastrophes": STORMS}, {}, "but not taken out", {"catastrophes.reason": "The triangle has none."}),
        (
            {"excess_history": ["Year,Losses,Excess losses", "2017,550000,50000", "2018,530000,30000"]},
            {},
            "but not taken out",
            {"large_losses.reason": "The triangle is capped."},
        ),
        (
            {"large_claims": ["Year ending,Claim,Amount", "2017,A,150000"]},
            {"large_losses.limit": "1000000"},
            "no claim is above",
            {"large_losses.limit": "100000"},
        ),
        (
            {"experience": ["Year ending,Earned premium", "2016,1000000", "2017,1100000", "2018,700000"]},
            {"years": "policy"},
            "not yet fully earned",
            {"years": "accident"},
        ),
    ],
)
def test_data_that_speaks_against_the_settings_is_warned_of(small, tables, settings, message, answer):
    for name, lines in tables.items():
        small.table(name, *lines)
    assert message in " ".join(small.calculate(settings).warnings)
    assert message not in " ".join(small.calculate(settings | answer).warnings)


def test_paid_losses_are_not_called_reported(small):
    extract(small, source="amount: Paid, premium: Premium")
    assert "Should it be paid?" in " ".join(small.calculate().warnings)
    assert small.calculate({"development.losses": "paid"}).warnings == [
        "small/extract.csv: the column 'Incurred' is not used."
    ]


def test_a_part_does_not_expect_the_losses_of_the_whole(small):
    small.table(
        "allocated_loss_triangle", "Year ending,12,24,36", "2016,40000,52000,56000", "2017,45000,57000", "2018,50000"
    )
    settings = {"development": {"method": "bornhuetter-ferguson", "expected_loss_ratio": "65%"}}
    with pytest.raises(FilingError, match="would count in full for allocated expense"):
        small.calculate({**settings, "parts.allocated.name": "Allocated expense"})
    own = small.values({**settings, "parts.allocated.development.method": "chain-ladder"})
    assert own["allocated.losses.average"] < 0.11


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"leave_out.2017": "A strike"}, "The accident years 2016 and 2018 project to"),
        ({"year_weights": ["40%", "60%"]}, "The two accident years through 2018 project to"),
    ],
)
def test_the_summary_names_only_the_years_that_count(small, settings, expected):
    assert expected in words(small.calculate(settings), "summary")


def test_a_coverages_own_fit_comes_before_the_trend_that_it_inherits(small):
    for name in ("experience", "loss_triangle"):
        (small.path / f"{name}.csv").rename(small.path / f"fire_{name}.csv")
    small.table("fire_loss_trend", "Year ending,Pure premium", "2016,100", "2017,108", "2018,116.64")
    found = small.values({"coverages.fire.trend.fit": 3})
    assert (found["fire.loss_trend.rate"], found["fire.premium_trend.rate"]) == pytest.approx((0.08, 0.02))
    assert small.values({"coverages.fire.trend": {"fit": 3, "loss": "7%"}})["fire.loss_trend.rate"] == 0.07


@pytest.mark.parametrize(
    ("heading", "message"),
    [("Losses", "it is developed again"), ("Ultimate losses", "is not used"), ("ALAE", "is not used")],
)
def test_a_column_that_is_not_what_it_is_meant_for_is_warned_of(small, heading, message):
    rows = ("2016,1000000,571200", "2017,1100000,626123", "2018,1200000,704308")
    assert message in " ".join(
        small.table("experience", f"Year ending,Earned premium,{heading}", *rows).calculate().warnings
    )


def test_relativities_keep_the_places_of_the_manual(small):
    small.table("relativities", "Variable,Level,Current,Premium,Losses", "Class,A,1,600,300", "Class,B,1.255,600,300")
    assert small.values()["relativity.class.b.selected"] == 1.255
    assert small.values({"relativities.class.places": 2})["relativity.class.b.selected"] == 1.26


def test_an_objection_is_answered_on_a_filing_that_is_drawn_from_an_extract(small, tmp_path):
    extract(small)
    (answer := tmp_path / "answer").mkdir()
    objection = "{asks: Use 4%., answer: We have., set: {trend.loss: 4%}}"
    (answer / "filing.yaml").write_text(
        f"format: 1\namends: ../small\nobjections: [{objection}, {{asks: Why, answer: So.}}]\n"
    )
    filing_gen.build(answer, tmp_path / "output", formats=["docx"])
    assert list((tmp_path / "output").rglob("*-response.docx"))
