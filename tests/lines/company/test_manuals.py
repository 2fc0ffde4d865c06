"""A company's filing that is priced by its own rating manuals."""

import shutil
from decimal import Decimal as D
from itertools import cycle

import pytest

import filing_gen
from filing_gen.building.delivery import deliver
from filing_gen.building.products import Material, products
from filing_gen.figures import round_decimal
from filing_gen.rating.reading import read_manual
from filing_gen.rating.writing import manual_files
from filing_gen.steps.rating.differences import moved_steps, moved_tables
from tests.support import homeowners
from tests.support.manual import follow
from tests.support.manuals import TEXTBOOK, premium
from tests.sweeps.rating import seeded_book, seeded_manual

from .priced import words
from .with_manuals import (
    REDRAWN,
    STEPS,
    TABLES,
    WithManuals,
    codes,
    is_near,
    seeded_rows,
    values,
    write_rows,
    written_and_read,
)

TERRITORY_OF = {"00011": "North", "00012": "Coast", "00013": "South", "00014": "West"}
REVIEWED = "Variable,Level,Current,Selected,Exposure|" + "|".join(
    f"Territory,{level},100" for level in ("North,1.00,1.00", "South,1.20,1.30", "West,0.80,0.75", "Coast,1.00,1.50")
)
ONLY_ZIPS = {**REDRAWN, "territories": TABLES["territories"] + "|Coast,1.00"}


def territory(row):
    return TERRITORY_OF[row["ZIP"]]


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "f"


@pytest.mark.parametrize("change", ["8", "-6", "0"])
def test_the_final_manual_gives_the_change_with_its_fee_and_minimum(folder, change):
    filing = WithManuals(folder, f"{change}%")
    found = filing.calculate()
    (given,) = filing.changes(found).values()
    assert is_near(given, change)
    assert abs(found.revision.final.achieved_change.value - given) < D("1e-9")
    rates = values(filing.final(found), "base_rates", "fire")[""] / 300, found.figures["base_rate.factor"].value
    assert abs(rates[0] - rates[1]) < D("0.00002")
    assert values(filing.final(found), "territories") == values(read_manual(folder / "proposed"), "territories")


def test_each_coverage_takes_its_own_change_and_one_that_is_not_reviewed_stays(folder):
    filing = WithManuals(folder, {"fire": "10%", "wind": "-5%"})
    found = filing.calculate()
    assert [str(found.figures[f"{key}.rate_change"]) for key in ("fire", "wind")] == ["+10.0%", "−5.0%"]
    assert values(filing.final(found), "base_rates", "theft") == {"": 40}
    assert abs(filing.changes(found)["all"] - found.revision.final.achieved_change.value) < D("1e-9")
    parts = [found.figures[id].value for id in ("fire.premium_change", "wind.premium_change")]
    others = found.figures["statewide.unreviewed_change"].value
    assert sum(parts) + others == found.figures["statewide.premium_change"].value


STARTS = {
    "a number": ("500", {}),
    "one value for all": ("base", {"base": "Rate|180"}),
    "a row for each": ("base", {"base": "Coverage,Rate|fire,300|All other,120"}),
    "a product": ('"base * [Units] / 2"', {"base": "Rate|180"}),
    "a factor first": ('"loading * base"', {"loading": "Factor|1.1", "base": "Rate|180"}),
    "a sum": ('"base + [Units]"', {"base": "Rate|180"}),
    "a table that another step uses": ("classes", {}),
}


@pytest.mark.parametrize("name", STARTS)
def test_any_start_is_scaled_for_each_coverage(folder, name):
    start, more = STARTS[name]
    tables = {key: text for key, text in TABLES.items() if key != "base_rates"} | more
    steps = STEPS.replace("base_rates", start).replace("9000", "0").replace("plus: 50", "plus: 0")
    settings = "coverages: {fire: {}, rest: {rates: {coverages: [wind, Theft]}}}"
    filing = WithManuals(folder, {"fire": "10%", "rest": "-5%"}, settings, steps=steps, tables=tables)
    found = filing.calculate()
    was, now = (filing_gen.rate(own, folder / "book.csv") for own in (folder / "current", _written(filing, found)))
    assert is_near(D(now["fire"].sum() / was["fire"].sum() - 1), 10)
    assert is_near(D((now["wind"] + now["theft"]).sum() / (was["wind"] + was["theft"]).sum() - 1), -5)


