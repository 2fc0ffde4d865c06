"""Codes are text: those that differ stay apart, and one that a program has respelt is still found."""

from decimal import Decimal
from itertools import permutations

import openpyxl
import pytest

import filing_gen
from filing_gen import FilingError
from filing_gen.inputs.values.codes import Codes, code_in, level_ids, name_ids
from tests.lines.adoption.common import adoption

COMPANY = """\
format: 1
line: company
program: Personal auto
state: OH
state_name: Ohio
filing_id: T-1
filer: {name: Example Mutual}
date: 2024-06-01
evaluation_date: 2023-12-31
trend_date: 2025-01-01
trend: {loss: 0%}
expense: {variable: 25%, profit: 5%}
rates: {base: 500}
"""
EXPERIENCE = """\
Year ending,Earned premium,Losses,Development factor
2021-12-31,1000000,700000,1.02
2022-12-31,1100000,720000,1.10
2023-12-31,1200000,660000,1.35
"""
LEVELS = "Variable,Level,Current,Exposure,Indicated\n"


def company(folder, more="", **tables):
    (folder / "filing.yaml").write_text(COMPANY + more, encoding="utf-8")
    for name, text in {"experience": EXPERIENCE, **tables}.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def refusal(folder):
    with pytest.raises(FilingError) as raised:
        filing_gen.calculate(folder)
    return str(raised.value)


def warned(calculation, code):
    return [finding.message for finding in calculation.findings if finding.code == code]


@pytest.mark.parametrize(
    "levels",
    [
        ("A", "A-", "A+", "A--"),
        ("-1", "1", "01", "1%"),
        ("1.5", "1-5", "1/5", "15"),
        ("<25", "≤25", "25", "under 25"),
        ("東京", "大阪", "Москва", "-"),
        ("किला", "कुल", "कल", "a"),
    ],
)
def test_each_level_has_an_id_of_its_own_whatever_the_order(levels):
    ids = level_ids(levels)
    assert len(set(ids.values())) == len(levels)
    assert all(level_ids(order) == ids for order in permutations(levels))


def test_ids_that_were_distinct_stay_as_they_were():
    assert list(level_ids(["A-", "5%", "25+", "Café", "-"]).values()) == ["a", "5", "25_plus", "caf", "blank"]


def test_spellings_of_one_name_share_an_id():
    names = ["Other acquisition", "other-acquisition", "Налоги", "Комиссия"]
    assert list(name_ids(names).values()) == ["other_acquisition", "other_acquisition", "налоги", "комиссия"]


@pytest.mark.parametrize(
    ("cell", "code"),
    [("1e+05", "100000"), ("1.2e+07", "12000000"), ("1.23457e+06", None), ("1E+05", None), ("100,000", None)],
)
def test_only_a_number_that_r_wrote_exactly_is_written_out(cell, code):
    assert code_in(cell) == (code or cell)


def test_a_code_is_found_in_any_spelling_that_leaves_one_choice():
    codes = Codes(["yes", "0042", "$1,000", "A-", "7", "07"])
    found = map(codes.find, ["TRUE", "42.0", "1000", "a\u2212", "07", "007", "A"])
    assert list(found) == ["yes", "0042", "$1,000", "A-", "07", None, None]
    assert Codes(["OH", "oh", "1", "01"]).matching("Oh") == ["OH", "oh"]


def test_a_minus_is_a_level_of_its_own(tmp_path):
    table = LEVELS + "Tier,A-,1.10,700,1.18\nTier,A+,0.85,300,0.80\nTier,A,1.00,1200,1.00\n"
    figures = filing_gen.calculate(company(tmp_path, relativities=table)).figures
    assert figures["base_rate.off_balance"].value == pytest.approx(Decimal(826 + 240 + 1200) / (770 + 255 + 1200))
    assert [str(figures[f"relativity.tier.{id}.selected"]) for id in ("a", "a_minus")] == ["1.00", "1.18"]


def test_variables_in_other_scripts_are_selected_rated_and_cited(tmp_path):
    table = LEVELS + "क्षेत्र,दिल्ली,1.00,10,1.00\nक्षेत्र,पुणे,1.20,10,1.25\nЗона,Москва,1.00,10,1.00\nЗона,Казань,2,10,2\n"
    book = "Policy,क्षेत्र,Зона,Exposure\n1,दिल्ली,казань,1000\n01,पुणे,Москва,1000\n"
    more = "selections: {relativity.зона.казань.selected: {value: 2.10, reason: Judgment.}}\n"
    filing = filing_gen.calculate(company(tmp_path, more, relativities=table, book=book))
    assert filing.figures["impact.written_premium"].value == 500 * (2000 + 1200)
    assert filing.figures["impact.policyholders"].value == 2
    assert str(filing.figures["relativity.зона.казань.change"]) == "+5.0%"
    assert "[[relativit" not in filing.figures_json().decode()
    (warning,) = warned(filing, "missing-letters")
    assert "line 2, Variable: 'क्षेत्र' has letters that the PDF's font lacks" in warning


