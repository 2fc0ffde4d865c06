"""What is left of the sample, or of last year, in a new filing."""

import re
from decimal import Decimal

import pytest

import filing_gen
from filing_gen.checks.leftovers import is_within
from filing_gen.inputs import InputError
from filing_gen.inputs.fingerprints import given_settings
from filing_gen.tools.init import init
from tests.support.filings import STATES, calculate, edit_cell, read_rows, sample
from tests.support.saving import Way, save_again

ZONE, AUTO, PROPERTY, LIABILITY = "SC/CA-2021-RZRLC", "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "MT/GL-2020-BGL1"
FILER = "Synthetic Bureau"
# What init replaces or drops, and what says nothing of a state.
NOT_LEFT = "format line state state_name filer status sample shared_data selections letter"


def leftovers(calculation):
    lists = (re.match(r"These \w+ .*?: (.*?)\.( If one.*)?$", warning) for warning in calculation.warnings)
    return {name.split()[0] for found in lists if found for name in found[1].split(", ")}


def as_before_the_record(folder):
    """A folder as the first release wrote it."""
    path = folder / "filing.yaml"
    path.write_text(re.split(r"(?m)^started_from:", path.read_text(encoding="utf-8"))[0], encoding="utf-8")
    return folder


@pytest.mark.parametrize("name", [ZONE, AUTO, PROPERTY, LIABILITY])
def test_all_that_a_sample_keeps_in_its_own_folder_is_a_leftover_elsewhere(name, tmp_path):
    named = leftovers(filing_gen.calculate(init(tmp_path / "id", name, state="ID").folder))
    filing = sample(name).filing
    keys = [key for key, _ in given_settings(filing.layers[-1].settings) if key.split(".")[0] not in NOT_LEFT.split()]
    tables = [path.stem for path in (STATES / name).glob("*.csv")]
    assert [own for own in (*keys, *tables) if not any(is_within(own, group) for group in named)] == []
    shared = [key for key, _ in given_settings(filing.layers[0].settings)]
    assert [key for key in shared if any(is_within(key, group) for group in named)] == []


def test_a_new_filing_stays_a_draft_until_each_leftover_is_replaced_or_confirmed(tmp_path):
    folder = init(tmp_path / "ga", ZONE, state="GA", filer=FILER, filing_id="GA-1").folder
    with pytest.raises(InputError, match=r"(?s)status: found 'filed', expected draft.*full_glass.*zones"):
        calculate(folder, status="filed")
    kept = {"status": "filed", "zones": "[46]", "confirmed": "[date, trend_date, state_changes, reconstructed]"}
    with pytest.raises(InputError, match=r"values: full_glass.factor\. "):
        calculate(folder, **kept, **{"full_glass.current_base": "200"})
    assert not leftovers(calculate(folder, **kept, **{"full_glass.current_base": "200", "full_glass.factor": "1.08"}))
    assert "Did you mean trend_date?" in str(calculate(folder, confirmed="trend_dat").warnings)


def test_a_folder_of_the_first_release_is_warned_and_still_builds(tmp_path):
    elsewhere = as_before_the_record(init(tmp_path / "ga", ZONE, state="GA").folder)
    assert "full_glass" in leftovers(calculate(elsewhere, status="filed"))
    later = as_before_the_record(init(tmp_path / "next", ZONE, roll_forward=True).folder)
    assert "otc_triangle" in leftovers(calculate(later, status="filed"))


def test_a_filing_of_ones_own_leaves_leftovers_too_and_a_copy_keeps_them(tmp_path, edit):
    first = init(tmp_path / "ga", ZONE, state="GA", filer=FILER).folder
    edit(first / "filing.yaml", "factor: 1.097", "factor: 1.080")
    second = init(tmp_path / "al", first, state="AL").folder
    for folder in (second, init(tmp_path / "copy", second).folder):
        assert "still hold Georgia's values: full_glass.factor." in str(filing_gen.calculate(folder).warnings)


def test_each_table_is_named_until_it_is_renewed_however_it_is_saved(tmp_path):
    started = init(tmp_path / "next", ZONE, roll_forward=True, filer=FILER, filing_id="CA-2022")
    tables = started.folder / "multistate"
    edit_cell(tables / "otc_experience.csv", "2019-12-31", "Paid losses", 1500000)
    (tables / "liability_experience.csv").write_bytes(
        (STATES / "multistate/CA-2021-zone-rated/liability_experience.csv").read_bytes()
    )
    save_again(started.folder, Way(file="xlsx", shuffled=True))
    named = leftovers(filing_gen.calculate(started.folder))
    assert set(started.tables_to_replace) - named == {"otc_experience"}
    assert "evaluation_date" in named
    assert not named & {"zones", "primary_factors", "filing_id"}


def test_a_confirmation_lapses_with_the_year_or_the_state_that_it_was_for(mine, tmp_path):
    with (mine / "filing.yaml").open("a", encoding="utf-8") as file:
        file.write("confirmed: [full_glass, expense, otc_deductibles]\n")
    assert filing_gen.load(init(tmp_path / "a", mine, roll_forward=True).folder).settings.confirmed == ["full_glass"]
    assert filing_gen.load(init(tmp_path / "b", mine, state="GA").folder).settings.confirmed == []


@pytest.mark.parametrize(
    ("name", "table", "column", "factor"),
    [
        (ZONE, "multistate/liability_experience.csv", "Aggregate loss cost", "1.488"),
        (f"{ZONE}-A1", "multistate/liability_experience.csv", "Aggregate loss cost", "1.142"),
        (AUTO, "dealers_liability_experience.csv", "Aggregate loss cost", "0.800"),
        (LIABILITY, "mc_loss_costs.csv", "Loss costs", "0.959"),
    ],
)
def test_aggregate_loss_costs_are_brought_to_the_new_level(name, table, column, factor, tmp_path):
    old = sample(name).filing.table(table.rpartition("/")[2].removesuffix(".csv"))
    new = read_rows(init(tmp_path / "next", name, roll_forward=True).folder / table)
    for before, after in zip(old.rows, new, strict=True):
        assert abs(Decimal(after[column]) - before.number(column).value * Decimal(factor)) <= Decimal("0.5")


def test_only_what_a_cap_held_back_is_carried_as_a_shortfall(tmp_path):
    capped = filing_gen.load(init(tmp_path / "a", f"{ZONE}-A1", roll_forward=True).folder).settings
    assert capped.shortfall["liability"].value == round(Decimal("1.488") / Decimal("1.142") - 1, 3)
    assert not capped.state_changes.measured
    # The dealers' change was the actuary's own selection.
    for at, name in enumerate((ZONE, AUTO)):
        assert filing_gen.load(init(tmp_path / str(at), name, roll_forward=True).folder).settings.shortfall == {}
