"""A manual's tables as people keep them, and the rule by which a risk finds its row."""

from decimal import Decimal

import openpyxl
import pytest

from filing_gen.inputs import InputError
from filing_gen.rating.keys import KeyKind, read_key
from filing_gen.rating.reading import read_manual
from tests.support.manuals import manual_of, premium, write_manual


@pytest.fixture
def table(tmp_path):
    def manual(rows, settings="{}"):
        return manual_of(tmp_path, f"steps: [{{name: Rate, start: rates}}]\ntables: {{rates: {settings}}}", rates=rows)

    return manual


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("1 to 4", "1 4", "0 5"),
        ("1–4", "1 2.5", "4.01"),
        ("10 - 39 years", "14", "40"),
        ("15+", "15 999", "14"),
        ("65 and older", "65", "64"),
        ("25 years or more", "25", "24"),
        ("Over 15", "15.1", "15"),
        (">= 15", "15", "14"),
        ("<25", "24.9 -1", "25"),
        ("Up to $80,000", "80000", "80001"),
        ("1939 and prior", "1900 1939", "1940"),
        ("$100,000 - $199,999", "100000 199999", "200000"),
        ("100K to under 1M", "100000 999999", "1000000"),
        ("over 10 to 20", "20", "10"),
        ("[0, 10)", "0", "10"),
        ("-10% to 5%", "-0.1 0.05", "0.06"),
    ],
)
def test_bands_as_people_write_them(text, inside, outside):
    band = read_key(text).band
    assert all(band.holds(Decimal(amount)) for amount in inside.split())
    assert not any(band.holds(Decimal(amount)) for amount in outside.split())


@pytest.mark.parametrize(
    "text", ["100/300", "HO-3", "A+", "43215-1234", "Other", "All other perils", "8B", "2024-01-05"]
)
def test_codes_that_are_no_band(text):
    assert read_key(text, "Class").kind is KeyKind.CODE


def test_an_equal_cell_wins_and_then_a_band_and_then_all_other(table):
    manual = table("Age,Value|All other ages,9|1 to 10,2|5,3|Unknown,4")
    ages = ["5", "5.0", "6", "1-10", "unknown", "11"]
    assert [premium(manual, Age=age) for age in ages] == [3, 3, 2, 2, 4, 9]
    with pytest.raises(InputError, match="Age: in the table rates, found an empty cell"):
        premium(manual, Age="")


def test_several_keys(table):
    manual = table("Use,Age,Rate|Farm,All other,1|Any,under 25,2|Work,25+,3|Any,Any,4")
    risks = [("Farm", 20), ("Work", 20), ("Work", 30), ("", 30)]
    assert [premium(manual, Use=use, Age=age) for use, age in risks] == [1, 2, 3, 4]


def test_codes_as_a_spreadsheet_leaves_them(table):
    manual = table('Code,Value|01,1|1,2|"$1,000",3|2%,4|00501,5|Yes,6')
    assert [premium(manual, Code=code) for code in ("01", "1", "1000", "0.02", "501", "TRUE")] == [1, 2, 3, 4, 5, 6]
    with pytest.raises(InputError, match="could be 01 or 1"):
        premium(manual, Code="001")


def test_bands_in_two_columns(table):
    manual = table("Age from,Age to,Factor|,17,1|18,18,2|19,64,3|65,,4")
    assert [premium(manual, Age=age) for age in (16, 18, 64, 90)] == [1, 2, 3, 4]
    assert not manual.warnings


def test_interpolation_and_each_further_unit(table):
    rows = 'Form,Limit,Value|A,up to 80000,1|A,100000,2|A,200000,5|A,"Each additional $10,000",0.5|B,0,0|B,300000,3'
    manual = table(rows, "{interpolate: limit}")
    amounts = [5, 90000, 147000, 200000, 225000]
    assert [float(premium(manual, Form="A", Limit=own)) for own in amounts] == [1, 1.5, 3.41, 5, 6.25]
    assert premium(manual, Form="B", Limit=100000) == 1
    with pytest.raises(InputError, match="Limit '300001', which no row has together"):
        premium(manual, Form="B", Limit=300001)


def test_a_part_of_a_further_unit_may_count_as_a_whole(table):
    manual = table("Limit,Rate|1 to 5000,20|Each further 1000 or part thereof,3")
    assert [premium(manual, Limit=limit) for limit in (5000, 5001, 7000)] == [20, 23, 26]