def test_a_workbooks_true_matches_a_csv_files(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Variable", "Level", "Current", "Exposure"], ["Alarm", False, 1, 15], ["Alarm", True, 0.9, 10]):
        book.active.append(row)
    book.save(tmp_path / "relativities.xlsx")
    company(
        tmp_path, "relativities: {Alarm: {base: FALSE}}\n", book="Policy,Alarm,Exposure\nF1,FALSE,1500\nF2,true,1000\n"
    )
    assert filing_gen.calculate(tmp_path).figures["impact.written_premium"].value == 1_200_000


@pytest.mark.parametrize(("base", "other"), [("0", "0.1398"), ("", "0.1398"), ("1", "-0.0513")])
def test_log_coefficients_are_named(tmp_path, base, other):
    table = LEVELS + f"Area,A,1.00,1200,{base}\nArea,B,1.10,700,{other}\nArea,C,1.30,300,0.2852\n"
    assert "give exp of each" in refusal(company(tmp_path, relativities=table)).lower()


def test_log_coefficients_beside_a_base_of_one_are_warned_of(tmp_path):
    table = LEVELS + "Area,A,1.00,1200,1\nArea,B,1.10,700,0.1398\nArea,C,1.30,300,0.2852\n"
    assert warned(filing_gen.calculate(company(tmp_path, relativities=table)), "log-coefficients")


def costs(*rows):
    return "Class,Current loss cost,Revised loss cost\n" + "".join(f"{row}\n" for row in rows)


def book(*classes):
    return "Policy,Class,Exposure\n" + "".join(f"P{at},{code},1\n" for at, code in enumerate(classes))


def test_01_and_1_are_two_classes_where_both_exist(tmp_path):
    table = costs("01,100,110", "1,200,220")
    both = filing_gen.calculate(adoption(tmp_path, loss_costs=table, book=book("01", "1", "1")))
    assert (both.figures["impact.written_premium"].value, both.warnings) == (140 + 2 * 280, [])
    (warning,) = filing_gen.calculate(adoption(tmp_path, loss_costs=table, book=book("1", "1"))).warnings
    assert "as if a spreadsheet had dropped them" in warning
    assert "could be 01 or 1" in refusal(adoption(tmp_path, loss_costs=table, book=book("001")))


def test_a_round_policy_number_from_r_is_the_same_policy(tmp_path):
    rows = "Policy,Class,Exposure\n99999,A,1\n1e+05,A,2\n100000,A,4\n"
    figures = filing_gen.calculate(adoption(tmp_path, loss_costs=costs("A,100,110"), book=rows)).figures
    assert (figures["impact.policyholders"].value, figures["impact.written_premium"].value) == (2, 7 * 140)


def test_a_table_that_mixes_01_and_1_still_rates_its_book_and_says_so(tmp_path):
    table = "Territory,Class,Current loss cost,Revised loss cost\n01,A,100,110\n1,B,200,220\n"
    rows = "Policy,Territory,Class,Exposure\nP,01,A,1\nQ,01,B,1\n"
    filing = filing_gen.calculate(adoption(tmp_path, loss_costs=table, book=rows))
    assert filing.figures["impact.written_premium"].value == 420
    assert "so it is rated as territory 1, class B" in warned(filing, "respelt-code")[0]


def test_a_class_without_its_suffix_is_rated_and_told_so(tmp_path):
    table = costs("6872F,100,110", "7380X,200,220", "7380F,300,330")
    filing = filing_gen.calculate(adoption(tmp_path, loss_costs=table, book=book("6872", "7380x")))
    assert filing.figures["impact.written_premium"].value == 420
    assert "6872 as 6872F" in warned(filing, "missing-suffix")[0]
    assert "lacks the bureau's suffix: write 7380X or 7380F" in refusal(
        adoption(tmp_path, loss_costs=table, book=book("7380"))
    )


def test_coverages_and_companies_in_another_script_have_multipliers_of_their_own(tmp_path):
    table = "Coverage,Current loss cost,Revised loss cost\nОгонь,100,110\nКража,200,220\n"
    rows = "Policy,Company,Coverage,Exposure\nP,юг,Огонь,1\nQ,север,Кража,1\nR,юг,Кража,1\n"
    overrides = {"multiplier.coverages.Кража.current": "1.5", "multiplier.companies": {"юг": {}, "север": {}}}
    filing = filing_gen.calculate(filing_gen.load(adoption(tmp_path, loss_costs=table, book=rows), overrides))
    assert filing.figures["impact.written_premium"].value == 140 + 300 + 300
    assert "multiplier.север.кража.selected" in filing.figures


def test_a_bureaus_territories_stay_apart(tmp_path):
    filing_gen.init(tmp_path / "auto", like="MT/CA-2018-BRLA1")
    before = filing_gen.calculate(tmp_path / "auto").figures
    renamed = {"101": ("A-", "a_minus"), "105": ("A", "a"), "106": ("01", "01"), "107": ("1", "1")}
    for path in (tmp_path / "auto").glob("*.csv"):
        text = path.read_text(encoding="utf-8-sig")
        for old, (new, _) in renamed.items() if text.startswith("Territory") else ():
            text = text.replace(f"\n{old},", f"\n{new},")
        path.write_text(text, encoding="utf-8")
    after = filing_gen.calculate(filing_gen.load(tmp_path / "auto", {"territories.code_width": 0})).figures
    for old, (_, id) in renamed.items():
        assert (
            after[f"manual.territory_{id}.trucks.liability"].value
            == before[f"manual.territory_{old}.trucks.liability"].value
        )
