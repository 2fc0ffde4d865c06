"""An insurer's tables as drawn from its extracts, against plain sums of the same rows."""

import shutil
from decimal import Decimal
from functools import cache
from itertools import pairwise
from zipfile import ZipFile

import pytest

import filing_gen
from filing_gen.inputs import size_limits
from tests.support.auto_program import SAMPLE, write_extracts
from tests.support.filings import read_rows, write_rows
from tests.support.workbook import LiveWorkbook

AMOUNTS = ("Paid losses", "Reported losses", "Claims")
SETTINGS = """format: 1
line: company
program: Auto
state: IN
filing_id: PA-IN
filer: {name: Synthetic Mutual}
date: 2026-05-01
evaluation_date: 2025-12-31
trend_date: 2026-10-01
policy_term: 6
trend: {loss: 4%, premium: 1%, windows: [12]}
expense: {variable: 25%, profit: 5%}
coverages: {bi: {trend: {loss: 7%}}, coll: {}}
extracts: {premium: premium.csv, losses: losses.csv}
"""


@cache
def rows_of(name):
    rows = read_rows(SAMPLE / "shared" / f"{name}.csv")
    return [row for row in rows if row["State"] in ("IN", "OH") and row["Coverage"] in ("BI", "COLL")]


def filing(folder, *, premium=None, losses=None):
    folder.mkdir(exist_ok=True)
    write_rows(folder / "premium.csv", premium or rows_of("premium"))
    write_rows(folder / "losses.csv", losses or rows_of("losses"))
    (folder / "rate_history.csv").write_text("Effective date,Change\n2022-07-01,5%\n2024-07-01,7%\n")
    (folder / "filing.yaml").write_text(SETTINGS)
    return folder


def calculate(folder, overrides=None):
    return filing_gen.calculate(filing_gen.load(folder, overrides))


def values(calculation, without="settings."):
    return {id: figure.value for id, figure in calculation.figures.items() if without not in id}


def plain_sum(name, column, quarters, valued=None):
    dated = "Accident quarter" if valued else "Quarter"
    own = (row for row in rows_of(name) if (row["State"], row["Coverage"]) == ("IN", "BI") and row[dated] in quarters)
    return sum(int(row[column]) for row in own if row.get("Valuation quarter") == valued)


def year(number):
    return [f"{number}Q{quarter}" for quarter in (1, 2, 3, 4)]


def number(label):
    return 4 * int(label[:4]) + int(label[-1]) - 1


def last_day(label):
    return f"{label[:4]}-{('03-31', '06-30', '09-30', '12-31')[int(label[-1]) - 1]}"


@pytest.fixture(scope="module")
def usual(tmp_path_factory):
    return calculate(filing(tmp_path_factory.mktemp("usual") / "IN"))


def test_the_drawn_tables_give_what_typed_sums_give(usual, tmp_path):
    folder = filing(tmp_path / "IN")
    years = range(2019, 2026)
    experience = [
        {
            "Year ending": f"{own}-12-31",
            "Earned premium": plain_sum("premium", "Earned premium", year(own)),
            "Exposure": plain_sum("premium", "Earned exposure", year(own)),
        }
        for own in years[2:]
    ]
    write_rows(folder / "bi_experience.csv", experience)
    for name, column in (("loss", "Reported losses"), ("count", "Claims")):
        cells = [
            {
                "Year ending": f"{own}-12-31",
                "Age": 12 * (at - own + 1),
                "Amount": plain_sum("losses", column, year(own), f"{at}Q4"),
            }
            for own in years
            for at in range(own, 2026)
        ]
        write_rows(folder / f"bi_{name}_triangle.csv", cells)
    typed = calculate(folder)
    assert not typed.filing.files.is_drawn("bi_loss_triangle")
    assert values(typed) == values(usual)
    assert usual.warnings == []


def test_each_point_of_loss_trend_is_an_accident_year_at_twelve_months(usual):
    quarters = ["2023Q4", "2024Q1", "2024Q2", "2024Q3"]
    point = {
        name: usual.figures[f"bi.loss_trend.data.{name}.2024_09"].value for name in ("losses", "claims", "exposure")
    }
    assert point == {
        "losses": plain_sum("losses", "Reported losses", quarters, "2024Q3"),
        "claims": plain_sum("losses", "Claims", quarters, "2024Q3"),
        "exposure": plain_sum("premium", "Earned exposure", quarters),
    }


