"""Diagnostics, restated case reserves, frequency and severity, and shorter periods, on a synthetic book with no noise.

Friedland's examples of the two methods are in tests/worked_examples/.
"""

from calendar import monthrange

import pytest
from pytest import approx

import filing_gen
from filing_gen import FilingError
from tests.support.printed_formulas import work_formulas
from tests.support.reading import words
from tests.support.workbook import LiveWorkbook

# By age: the claims reported and closed of 100 in all, and the share of ultimate losses that is paid.
REPORTED, CLOSED, PAID = {12: 80, 24: 100, 36: 100}, {12: 40, 24: 80, 36: 100}, {12: 0.2, 24: 0.6, 36: 1}
ULTIMATE = {2016: 500_000, 2017: 550_000, 2018: 605_000}
RESTATING = {"development.method": "berquist-sherman", "development.case_trend": "10%"}


def write(small, name, cell):
    rows = ([year, *(round(cell(year, age)) for age in range(12, 12 * (2020 - year), 12))] for year in ULTIMATE)
    small.table(name, "Year ending,12,24,36", *(",".join(map(str, row)) for row in rows))


@pytest.fixture
def book(small):
    """Case reserves were half of what was unpaid until 2018, when they were strengthened to three quarters."""

    def reported(year, age):
        adequacy = 0.75 if year + age // 12 == 2019 else 0.5
        return ULTIMATE[year] * (PAID[age] + adequacy * (1 - PAID[age]))

    write(small, "loss_triangle", reported)
    write(small, "paid_triangle", lambda year, age: ULTIMATE[year] * PAID[age])
    write(small, "count_triangle", lambda _, age: REPORTED[age])
    write(small, "closed_count_triangle", lambda _, age: CLOSED[age])
    return small


def test_restating_finds_the_true_ultimates_that_the_chain_ladder_overstates(book):
    found = book.values(RESTATING | {"development.tail": "1", "development.compare": "chain-ladder"})
    assert [found[f"ultimate.selected.{year}"] for year in ULTIMATE] == approx(list(ULTIMATE.values()))
    assert found["ultimate.chain_ladder.ultimate.2018"] > 1.2 * ULTIMATE[2018]


def test_the_diagnostics_show_the_strengthening(book):
    found = book.calculate()
    text = words(found, "memorandum")
    assert "the latest ratio of paid to reported losses is 25.0%, against an earlier average of 33.3%" in text
    assert "the latest closure rate is 50.0%, against an earlier average of 50.0%" in text
    assert "the trend in the average paid for each closed claim is +10.0% a year" in text
    assert found.figures["diagnostics.average_case.2018.12"].value == 605_000 * 6 // 10 // 40
    assert [finding.code for finding in found.findings] == []


def test_a_paid_triangle_alone_has_diagnostics_only_on_request(book):
    (book.path / "closed_count_triangle.csv").unlink()
    paid = {"development.compare": "paid-chain-ladder"}
    assert "diagnostics" not in book.calculate(paid).outline.pages
    assert "diagnostics" in book.calculate({"development.diagnostics": "true"}).outline.pages


@pytest.mark.parametrize("amounts", ["dollars", "thousands"])
def test_every_method_on_claims_is_live_and_its_printed_formulas_hold(book, tmp_path, amounts):
    settings = {"development.compare": "frequency-severity", "development.ultimate_counts": ["reported", "closed"]}
    found = book.calculate(RESTATING | settings | {"amounts": amounts})
    assert [each for each in work_formulas(found.outline.pages.values())[0] if not each.agrees] == []
    workbook = LiveWorkbook(found, tmp_path)
    assert workbook.differences() == []
    workbook.edit("settings.development.case_trend", 0.2)
    edited = book.calculate(RESTATING | settings | {"amounts": amounts, "development.case_trend": "20%"})
    assert workbook.printed("indication.change") == str(edited.figures["indication.change"])


