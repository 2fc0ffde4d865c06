"""The forms in which actuaries have their triangles and tables. The files in forms/ are synthetic."""

import json
import shutil
import zipfile
from datetime import date
from pathlib import Path

import pytest

import filing_gen
from filing_gen.inputs import InputError, read_triangle, schema
from filing_gen.inputs.schema import AMOUNT, DATE, TableSpec, optional
from filing_gen.inputs.tables.table_files import read_table
from filing_gen.inputs.tables.triangles import valuation_warnings
from tests.support.saving import write_workbook

FORMS = Path(__file__).parent / "forms"
ROWS = {
    2017: [412, 733, 861, 918, 937],
    2018: [455, 790, 944, 1001],
    2019: [398, 741, 869],
    2020: [507, 880],
    2021: [530],
}
RIGHT = {"ages": [12, 24, 36, 48, 60], "factors": pytest.approx([3144 / 1772, 2674 / 2264, 1919 / 1805, 937 / 918])}
CELLS = [(year, lag, amount) for year, row in ROWS.items() for lag, amount in enumerate(row)]


def form(kind):
    return (FORMS / f"{kind}.csv").read_text(encoding="utf-8")


def long(heading, row):
    return "\n".join([heading, *(row(*cell) for cell in CELLS)]) + "\n"


def wide(heading, empty="", label=str):
    rows = ([label(year), *map(str, row), *[empty] * (5 - len(row))] for year, row in ROWS.items())
    return "\n".join([heading, *map(",".join, rows)]) + "\n"


def schedule_p(heading, label=str, after=""):
    rows = (",".join([label(year), *["XXX"] * (year - 2017), *map(str, row)]) + after for year, row in ROWS.items())
    return "\n".join([heading, *rows]) + "\n"


INCURRED = "Years in Which Losses Were Incurred,2017,2018,2019,2020,2021"
RATIOS = "2017,1.779,1.175,1.066,1.021,\n2018,1.736,1.195,1.060,,\n"
WIDE = wide("Accident year,12,24,36,48,60")
LINES = long(
    "Line,Company,AY,Lag,Paid,Premium",
    lambda y, n, a: f"auto,A,{y},{n + 1},{a - 7},9\nauto,B,{y},{n + 1},7,9\nhome,A,{y},{n + 1},5,9",
)


@pytest.fixture
def triangle(run):
    def command(text, *options):
        Path("t.csv").write_text(text, encoding="utf-8")
        return run("triangle", "t.csv", "--json", *options)

    return command