def test_whole_dollars_apply_to_base_rates_and_not_to_a_factor(folder):
    found = WithManuals(folder, {"fire": "10%", "wind": "3%"}, "rates: {places: 0}").calculate()
    assert values(found.final_manual, "base_rates", "fire")[""] % 1 == 0
    assert is_near(found.revision.final.achieved_by_coverage["fire"].value, 10, "0.002")
    steps = STEPS.replace("start: base_rates", "start: base_rates + 10")
    filing = WithManuals(folder.with_name("g"), more="rates: {places: 0}", steps=steps)
    assert is_near(filing.changes(filing.calculate())["all"], 8)


def _written(filing, calculation):
    filing.final(calculation)
    return filing.folder.parent / "final"


def test_a_manual_that_lists_no_coverages_may_key_its_tables_by_them(folder):
    steps = 'steps:\n  - {name: Base, start: base}\n  - {name: Units, times: "[Units]", round: 0}\n'
    rows = [{**row, "Coverage": name} for row in seeded_rows() for name in ("Fire", "Wind")]
    tables = {"base": "Coverage,Rate|Fire,300|Wind,200"}
    filing = WithManuals(folder, {"fire": "10%", "wind": "-5%"}, steps=steps, tables=tables, proposed={}, rows=rows)
    assert values(filing.final(filing.calculate()), "base") == {"Fire": 330, "Wind": 190}


def test_relativities_feed_their_table_for_their_coverage_alone(folder):
    filing = WithManuals(folder, {"fire": "5%", "wind": "9%", "theft": "0%"}, proposed=ONLY_ZIPS)
    found = filing.table("wind_relativities", REVIEWED).calculate()
    final = filing.final(found)
    assert list(values(final, "territories", "wind").values()) == [1, D("1.3"), D("0.75"), D("1.5")]
    assert list(values(final, "territories", "fire").values()) == [1, D("1.2"), D("0.8"), 1]
    assert str(found.figures["wind.rate_change"]) == "+9.0%"
    assert final.tables["territories"].source.startswith("For wind, the relativities that this filing selects")
    assert not {"differs-from-manual", "replaced-in-manual"} & set(codes(found))


def test_relativities_move_each_perils_factor_and_a_table_of_base_rates_in_proportion(folder):
    reviewed = "Variable,Level,Current,Selected,Exposure|Class,A,1.00,1.00,10|Class,B,1.25,1.50,10"
    filing = WithManuals(folder).table("relativities", reviewed)
    final = filing.final(filing.calculate())
    assert [values(final, "classes", peril)["B"] for peril in final.coverages] == [D("1.8"), D("1.32"), D("1.08")]

    steps = 'steps:\n  - {name: Base, start: rates}\n  - {name: Units, times: "[Units]"}\n'
    tables = {"rates": "Class,Rate|A,400|B,500"}
    filing = WithManuals(folder.with_name("g"), steps=steps, tables=tables, proposed={}).table("relativities", reviewed)
    found = filing.calculate()
    rates = values(filing.final(found), "rates")
    assert round(rates["B"] / rates["A"], 4) == D("1.5")
    assert is_near(filing.changes(found)["all"], 8)


def test_a_relativity_that_a_manual_gives_otherwise_is_warned_of(folder):
    found = WithManuals(folder).table("relativities", REVIEWED.replace("West,0.80", "West,0.85")).calculate()
    assert {"differs-from-manual", "replaced-in-manual"} <= set(codes(found))


def test_a_total_cap_holds_on_what_a_redrawn_territory_pays(folder):
    filing = WithManuals(folder, more="relativities: {territory: {total_cap: 15%}}", proposed=ONLY_ZIPS)
    found = filing.table("relativities", REVIEWED).calculate()
    assert max(filing.changes(found, territory).values()) <= D("0.15")
    # The cap holds before the minimum premium too, and that is the measure which comes up to it.
    assert D("0.14") < found.revision.ranges.own["base_rate.held.territory.whole"].largest.change.value <= D("0.15")
    assert is_near(filing.changes(found)["all"], 8)