def test_calendar_trend_has_each_years_payments_once_the_oldest_accidents_have_run_off(tmp_path):
    figures = calculate(filing(tmp_path / "IN"), {"extracts.trend_basis": "calendar"}).figures
    every = {row["Accident quarter"] for row in rows_of("losses")}
    paid = [plain_sum("losses", "Paid losses", every, valued) for valued in ("2024Q4", "2025Q4")]
    assert figures["bi.loss_trend.data.losses.2025_12"].value == paid[1] - paid[0]
    assert "bi.loss_trend.data.losses.2022_12" not in figures
    assert "coll.loss_trend.data.losses.2022_12" in figures


@pytest.mark.parametrize("dropped", [(), ("Written premium", "Written exposure")])
def test_premium_trend_is_at_current_rates_and_finds_the_drift_that_was_put_in(tmp_path, dropped):
    premium = [{key: cell for key, cell in row.items() if key not in dropped} for row in rows_of("premium")]
    figures = calculate(filing(tmp_path / "IN", premium=premium)).figures
    assert round(figures["bi.premium_trend.data.average_premium.fit.12"].value, 4) == Decimal("0.01")
    if not dropped:
        # Half of 2024 was written at the last 7%.
        factor = figures["bi.premium_trend.data.on_level_factor.2024_12"].value
        assert round(factor, 10) == round(Decimal("1.07") / Decimal("1.035"), 10)


@pytest.mark.parametrize(
    ("settings", "quarters", "ending"),
    [
        ({}, ["2024Q3", "2024Q4", "2025Q1", "2025Q2"], 2025),
        ({"extracts.year_end": "December"}, year(2024), 2024),
        ({"extracts.lag": 3}, ["2024Q2", "2024Q3", "2024Q4", "2025Q1"], 2025),
        ({"extracts.year_end": "Dec", "part_year": "true"}, ["2025Q1", "2025Q2"], 2025),
    ],
)
def test_the_years_follow_from_the_evaluation_date(tmp_path, settings, quarters, ending):
    figures = calculate(filing(tmp_path / "IN"), {"evaluation_date": "2025-06-30", **settings}).figures
    assert figures[f"bi.experience.earned_premium.{ending}"].value == plain_sum("premium", "Earned premium", quarters)
    assert figures[f"bi.losses.latest.{ending}"].value == plain_sum("losses", "Reported losses", quarters, "2025Q2")
    assert f"bi.losses.latest.{ending + 1}" not in figures


def increments(rows):
    for before, row in pairwise([None, *rows]):
        is_first = row["Accident quarter"] == row["Valuation quarter"]
        yield row | {name: int(row[name]) - (0 if is_first else int(before[name])) for name in AMOUNTS}


def relabelled(rows, **labels):
    """The rows with other columns in place of their quarters, each made from the two quarters."""
    for row in rows:
        dates = row["Accident quarter"], row["Valuation quarter"]
        kept = {key: cell for key, cell in row.items() if not key.endswith("quarter")}
        yield {heading: label(*dates) for heading, label in labels.items()} | kept


def with_reserves(rows):
    for row, moved in zip(rows, increments(rows), strict=True):
        del moved["Reported losses"]
        yield moved | {"Case reserves": int(row["Reported losses"]) - int(row["Paid losses"])}