@pytest.mark.parametrize(
    ("text", "options"),
    [
        *((form(kind), "") for kind in ("year-start", "valuation-year", "ages-in-years", "valuations-across")),
        (form("factor-rows"), ""),
        (form("tool-export"), ""),
        (form("incremental"), "--incremental"),
        (form("several-amounts"), "--amount paid"),
        (wide("AY,_12,_24,_36,_48,_60", "."), ""),
        (wide("AY,0,1,2,3,4"), ""),
        (wide("AY,COL1,COL2,COL3,COL4,COL5", "."), ""),
        (wide("AY,@12,@24,@36,@48,@60", label="{}*".format), ""),
        (wide('"12","24","36","48","60"', "NA"), ""),
        (schedule_p(f"{INCURRED}\n1. Prior,000,5,6,7,8", lambda year: f"{year - 2015}. {year}"), ""),
        (schedule_p(f"Line,{INCURRED}\n1,Prior,000,5,6,7,8", lambda year: f"{year - 2015},{year}"), ""),
        (schedule_p(f",1,2,3,4,5,6,7\n{INCURRED},One Year,Two Year\n2016 & Prior,1,5,6,7,8,1,2", after=",9,XXX"), ""),
        (schedule_p("AY," + ",".join(f"As of 12/31/{year}" for year in ROWS)), ""),
        (long("Year,AY,Paid", lambda y, n, a: f"{y + n},{y},{a}"), ""),
        (long("AY,Statement year,Paid", lambda y, n, a: f"{y},{y + n},{a}"), ""),
        (f"{WIDE}\n{RATIOS}", ""),
        (f"{WIDE}% reported,44%,78%,92%,98%,100%\n", ""),
        (wide("origin,dev.1,dev.2,dev.3,dev.4,dev.5", "NA", lambda year: f"1/1/{year}"), ""),
        (
            WIDE
            + "\nAccident year,12-24,24-36,36-48,48-60,\n2017,1.779,1.175,1.066,1.021,\n3-yr avg,1.7,1.1,1.0,1.0,\n",
            "",
        ),
        (form("valuations-across").replace("XXX", "0").replace("\n2017", "\nPrior,0,5,6,7,8\n2017"), ""),
        (
            form("valuations-across").replace(
                "year,2017,2018,2019,2020,2021", "year," + ",".join(f"12/31/{y}" for y in ROWS)
            ),
            "",
        ),
        (long("origin,development,paid", lambda y, n, a: f"{y}-01-01,{y + n}-01-01,{a}"), ""),
        (long("Accident year,As of,Paid", lambda y, n, a: f"{y},{y + n + 1}-01-01,{a}"), ""),
        (long("Accident year,Valuation date,Paid", lambda y, n, a: f"01JUL{y},30JUN{y + n + 1}:00:00:00,{a}"), ""),
        (long('"",AY,Calendar Year,Paid', lambda y, n, a: f'"{a}",{y},{y + n},{a}'), ""),
        (long("Jahr,Alter,Betrag", lambda y, n, a: f"{y},{n + 1},{a}"), "--origin Jahr --development Alter"),
        (LINES, "--amount Paid --where line=AUTO --sum-over Company"),
        (LINES, "--amount Paid --where Line=auto --where Company=A --where Company=B"),
    ],
)
def test_a_form_gives_the_right_factors_and_no_warning(triangle, text, options):
    result = triangle(text, *options.split())
    assert result.stderr == ""
    assert json.loads(result.stdout) == RIGHT


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (form("incremental"), "", "labelled incremental, expected cumulative ones. Add them up with --incremental"),
        (form("incremental").partition("\n")[2], "", "look incremental, not cumulative: 8 of 10 fall"),
        (form("zero-fill"), "", "line 3, column 15: found zeros below the latest diagonal"),
        (wide("AY,1,2,3,4,5", "0"), "--incremental", "zeros below the latest diagonal"),
        (form("several-amounts"), "", "'Paid', 'Incurred': choose one with --amount"),
        (form("part-year-diagonal"), "", "Error: t.csv: the latest valuation, 2021-09-30, is off the yearly cycle"),
        (LINES, "--amount Paid", "differ in Line ('auto', 'home')"),
        (LINES, "--amount Paid --where Line=boat", "no row has 'boat' under 'Line': found 'auto', 'home'"),
        (LINES.replace(",B,", ",Total,"), "--amount Paid --where Line=auto", "would count twice"),
        (LINES, "--amount Payd", "Is 'Paid' meant to be it?"),
        ("AY,Age,Paid\n2020,24,5\n2021,12,4\n", "", "two ages or more for the same period"),
        ("Age,2020,2021\n12,5100,6300\n24,7400,\n", "", "transpose the triangle"),
        (WIDE.replace(",12,", ",#N/A,"), "", "found the heading '#N/A', expected an age"),
        (WIDE, "--limit 1000", "--limit is for the rows of single claims"),
        (WIDE.replace("2021", "2O21"), "", "found '2O21'"),
        (form("valuations-across").replace("2018,XXX", "2018,9"), "", "valued before its period"),
    ],
)
def test_what_cannot_be_right_is_refused(triangle, text, options, message):
    result = triangle(text, *options.split())
    assert result.exit_code == 2
    assert message in result.stderr


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (form("age-zero"), "", "amounts at age 0"),
        (WIDE + "Amounts in $000\n", "", "line 7: a footnote says '$000'"),
        *((f"{WIDE}{words}\n", "", "a footnote says") for words in ("x1000", "Figures in '000", "thousands of $")),
        (
            f"{WIDE}\nCumulative incurred\n{WIDE.replace(',4', ',5')}",
            "",
            "line 10: the amounts from here on are left out",
        ),
        (
            WIDE.replace("530", "5300"),
            "",
            "line 6, column 12: the amount for 2021-12-31 at 12 months, 5,300, stands out",
        ),
        (WIDE.replace("Accident year", "Accident year (thousands)"), "", "a heading says 'thousands'"),
        (LINES, "--amount Paid --where Line=auto", "differ in Company ('A', 'B') are added together"),
    ],
)
def test_what_may_be_wrong_is_read_with_a_warning(triangle, text, options, message):
    result = triangle(text, *options.split())
    assert message in result.stderr
    assert json.loads(result.stdout) == RIGHT