@pytest.mark.parametrize("is_reviewed", [True, False])
@pytest.mark.parametrize("make_up", ["true", "false"])
def test_an_amendments_limit_holds_on_each_territory(folder, is_reviewed, make_up):
    filing = WithManuals(folder, proposed=ONLY_ZIPS if is_reviewed else REDRAWN)
    if is_reviewed:
        filing.table("relativities", REVIEWED)
    found = filing.calculate(limits__territory__cap="12%", limits__territory__floor="-3%", limits__make_up=make_up)
    changes = filing.changes(found, territory)
    assert D("-0.03") <= min(changes.values()) and max(changes.values()) <= D("0.12")
    assert D("0.11") < found.revision.ranges.by_level["territory"].largest.change.value <= D("0.12")
    assert is_near(filing.changes(found)["all"], 8, "0.001") == (make_up == "true")


def test_a_limit_on_classes_and_on_both_together_holds(folder):
    filing = WithManuals(folder, proposed={**REDRAWN, "classes": TABLES["classes"].replace("1.50", "1.90")})
    found = filing.calculate(limits__class__cap="9%")
    assert max(filing.changes(found, lambda row: row["Class"]).values()) <= D("0.09")
    found = filing.calculate(limits__combined__cap="14%")
    assert D("0.13") < max(filing.changes(found, lambda row: (territory(row), row["Class"])).values()) <= D("0.14")


def test_a_limit_counts_a_peril_that_does_not_use_the_table(folder):
    steps = STEPS.replace("times: territories", "times: territories, only: [wind]").partition("policy:")[0]
    filing = WithManuals(folder, steps=steps)
    found = filing.calculate(limits__territory__cap="10%")
    assert D("0.09") < max(filing.changes(found, territory).values()) <= D("0.10")
    printed = [figure for page in found.outline.pages.values() for table in page.tables() for figure in table.figures()]
    assert all(figure.id for figure in printed)


def test_the_samples_tables_are_those_that_its_script_writes(tmp_path):
    shutil.copytree(homeowners.SAMPLE, tmp_path / "again")
    homeowners.write_tables(tmp_path / "again")
    for path in homeowners.SAMPLE.glob("*.csv"):
        assert path.read_text() == (tmp_path / "again" / path.name).read_text()


def test_the_final_manual_has_a_new_edition_and_its_pages_state_the_limit_at_renewal(folder):
    found = WithManuals(folder, more="renewal_limit: {cap: 10%}", steps=f"edition: 01-20{STEPS}").calculate()
    assert found.final_manual.edition not in ("", "01-20")
    (rule,) = (t for page in found.outline.pages.values() if page.manual for t in page.tables() if "renewal" in t.title)
    assert "rounded to the cent" in rule.notes[0]


def test_the_tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow("docs/company/from-a-manual.md")


def test_a_cap_holds_and_a_phase_in_is_rolled_forward_at_its_first_step(folder):
    filing = WithManuals(folder, "20%", "minimum_premium: {current: 9500, proposed: 9800}")
    assert D("0.049") < filing.calculate(cap="5%").revision.final.achieved_change.value <= D("0.05")
    filing_gen.amend(folder, to=folder.with_name("A1"), phase_in=2)
    amended = filing_gen.calculate(folder.with_name("A1")).figures
    filing_gen.init(folder.with_name("next"), folder.with_name("A1"), roll_forward=True)
    later = filing_gen.calculate(folder.with_name("next"))
    assert later.figures["impact.written_premium"].value == amended["phase.1.impact.proposed_premium"].value
    assert [step.value.value for step in later.final_manual.policy] == [50, 9000, 9800]
    assert "territories" in later.final_manual.tables and not (folder.with_name("next") / "proposed").exists()