def by_territory(rows):
    for row in rows:
        yield row | {"Territory": "North"} | {name: int(row[name]) // 3 for name in AMOUNTS}
        yield row | {"Territory": "South"} | {name: int(row[name]) - int(row[name]) // 3 for name in AMOUNTS}


FORMS = {
    "ages": (lambda rows: relabelled(rows, AQ=lambda a, _: a, Age=lambda a, v: 3 * (number(v) - number(a) + 1)), {}),
    "dates": (
        lambda rows: relabelled(rows, accident_quarter_ending=lambda a, _: last_day(a), as_of=lambda _, v: last_day(v)),
        {},
    ),
    "numbered quarters": (
        lambda rows: relabelled(
            rows,
            accident_year=lambda a, _: a[:4],
            accident_qtr=lambda a, _: a[-1],
            valuation_date=lambda _, v: last_day(v),
        ),
        {},
    ),
    "increments without quiet rows": (
        lambda rows: (row for row in increments(rows) if any(row[name] for name in AMOUNTS)),
        {"extracts.losses": {"file": "losses", "incremental": "true"}},
    ),
    "payments and reserves": (
        lambda rows: relabelled(with_reserves(rows), accident_quarter=lambda a, _: a, payment_quarter=lambda _, v: v),
        {},
    ),
    "transactions": (
        lambda rows: relabelled(
            increments(rows),
            accident_date=lambda a, _: f"{last_day(a)[:8]}02",
            transaction_date=lambda _, v: f"{last_day(v)[:8]}09",
        ),
        {},
    ),
    "territories": (by_territory, {"extracts.losses": {"file": "losses.csv", "sum_over": "Territory"}}),
    "other headings": (
        lambda rows: ({key.replace("Reported losses", "RPT"): cell for key, cell in row.items()} for row in rows),
        {"extracts.losses": {"file": "losses.csv", "columns": {"reported losses": "RPT"}}},
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_loss_extract_is_read_in_each_usual_form(usual, tmp_path, form):
    reshaped, settings = FORMS[form]
    found = calculate(filing(tmp_path / "IN", losses=list(reshaped(rows_of("losses")))), settings)
    assert values(found) == values(usual)
    assert found.warnings == []


def test_a_large_extract_gives_the_same(usual, tmp_path, monkeypatch):
    monkeypatch.setattr(size_limits, "HELD_BYTES", 0)
    losses = list(by_territory(rows_of("losses")))
    found = calculate(filing(tmp_path / "IN", losses=losses))
    assert values(found) == values(usual)
    assert [finding.code for finding in found.findings] == ["added-segments"]


def test_accident_years_valued_yearly_serve_too(usual, tmp_path):
    rows = [row for row in rows_of("losses") if row["Valuation quarter"].endswith("Q4")]
    rows = [
        row | {"Accident quarter": row["Accident quarter"][:4], "Part": row["Accident quarter"][-1]} for row in rows
    ]
    rows = relabelled(rows, accident_year=lambda a, _: a, calendar_year=lambda _, v: v[:4])
    found = calculate(filing(tmp_path / "IN", losses=list(rows)))
    assert values(found, "loss_trend").items() >= values(usual, "loss_trend").items()
    assert "bi.loss_trend.data.losses.2025_12" in found.figures


def is_cell(row, accident, valued):
    return [row[key] for key in ("State", "Coverage", "Accident quarter", "Valuation quarter")] == [
        "IN",
        "BI",
        accident,
        valued,
    ]


@pytest.mark.parametrize(
    ("changed", "settings", "code"),
    [
        (lambda rows: [row for row in rows if not is_cell(row, "2023Q2", "2025Q4")], {}, "hole-in-triangle"),
        (lambda rows: [*rows, rows[5] | {"Claims": 1}], {}, "repeated-row"),
        (lambda rows: list(increments(rows)), {}, "incremental-amounts"),
        (lambda rows: rows, {"evaluation_date": "2026-03-31"}, "early-extract"),
        (lambda rows: rows, {"evaluation_date": "2025-11-30", "extracts.year_end": "December"}, "off-cycle-valuation"),
        (lambda rows: rows, {"extracts.year_end": "May"}, "unlike-year-ends"),
        (lambda rows: rows, {"extracts.losses": "absent.csv"}, "missing-file"),
        (lambda rows: rows, {"coverages.um.name": "Uninsured motorists"}, "missing-table"),
        (lambda rows: [{k: v for k, v in row.items() if k != "Reported losses"} for row in rows], {}, "missing-column"),
        (lambda rows: [{k: v for k, v in row.items() if k != "Coverage"} for row in rows], {}, "repeated-row"),
    ],
)
def test_an_extract_that_would_mislead_is_refused(tmp_path, changed, settings, code):
    with pytest.raises(filing_gen.FilingError) as refusal:
        calculate(filing(tmp_path / "IN", losses=changed(rows_of("losses"))), settings)
    assert code in [finding.code for finding in refusal.value.findings]


def test_a_missing_quarter_and_rows_of_no_state_are_queried(tmp_path):
    slip = {"State": "IN", "Coverage": "BI", "Quarter": "2023Q2"}
    premium = [row | {"State": "1N"} if row.items() >= slip.items() else row for row in rows_of("premium")]
    codes = {finding.code for finding in calculate(filing(tmp_path / "IN", premium=premium)).findings}
    assert codes >= {"missing-period", "unknown-state"}


def test_catastrophes_come_out_only_of_the_coverage_that_has_them(tmp_path):
    losses = [row | {"Catastrophe losses": 100 if row["Coverage"] == "COLL" else 0} for row in rows_of("losses")]
    figures = calculate(filing(tmp_path / "IN", losses=losses), {"coverages.coll.catastrophes.load": "2%"}).figures
    assert figures["coll.losses.counted.2024"].value == figures["coll.losses.latest.2024"].value - 400
    assert "bi.losses.counted.2024" not in figures


def test_a_copy_has_the_drawn_tables_and_the_same_figures(usual, tmp_path):
    filing_gen.init(tmp_path / "copy", like=usual.filing.folder)
    assert not (tmp_path / "copy/losses.csv").exists()
    assert values(calculate(tmp_path / "copy")) == values(usual)


def test_next_year_draws_on_the_same_two_files(usual, tmp_path):
    filing_gen.init(tmp_path / "next", like=usual.filing.folder, roll_forward=True)
    write_extracts(tmp_path / "next", ("IN",), (2026, 4))
    figures = calculate(tmp_path / "next", {"evaluation_date": "2026-12-31"}).figures
    assert "bi.experience.earned_premium.2026" in figures
    assert "bi.premium.change.2026_10_01" in figures


@pytest.mark.parametrize("period", ["half-year", "quarter"])
def test_shorter_triangles_have_the_same_losses_to_date(usual, tmp_path, period):
    figures = calculate(filing(tmp_path / "IN"), {"triangle_period": period}).figures
    assert figures["bi.losses.latest.2025"].value == usual.figures["bi.losses.latest.2025"].value
    assert sum(id.startswith("bi.losses.period.latest.") for id in figures) == {"half-year": 10, "quarter": 20}[period]


def refreshed(old, folder, through, date):
    new = shutil.copytree(old, folder)
    write_extracts(new, ("IN",), through)
    (new / "filing.yaml").write_text((old / "filing.yaml").read_text().replace("2025-12-31", date))
    return new


def causes(old, new):
    difference = filing_gen.diff(old, new)
    move = calculate(new).figures["statewide.change"].value - calculate(old).figures["statewide.change"].value
    assert round(sum(step.points for step in difference.attribution) - 100 * move, 20) == 0
    return {step.inputs[0]: step.points for step in difference.attribution}


@pytest.mark.parametrize(
    ("through", "date", "years"),
    [((2026, 1), "2026-03-31", ""), ((2026, 4), "2026-12-31", ""), ((2026, 2), "2026-06-30", "year_end: December, ")],
)
def test_a_refresh_moves_the_change_for_four_causes(tmp_path, through, date, years):
    old = filing(tmp_path / "old")
    settings = SETTINGS.replace("extracts: {", f"extracts: {{{years}").replace("date: 2026-05-01", "date: 2027-02-01")
    (old / "filing.yaml").write_text(
        settings.replace("2026-10-01", "2027-07-01") + ("part_year: true\n" if years else "")
    )
    new = refreshed(old, tmp_path / "new", through, date)
    found = causes(old, new)
    assert list(found) == ["development of old years", "premium", "new experience", "trend"]
    assert found["premium"] == found["trend"] == 0

    # Reserves are strengthened by a tenth at the new valuation, a rate change is taken, and trend is raised.
    rows = read_rows(new / "losses.csv")
    latest = rows[-1]["Valuation quarter"]
    stronger = [
        row | {"Reported losses": int(row["Reported losses"]) * 11 // 10} if row["Valuation quarter"] == latest else row
        for row in rows
    ]
    write_rows(new / "losses.csv", stronger)
    with (new / "rate_history.csv").open("a") as file:
        file.write("2027-01-01,10%\n")
    (new / "filing.yaml").write_text((new / "filing.yaml").read_text().replace("loss: 4%", "loss: 6%"))
    moved = causes(old, new)
    assert moved["development of old years"] > found["development of old years"] + 9
    assert moved["premium"] < -8
    assert moved["trend"] > 2


def test_the_samples_extracts_are_what_its_generator_writes(tmp_path):
    write_extracts(tmp_path)
    for name in ("premium.csv", "losses.csv"):
        assert read_rows(tmp_path / name) == read_rows(SAMPLE / "shared" / name)


def test_a_total_among_the_rows_is_not_counted_again(usual, tmp_path):
    totals = [row | {"Territory": "Total"} for row in rows_of("losses")]
    folder = filing(tmp_path / "IN", losses=[*by_territory(rows_of("losses")), *totals])
    for settings in ({}, FORMS["territories"][1]):
        assert values(calculate(folder, settings)) == values(usual)


def test_no_output_has_another_states_amounts_and_the_workbook_is_live(tmp_path):
    marked = [row | {"Reported losses": 987654321} if row["State"] == "OH" else row for row in rows_of("losses")]
    state = calculate(filing(tmp_path / "IN", losses=marked))
    filing_gen.build(state.filing.folder, tmp_path / "out", formats=["xlsx", "html", "json"])
    for path in (path for path in (tmp_path / "out").rglob("*") if path.is_file()):
        content = path.read_bytes()
        if path.suffix == ".xlsx":
            with ZipFile(path) as book:
                content = b"".join(map(book.read, book.namelist()))
        assert b"987654321" not in content.replace(b",", b"")
    assert LiveWorkbook(state, tmp_path).differences() == []


STORM = {"coverages.coll.catastrophes.load": "2%"}


def with_storm(**columns):
    """The losses with a catastrophe added to collision's second quarter of 2024, and these columns to tell of it."""
    rows = []
    for row in rows_of("losses"):
        is_hit = (row["Coverage"], row["Accident quarter"]) == ("COLL", "2024Q2")
        added = {"Paid losses": 3000, "Reported losses": 9000, "Claims": 4} | columns
        rows.append(row | {name: int(row.get(name, 0)) + (more if is_hit else 0) for name, more in added.items()})
    return rows


def test_catastrophes_come_out_of_the_trend_data_and_the_claims(usual, tmp_path):
    losses = with_storm(**{"Catastrophe losses": 9000, "Catastrophe claims": 4})
    found = calculate(filing(tmp_path / "IN", losses=losses), STORM)
    same = {id: value for id, value in values(usual).items() if id.startswith("coll.loss_trend.data")}
    assert same and same.items() <= values(found).items()
    assert found.figures["coll.experience.claims.2024"].value == usual.figures["coll.claims.latest.2024"].value
    assert found.warnings == usual.warnings


def test_catastrophe_claims_that_cannot_be_told_apart_are_warned_of(tmp_path):
    found = calculate(filing(tmp_path / "IN", losses=with_storm(**{"Catastrophe losses": 9000})), STORM)
    assert "catastrophe-claims-counted" in [finding.code for finding in found.findings]


def test_paid_catastrophes_come_out_of_paid_losses(tmp_path):
    paid, columns = STORM | {"development.losses": "paid"}, {"Catastrophe losses": 9000}
    found = calculate(filing(tmp_path / "doubtful", losses=with_storm(**columns)), paid)
    assert "taken-out-on-other-basis" in [finding.code for finding in found.findings]
    found = calculate(filing(tmp_path / "IN", losses=with_storm(**columns, **{"Paid cat losses": 3000})), paid)
    assert found.figures["coll.losses.counted.2024"].value == found.figures["coll.losses.latest.2024"].value - 3000
    assert "taken-out-on-other-basis" not in [finding.code for finding in found.findings]