def test_other_doubts(triangle):
    assert "look cumulative already" in triangle(WIDE, "--incremental").stderr
    assert "repeats the one before it" in triangle(form("future-cells")).stderr
    partial = triangle(
        LINES.replace("auto,B,2017,5,7,9\n", ""), "--amount=Paid", "--where=Line=auto", "--sum-over=Company"
    )
    assert "auto, B has no amount for 2017-12-31 at 60 months" in partial.stderr


def test_a_slip_in_the_last_column_has_no_other_ratio_to_be_compared_with(triangle):
    assert "line 2, column 60: the link ratio 60:48" in triangle(WIDE.replace("937", "9370")).stderr


@pytest.mark.parametrize(
    ("amounts", "looks_incremental"),
    [
        ([300, 400, 330, 270, 220], True),
        ([100, 250, 350, 350, 300, 240, 190], True),
        ([1000, 900, 880, 878, 878], False),
        ([1000, 1300, 1220, 1150, 1100, 1080], False),
    ],
)
def test_slow_increments_are_told_from_salvage_and_released_reserves(triangle, amounts, looks_incremental):
    years = len(amounts)
    rows = (",".join(map(str, [2010 + at, *amounts[: years - at]])) for at in range(years))
    text = "\n".join([",".join(["AY", *(str(12 * lag + 12) for lag in range(years))]), *rows])
    assert ("look incremental" in triangle(text).stderr) == looks_incremental
    assert ("look cumulative" in triangle(text, "--incremental").stderr) != looks_incremental


def test_a_part_year_diagonal_can_be_left_out(triangle):
    found = json.loads(triangle(form("part-year-diagonal"), "--valued", "2020-12-31").stdout)
    assert found["factors"] == pytest.approx([2264 / 1265, 1805 / 1523, 918 / 861])


@pytest.mark.parametrize(
    "label",
    [
        lambda y, q: f"{y}Q{q}",
        lambda y, q: f"Q{q} {y}",
        lambda y, q: f"{y}-{3 * q - 2:02}",
        lambda y, q: f"{y}-{3 * q - 2:02}-01",
    ],
)
def test_quarters_are_kept_or_added_into_years(triangle, label):
    """Each quarter's amount is 100 for each quarter of its age."""
    quarters = [(year, quarter) for year in (2020, 2021) for quarter in (1, 2, 3, 4)]
    rows = (
        f"{label(*quarters[at])},{label(*quarters[to])},{100 * (to - at + 1)}" for at in range(8) for to in range(at, 8)
    )
    text = "\n".join(["origin,valuation,paid", *rows])
    assert json.loads(triangle(text).stdout) == {
        "ages": list(range(3, 25, 3)),
        "factors": pytest.approx([(n + 1) / n for n in range(1, 8)]),
    }
    assert json.loads(triangle(text, "--period", "year").stdout) == {"ages": [12, 24], "factors": [2.6]}


def test_lags_are_quarters_if_each_year_has_four_less(triangle):
    assert json.loads(
        triangle(form("zero-fill").replace("3,6,9,12,15,18,21,24", "1,2,3,4,5,6,7,8").replace(",0", ",")).stdout
    )["ages"] == list(range(3, 25, 3))


@pytest.mark.parametrize("name", ["synthetic.xls", "synthetic.xlsb"])
def test_a_binary_workbook(run, name):
    """Written by xlwt and pyxlsbwriter, with dates as the origins."""
    assert json.loads(run("triangle", FORMS / name, "--json").stdout) == RIGHT