def test_a_selection_files_the_manual_as_written_or_sets_one_value(folder):
    filing = WithManuals(folder)
    found = filing.calculate({"selections": {"base_rate.factor": {"value": "1", "reason": "As written."}}})
    assert values(filing.final(found), "base_rates", "fire") == {"": 300}
    found = filing.calculate({"selections": {"rating.final.base_rates.wind": {"value": "250", "reason": "Round."}}})
    assert values(filing.final(found), "base_rates", "wind") == {"": 250}
    assert abs(filing.changes(found)["all"] - found.revision.final.achieved_change.value) < D("1e-9")


def test_without_a_book_the_filing_says_what_it_cannot_allow_for(folder):
    filing = WithManuals(folder, rows=[], proposed={**REDRAWN, "base_rates": "fire,wind,theft|330,220,44"})
    found = filing.calculate()
    assert values(filing.final(found), "base_rates", "fire") == {"": 324}
    unmeasured = "the changes to the table Zips, the changes to the table Territories, the step Policy fee and the step"
    assert "manual-not-measured" in codes(found) and unmeasured in words(found)["memorandum"]

    steps = STEPS.partition("policy:")[0]
    plain = WithManuals(folder.with_name("g"), rows=[], steps=steps, proposed={})
    found = plain.table("relativities", REVIEWED.rpartition("|")[0]).calculate()
    assert "manual-not-measured" not in codes(found)
    assert is_near(values(plain.final(found), "base_rates", "fire")[""] / 300 * D("3.05") / 3 - 1, 8, "0.0005")


def test_past_policies_are_re_rated_and_earned_by_the_day(folder):
    filing, risk = WithManuals(folder), {"ZIP": "00013", "Class": "B", "Units": "2000"}
    dates = [("2020-07-01", ""), ("2021-07-01", "2022-06-30"), ("2022-07-01", ""), ("2023-07-01", "2023-10-01")]
    rows = [{"Policy": "P", "Effective date": start, "Expiration date": end, **risk} for start, end in dates]
    write_rows(folder / "past_policies.csv", rows)
    found, whole = filing.calculate(), premium(read_manual(folder / "current"), **risk)
    earned = [found.figures[f"premium.current.{year}"].value for year in (2021, 2022, 2023)]
    assert earned == [round(whole), round(whole), round(whole * (D(181) / 365 + D(92) / 366))]
    assert "by re-rating each policy of these years" in words(found)["memorandum"]
    by_policy_year = filing.calculate({"years": "policy"}).figures
    assert by_policy_year["premium.current.2023"].value == round(whole * 92 / 366)


def test_past_policies_may_give_their_year_and_share_and_are_split_among_coverages(folder):
    filing, risk = WithManuals(folder, {"fire": "1%", "wind": "1%"}), {"ZIP": "00011", "Class": "A", "Units": "1080"}
    rows = [{"Policy": "P", "Year ending": year, "Earned share": "0.5", **risk} for year in (2021, 2022, 2023)]
    write_rows(folder / "past_policies.csv", rows)
    assert filing.calculate().figures["wind.premium.current.2022"].value == round(D(540 * 1080 + 50) * 200 / 540 / 2)
    write_rows(folder / "past_policies.csv", [{**row, "Units": "50"} for row in rows])
    assert "past-policies-far-from-premium" in codes(filing.calculate())
    write_rows(folder / "past_policies.csv", rows[1:])
    with pytest.raises(filing_gen.FilingError, match="none has premium in 2021"):
        filing.calculate()


def test_a_build_writes_the_final_manual_and_removes_only_its_own_old_tables(folder, tmp_path):
    filing, output = WithManuals(folder), tmp_path / "output"
    calculation = filing.calculate()
    (product,) = (own for own in products(calculation.filing) if own.name == "final-manual")
    deliver(output, {product: product.write(Material(calculation, None, None))}, {})
    (output / "final-manual" / "mine.csv").write_text("Mine")
    manual = folder / "current" / "manual.yaml"
    manual.write_text(manual.read_text().replace("  - {name: Class, times: classes}\n", ""))
    deliver(output, {product: product.write(Material(filing.calculate(), None, None))}, {})
    names = {path.name for path in (output / "final-manual").iterdir()}
    assert names == {"manual.yaml", "base_rates.csv", "territories.csv", "zips.csv", "mine.csv"}