def test_grids(table):
    manual = table("Class / Age,<25,25+|A+,1,2|A-,3,Refer to company", "{across: Age}")
    assert [premium(manual, Class="A+", Age=25), premium(manual, Class="a-", Age=24)] == [2, 3]
    with pytest.raises(InputError, match=r"A-, 25\+ has no value: found 'Refer to company'"):
        premium(manual, Class="A-", Age=30)
    manual = table("Form,Class,500,1000|HO3,1,1,2|HO5,1,3,4", "{across: Deductible, down: [Form, Class]}")
    assert premium(manual, Form="HO5", Class=1, Deductible="$500") == 3


def test_sheets_of_one_workbook_under_titles(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.title = "Base rates"
    for row in (["Base rates by peril"], [], ["Fire", "Wind"], [100, 50]):
        workbook.active.append(row)
    sheet = workbook.create_sheet("Territory factors")
    for row in (["Rule 301"], ["Territory", "Description", "Fire", "Wind"], [1, "Coast", 1, 2.5], [2, "Hills", 1.1, 1]):
        sheet.append(row)
    steps = "steps: [{name: Base, start: Base rates}, {name: Territory, times: territory_factors}]"
    workbook.save(write_manual(tmp_path, f"coverages: [fire, wind]\n{steps}") / "Homeowners 2027.xlsx")
    manual = read_manual(tmp_path)
    assert (premium(manual, Territory="01"), manual.warnings) == (225, ())
    factor = manual.tables["territory_factors"].value(0, "fire")
    assert str(factor) == "1.00" and "sheet Territory factors, cell C3" in str(factor.source)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Age,Value|1 to 10,1|8 to 20,2", r"line 3: the band '8 to 20' overlaps '1 to 10' in row 2"),
        ("Age,Value|0 to 10,1|10 to 20,2", "Say which has 10"),
        ("Age,Value|1 to 99,1|2 to 3,2", "overlaps"),
        ("A,B,Value|1 to 5,1 to 5,1|6+,1 to 9,1|4 to 5,5+,2", "line 4: the band '4 to 5' overlaps"),
        ("Limit,Value|100-300,1|250-500,2", r"codes: \[Limit\]"),
        ("Age,Value|1-4,1|1 to 4,2", "given twice"),
        ("Use,Value|Farm,1|FARM,2", "given twice"),
        ("Value|1|2", "no keys has one row"),
        ("Use,Value|Farm,1.O5", "found '1.O5', expected a number"),
        ("Class,Frame,Masonry|1,1,2", "across: Construction"),
        ("Class,Factor,Rate|1,1,2", "both Factor and Rate"),
    ],
)
def test_tables_that_are_refused(table, rows, message):
    with pytest.raises(InputError, match=message):
        table(rows)


def test_codes_that_look_like_bands(table):
    assert premium(table("Limit,Value|100-300,1|250-500,2", "{codes: Limit}"), Limit="250-500") == 2


@pytest.mark.parametrize(
    ("keys", "has_gap"),
    [
        ("1 to 4|6 to 9", True),
        ("1 to 4|5|7|8+", True),
        ("0 to 9.9|10.1 to 20", True),
        ("under 10|over 10", True),
        ("1 to 4|5 to 9", False),
        ("1|2-14|15+", False),
        ("0 to under 10|10+", False),
        ("1 to 10|5|11+", False),
        ("250|500|1000+", False),
        ("1 to 4|6 to 9|All other", False),
    ],
)
def test_gaps(table, keys, has_gap):
    manual = table("Age,Value|" + keys.replace("|", ",1|") + ",1")
    assert [warning.code for warning in manual.warnings] == (["gap-between-bands"] if has_gap else [])


def test_yes_and_no_as_a_book_writes_them(table):
    manual = table("Alarm,Value|Yes,1|All other,2")
    assert [premium(manual, Alarm=cell) for cell in ("Y", "true", "1", "N", "0")] == [1, 1, 1, 2, 2]


def test_keys_that_are_also_headings(tmp_path):
    steps = "coverages: [fire, wind_hail]\nsteps: [{name: Base, start: rates}]"
    rows = 'Rates per $1000 of insurance|Plan,Peril,Rate|Premium,Fire,1|Premium,Wind/Hail,"1,020"|Premium,All other,4'
    manual = manual_of(tmp_path, steps, rates=rows)
    assert (premium(manual, Plan="premium"), manual.warnings) == (1021, ())


def test_decimal_commas(table):
    assert premium(table("Zone;Factor|1;0,95|2;1,125"), Zone=2) == Decimal("1.125")


def test_a_band_that_a_spreadsheet_made_a_date(table):
    assert [warning.code for warning in table("Class,Value|4-Jan,1|5,2").warnings] == ["date-for-band"]