def test_an_opendocument_workbook(run):
    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'.format
    rows = [
        "<table:table-cell/>" + "".join(map(cell, RIGHT["ages"])),
        *("".join(map(cell, [y, *r])) for y, r in ROWS.items()),
    ]
    with zipfile.ZipFile("t.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
        book.writestr(
            "content.xml",
            f'<office:spreadsheet><table:table table:name="Paid">{body}</table:table></office:spreadsheet>',
        )
    assert json.loads(run("triangle", "t.ods", "--json").stdout) == RIGHT


SERIES = TableSpec("t", "", {"Year ending": DATE, "Losses": AMOUNT, "Claims": optional(AMOUNT)})


def test_periods_and_export_marks_in_any_table(tmp_path):
    (tmp_path / "t.csv").write_text("Year.ending,Losses,Claims\n2015,1,NA\n2017Q1,1,.\nJun-17,1,2\n2018H1,1,2\n")
    rows = read_table(tmp_path / "t.csv", "t.csv", SERIES).rows
    assert [str(row.date("Year ending")) for row in rows] == ["2015-12-31", "2017-03-31", "2017-06-30", "2018-06-30"]
    assert [row.has("Claims") for row in rows] == [False, False, True, True]
    write_workbook(tmp_path / "t.xlsx", {"t": [["Year ending", "Losses"], [(42795, "mmm-yy"), 1]]})
    assert read_table(tmp_path / "t.xlsx", "t.xlsx", SERIES).rows[0].date("Year ending") == date(2017, 3, 31)


def test_a_heading_in_thousands_is_not_taken_for_a_misspelling(tmp_path):
    (tmp_path / "t.csv").write_text("Year ending,Losses ($000)\n2015,1\n")
    with pytest.raises(InputError, match="multiply them out"):
        read_table(tmp_path / "t.csv", "t.csv", SERIES).rows[0].number("Losses")


@pytest.mark.parametrize(
    ("kind", "table", "status", "message"),
    [
        ("future-cells", "bodily_injury_triangle", 2, "line 6, column 63: the amount for 2016-12-31 at 63 months"),
        (
            "other-valuation",
            "bodily_injury_triangle",
            2,
            "evaluation_date, 2020-03-31; the latest diagonal is 2021-03-31",
        ),
        ("unnamed-triangle", "property_damage_triangle", 2, "property_damage_triangle.csv: its years end on January 1"),
        ("thousands", "liability_experience", 0, "liability_experience.csv, line 8: a footnote says 'in thousands'"),
    ],
)
def test_a_filing_names_the_table(run, mine, kind, table, status, message):
    shutil.copyfile(FORMS / f"{kind}.csv", mine / f"multistate/{table}.csv")
    result = run("check", mine)
    assert message in result.stderr
    assert result.exit_code == status


def test_triangles_must_share_a_valuation_where_no_date_is_set(tmp_path):
    tables = []
    for name, text in (("a", WIDE), ("b", WIDE), ("c", wide("AY,15,27,39,51,63"))):
        (tmp_path / name).write_text(text)
        tables.append(read_table(tmp_path / name, name, schema.triangle("", "")))
        read_triangle(tables[-1])
    (warning,) = valuation_warnings(tables)
    assert warning.message.startswith("c: its latest diagonal is valued on 2022-03-31")


def change(folder):
    return filing_gen.calculate(folder).figures["statewide.change"].value


def test_bare_years_in_a_filing(mine):
    changes = set()
    for name in ("period-labels.csv", "period-labels.clean.csv"):
        shutil.copyfile(FORMS / name, mine / "multistate/collision_experience.csv")
        changes.add(change(mine))
    assert len(changes) == 1


def test_a_filing_draws_its_triangles_from_one_extract(run, mine, tmp_path):
    before, rows, settings = change(mine), ["Coverage,Accident year,Valuation date,Movement,Count"], "triangles:\n"
    for coverage in ("bodily_injury", "collision"):
        path = mine / f"multistate/{coverage}_triangle.csv"
        for line in path.read_text().splitlines()[1:]:
            year, amounts = int(line[:4]), [0, *map(int, filter(None, line.split(",")[1:]))]
            rows += [
                f"{coverage},{year},{year + n}-03-31,{amounts[n] - amounts[n - 1]},1" for n in range(1, len(amounts))
            ]
        path.unlink()
        settings += f"  {coverage}_triangle:\n    file: extract.csv\n    amount: Movement\n    incremental: true\n"
        settings += f"    where: {{Coverage: {coverage}}}\n"
    (mine / "extract.csv").write_text("\n".join(rows))
    with (mine / "filing.yaml").open("a") as file:
        file.write("\n" + settings)
    assert change(mine) == before
    said = [line for line in run("check", mine).stderr.splitlines() if "extract" in line]
    assert len(said) == 1 and "the column 'Count' ('1') is not used" in said[0]
    run("init", "copy", "--like", mine)
    assert change(tmp_path / "copy") == before