@pytest.mark.parametrize(
    ("changes", "more", "reviewed", "problem"),
    [
        ("1%", "rates: {base: 100}", "", "whose rates are the manual's"),
        ({"fire": "1%", "flood": "1%"}, "", "", "Say under coverages.flood.rates.coverages"),
        ("1%", "rates: {coverages: [flood]}", "", "found 'flood', expected one of the coverages"),
        ({"a": "1%", "b": "1%"}, "rates: {coverages: fire}", "", "cannot take the changes of both"),
        ("1%", "", REVIEWED.replace("Territory", "Roof"), "Set relativities.roof.table"),
        ("1%", "", REVIEWED.replace("West", "East"), "the level 'East' has no row"),
    ],
)
def test_refusals(folder, changes, more, reviewed, problem):
    filing = WithManuals(folder, changes, more)
    if reviewed:
        filing.table("relativities", reviewed)
    with pytest.raises(filing_gen.FilingError, match=problem):
        filing.calculate()


@pytest.mark.parametrize("name", ["homeowners", "nurses", "workers_compensation"])
def test_a_manual_that_is_written_out_is_read_back_the_same(tmp_path, name):
    manual = read_manual(TEXTBOOK / name)
    again = written_and_read(manual, tmp_path / "again")
    assert not moved_tables(manual, again) and not moved_steps(manual, again)
    assert manual_files(again) == manual_files(manual)


@pytest.mark.filterwarnings("ignore:.*no step or table uses")
@pytest.mark.parametrize("seed", range(2, 26, 3))
def test_any_seeded_manual_is_solved_and_its_written_folder_gives_the_filings_premium(folder, seed):
    filing = WithManuals(folder, "7%", rows=seeded_book(seed, 60))
    for name in ("current", "proposed"):
        shutil.rmtree(folder / name)
    seeded_manual(seed).write(folder / "current")
    found = filing.calculate({"rating.proposed": None})
    rated = filing_gen.rate(_written(filing, found), folder / "book.csv")
    in_cents = (round_decimal(D(repr(own)), 2) for own in rated["Premium"].tolist())
    assert sum(in_cents) == found.figures["impact.proposed_premium"].value
    assert is_near(found.revision.final.achieved_change.value, 7, "0.001") or "change-out-of-reach" in codes(found)


@pytest.mark.parametrize("more", ["rounding: {carry: printed}", "method: pure-premium", "renewal_limit: {cap: 9%}"])
def test_other_settings_leave_the_change_as_it_is(folder, more):
    filing = WithManuals(folder, more=more, proposed=ONLY_ZIPS).table("relativities", REVIEWED)
    assert is_near(filing.changes(filing.calculate())["all"], 8)


def test_deductibles_that_are_priced_from_losses_feed_their_table(folder):
    steps = STEPS.replace("policy:", "  - {name: Deductible, times: credits}\npolicy:")
    tables = {**TABLES, "credits": 'Deductible,Factor|$500,1.00|"$1,000",0.95|"$5,000",0.60'}
    rows = [{**row, "Deductible": amount} for row, amount in zip(seeded_rows(), cycle([500, 1000, 5000]), strict=False)]
    more = "relativities: {deductible: {method: deductibles}}"
    filing = WithManuals(folder, more=more, steps=steps, tables=tables, rows=rows)
    filing.table("relativities", "Variable,Level,Current,Exposure|Deductible,500,1.00,10|Deductible,1000,0.95,10")
    found = filing.table("claim_sizes", "Claim,Ground-up amount|1,1500|2,2500|3,2500|4,5500").calculate()
    assert list(values(filing.final(found), "credits").values()) == [1, D("0.80"), D("0.60")]
    assert is_near(filing.changes(found)["all"], 8)


def test_a_folder_of_states_is_rolled_forward_with_each_ones_final_manual(tmp_path):
    filing = WithManuals(tmp_path / "review" / "OH")
    filing_gen.init(tmp_path / "next", tmp_path / "review", roll_forward=True)
    later = filing_gen.calculate(tmp_path / "next" / "OH").figures["impact.written_premium"]
    assert later.value == filing.calculate().figures["impact.proposed_premium"].value