@pytest.mark.parametrize(
    ("without", "settings", "message"),
    [
        ("closed_count_triangle", RESTATING, "needs the table open_count_triangle"),
        ("paid_triangle", RESTATING, "paid_triangle"),
        ("", {"development.method": "berquist-sherman"}, "case_trend is missing"),
        ("count_triangle", {"development.method": "frequency-severity"}, "count_triangle"),
        ("closed_count_triangle", {"development.ultimate_counts": "closed"}, "closed_count_triangle"),
        ("", {"triangle_period": "quarter"}, "cannot be split into quarters"),
    ],
)
def test_a_method_says_what_it_lacks(book, without, settings, message):
    (book.path / f"{without}.csv").unlink(missing_ok=True)
    with pytest.raises(FilingError, match=message):
        book.calculate(settings)


def test_more_claims_closed_than_reported_are_refused(book):
    write(book, "closed_count_triangle", lambda _, age: REPORTED[age] + 1)
    with pytest.raises(FilingError, match="more claims than were reported"):
        book.calculate()


def by_quarter(small, quarters):
    """Each quarter's ultimate is 1,000 more than the one before, and all of it has emerged within a year."""
    for name, size in (("loss_triangle", lambda at: 125_000 + 1000 * at), ("count_triangle", lambda _: 125)):
        rows = []
        for at in range(quarters):
            year, month = 2016 + at // 4, at % 4 * 3 + 3
            cells = [size(at) * share // 125 for share in ([75, 105, 117] + [125] * 9)[: quarters - at]]
            rows.append(",".join(map(str, [f"{year}-{month:02}-{monthrange(year, month)[1]}", *cells])))
        small.table(name, "Quarter ending," + ",".join(str(3 * n + 3) for n in range(quarters)), *rows)
    return {"triangle_period": "quarter", "development.tail": "1"}


@pytest.mark.parametrize("method", ["chain-ladder", "frequency-severity"])
def test_quarters_are_developed_one_by_one_and_added_into_years(small, method):
    found = small.calculate(by_quarter(small, 12) | {"development.method": method, "development.compare": "cape-cod"})
    assert float(found.figures["ultimate.selected.2018"].value) == approx(4 * 125_000 + 1000 * (8 + 9 + 10 + 11))
    assert "the volume-weighted average of all quarters" in words(found, "memorandum")
    assert found.warnings == []


def test_a_part_year_is_made_of_its_quarters(small):
    small.table(
        "experience", "Year ending,Earned premium", "2016-12-31,900000", "2017-12-31,900000", "2018-06-30,450000"
    )
    mid_year = {"part_year": "true", "evaluation_date": "2018-06-30", "development.method": "frequency-severity"}
    assert small.values(by_quarter(small, 10) | mid_year)["ultimate.selected.2018"] == approx(2 * 125_000 + 17_000)


def test_a_filing_by_quarter_rolls_forward(small, tmp_path):
    by_quarter(small, 12)
    (small.path / "filing.yaml").write_text((small.path / "filing.yaml").read_text() + "triangle_period: quarter\n")
    filing_gen.init(tmp_path / "next", like=small.path, roll_forward=True)
    assert abs(filing_gen.calculate(tmp_path / "next").figures["last_review.difference.total"].value) < 2


def test_open_claims_may_fall_steeply_and_give_the_same_as_closed_ones(book):
    from_closed = book.values(RESTATING | {"development.restated.tail": "1"})["statewide.change"]
    (book.path / "closed_count_triangle.csv").unlink()
    write(book, "open_count_triangle", lambda _, age: REPORTED[age] - CLOSED[age])
    found = book.calculate(RESTATING | {"development.restated.tail": "1"})
    assert (float(found.figures["statewide.change"].value), found.warnings) == (approx(from_closed), [])


def test_a_severity_in_thousands_is_carried_to_the_dollar(book):
    write(book, "loss_triangle", lambda year, _: ULTIMATE[year] / 1000)
    book.table("experience", "Year ending,Earned premium", "2016,900", "2017,950", "2018,1000")
    (book.path / "closed_count_triangle.csv").unlink()
    settings = {"amounts": "thousands", "rounding.carry": "printed", "development.tail": "1", "trend.data": "ultimates"}
    found = book.values(settings | {"trend.windows": ["3"]})
    assert (found["claims.severity.2018"], found["loss_trend.data.severity.fit.3"]) == (6.05, approx(0.1))


def test_restating_leaves_out_the_losses_that_are_removed(book):
    rows = ("2016,1000000,0", "2017,1100000,0", "2018,1200000,84000")
    book.table("experience", "Year ending,Earned premium,Catastrophe losses", *rows)
    found = book.values(RESTATING | {"development.tail": "1", "catastrophes.load": "5%"})
    assert found["ultimate.selected.2018"] == approx((484_000 - 84_000) / 0.8)


def test_each_part_of_the_losses_shares_the_coverages_claims(book):
    for part in ("injury", "damage"):
        for name in ("loss_triangle", "paid_triangle"):
            (book.path / f"{part}_{name}.csv").write_text((book.path / f"{name}.csv").read_text())
    for name in ("loss_triangle", "paid_triangle"):
        (book.path / f"{name}.csv").unlink()
    parts = {"injury": {"development": {"method": "frequency-severity"}}, "damage": {}}
    found = book.calculate(RESTATING | {"development.tail": "1", "parts": parts})
    assert float(found.figures["damage.ultimate.selected.2018"].value) == approx(605_000)
    assert {"injury.severity_development", "damage.diagnostics", "claim_triangle"} <= found.outline.pages.keys()
    assert "Berquist-Sherman" in words(found, "memorandum")


def test_closed_claims_are_drawn_from_an_extract_only_when_a_setting_needs_them(small):
    rows = []
    for year, ultimate in ULTIMATE.items():
        for age in range(12, 12 * (2020 - year), 12):
            paid = round(ultimate * PAID[age])
            rows.append(f"{year},{year + age // 12 - 1},{paid},{(paid + ultimate) // 2},{REPORTED[age]},{CLOSED[age]}")
    small.table("losses", "Accident year,Valuation year,Paid losses,Reported losses,Claims,Closed claims", *rows)
    (small.path / "experience.csv").rename(small.path / "premium.csv")
    (small.path / "loss_triangle.csv").unlink()
    extracts = {"extracts": {"premium": "premium.csv", "losses": "losses.csv"}, "development.tail": "1"}
    assert "diagnostics" not in small.calculate(extracts).outline.pages
    assert small.values(extracts | RESTATING)["ultimate.selected.2018"] == approx(ULTIMATE[2018])
    with pytest.raises(FilingError, match="cannot be split into half-years"):
        small.calculate(extracts | {"triangle_period": "half-year"})


def test_a_tail_that_does_not_reach_the_restated_triangle_is_warned_of(book):
    def codes(more):
        return [each.code for each in book.calculate(RESTATING | {"development.tail": "1.15"} | more).findings]

    assert "tail-not-inherited" in codes({})
    assert "tail-not-inherited" not in codes({"development.restated.tail": "1"})


@pytest.mark.parametrize(("paid", "is_warned"), [(500_000, True), (400_000, False)])
def test_paid_losses_that_keep_the_excess_are_warned_of(book, paid, is_warned):
    rows = (f"2016,1000000,{paid},100000", "2017,1100000,330000,0", "2018,1200000,121000,0")
    book.table("experience", "Year ending,Earned premium,Paid losses,Excess losses", *rows)
    found = book.calculate({"development.compare": "paid-chain-ladder", "large_losses.load": "5%"})
    assert any("without the excess losses" in warning for warning in map(str, found.warnings)) == is_warned
    assert "The paid chain ladder estimate is shown for comparison" in words(found, "memorandum").replace("-", " ")
