"""Synthetic edits in a workbook, brought back into the filing.

FILING_GEN_ROUND_TRIPS=N makes the seeded test try N workbooks of every sample.
"""

import copy
import os
from datetime import date
from decimal import Decimal
from functools import cache

import openpyxl
import pytest
from click.testing import CliRunner
from openpyxl.comments import Comment

import filing_gen
from filing_gen.cli import main
from filing_gen.figures import FilingError, Origin
from filing_gen.inputs import FilingFolder
from filing_gen.render.workbook.placement import Address
from filing_gen.tools.from_workbook import amend_from_workbook
from filing_gen.tools.from_workbook.into_draft import as_typed
from filing_gen.tools.from_workbook.settings import write_setting
from tests.support.filings import SAMPLES, STATES, calculate, copy_states, edit_cell, read_rows, sample
from tests.support.libreoffice import Session, needs_libreoffice
from tests.support.manual import follow
from tests.support.seeded_edits import edited_files, seeded_edits
from tests.support.workbook import lay_out
from tests.tools.test_amend import FILED

ZONE, AMENDED, AUTO = "SC/CA-2021-RZRLC", "SC/CA-2021-RZRLC-A1", "MT/CA-2018-BRLA1"
AMOUNT, TREND = "bodily_injury.development.triangle.2018.27", "settings.trend.collision.severity"
CHANGE = "liability.filed_change"
ROUND_TRIPS = int(os.environ.get("FILING_GEN_ROUND_TRIPS", "0"))


@cache
def built(name):
    return lay_out(sample(name))


def values(calculation):
    return {key: figure.value for key, figure in calculation.figures.items()}


class Edited:
    """A workbook, edited with openpyxl."""

    def __init__(self, tmp_path, name=ZONE, calculation=None):
        self.figures = (calculation or sample(name)).figures
        content, self.placement = lay_out(calculation) if calculation else built(name)
        self.folder, self.path, self.target = STATES / name, tmp_path / "edited.xlsx", tmp_path / "new"
        self.path.write_bytes(content)
        self.book = openpyxl.load_workbook(self.path)

    def at(self, address):
        return self.book[address.sheet].cell(address.row + 1, address.column + 1)

    def cell(self, key):
        return self.at(self.placement.homes[self.figures[key]])

    def bring_back(self, folder=None, **options):
        self.book.save(self.path)
        return amend_from_workbook(folder or self.folder, self.target, self.path, **options)

    def command(self, *options):
        self.book.save(self.path)
        arguments = ["amend", self.folder, "--from-workbook", self.path, "--to", self.target, *options]
        return CliRunner().invoke(main, list(map(str, arguments)))


def test_only_the_first_comment_of_a_thread_is_the_reason(tmp_path):
    edited = Edited(tmp_path)
    edited.cell(CHANGE).value = 0.2
    thread = "[Threaded comment]\n\nPreamble\n\nComment:\n    A synthetic\nreason.\nReply:\n    Low?\nReply:\n    No."
    edited.cell(CHANGE).comment = Comment(thread, "tc={0}")
    assert edited.command().exit_code == 0
    assert filing_gen.calculate(edited.target).figures[CHANGE].note == "A synthetic reason."


def test_data_a_setting_and_a_selection_become_an_amendment(tmp_path):
    edited = Edited(tmp_path)
    edited.cell(AMOUNT).value = 14_000_000
    edited.cell(TREND).value = 0.0325
    edited.cell("settings.trend_date").value = date(2022, 7, 1)
    edited.cell(CHANGE).value = 0.2
    edited.cell(CHANGE).comment = Comment("Reviewer:\nA synthetic\nreason.", "Reviewer")
    edited.cell("collision.filed_change").value = "=0.1*2"
    result = edited.command()
    assert result.exit_code == 0, result.output
    assert '"=0.1*2" is new' in result.output
    assert "14,000,000" in result.output
    assert '"=0.1*2" is new' in (edited.target / "filing.yaml").read_text(encoding="utf-8")

    new = filing_gen.calculate(edited.target)
    assert new.outline.identity.amended
    assert (new.figures[CHANGE].origin, new.figures[CHANGE].note) == (Origin.SELECTED, "A synthetic reason.")
    assert len(list(edited.target.iterdir())) == 2
    states = copy_states(tmp_path)
    with edited_files(states, [(edited.figures[AMOUNT], Decimal(14_000_000))]):
        settings = {"trend.collision.severity": "3.25%", "trend_date": "2022-07-01", f"selections.{CHANGE}": "20%"}
        expected = values(calculate(states / ZONE, **settings))
    assert {key for key, value in values(new).items() if expected.get(key, value) != value} == {"settings.date"}


def test_a_draft_gives_a_whole_folder_that_is_not_amended(tmp_path):
    draft = filing_gen.init(tmp_path / "draft", ZONE).folder
    edited = Edited(tmp_path, calculation=filing_gen.calculate(draft))
    edited.folder = draft
    edited.cell(TREND).value = 0.03
    result = edited.command()
    assert "not marked as amended" in result.output
    new = filing_gen.calculate(edited.target)
    assert (new.outline.identity.amended, new.outline.identity.status) == (False, "draft")
    assert values(new) == values(calculate(draft, **{"trend.collision.severity": "3%"}))

    edited.target = tmp_path / "capped"
    assert edited.bring_back(cap="12%").calculation.figures["statewide.change"].value <= Decimal("0.12")


def test_the_manual_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    filing_gen.init("mine", ZONE)
    edited = Edited(tmp_path, calculation=filing_gen.calculate("mine"))
    edited.cell(AMOUNT).value = 14_000_000
    edited.cell(TREND).value = 0.03
    edited.cell(CHANGE).value = 0.2
    edited.book.save(edited.path)
    follow("docs/workbook.md")


def test_a_selection_needs_a_reason_and_a_link_stands_for_its_figure(tmp_path):
    edited = Edited(tmp_path)
    for key, value in ((CHANGE, 0.2), (TREND, 0.03)):
        figure = edited.figures[key]
        shown = next(f for f in edited.placement.shown if f is figure or f.operands == (figure,))
        edited.at(edited.placement.shown[shown][0]).value = value
    with pytest.raises(FilingError, match="with no reason"):
        edited.bring_back()
    assert not edited.target.exists()
    figures = edited.bring_back(reason="Synthetic.").calculation.figures
    assert (figures[CHANGE].value, figures[CHANGE].note) == (Decimal("0.2"), "Synthetic.")


def test_every_number_among_the_settings_can_be_written_back_alone():
    for name in FILED:
        filing = filing_gen.load(STATES / name)
        expected = {key: figure.value for key, figure in filing.setting_figures.items()}
        for key, figure in filing.setting_figures.items():
            written = copy.deepcopy(filing.written)
            write_setting(written, filing.settings, figure, as_typed(figure))
            again = FilingFolder(filing.folder, filing.layers, written).validate(type(filing.settings)).setting_figures
            assert {key: figure.value for key, figure in again.items()} == expected
            assert again[key].source.file == "default"  # Text that came from no file.


def test_what_cannot_be_carried_over_is_named(tmp_path):
    edited = Edited(tmp_path)
    amount, change = edited.cell(AMOUNT), edited.figures[CHANGE]
    amount.value = 1
    amount.parent.cell(amount.row, 1).value = "12/31/2030"
    edited.cell(TREND).value = "three percent"
    edited.cell("settings.trend_date").value = None
    for value, address in zip((0.1, 0.2), edited.placement.shown[change], strict=False):
        edited.at(address).value = value
    edited.book.create_sheet("Scratch")["A1"] = 5
    edited.book["Inputs"]["B900"] = 7
    with pytest.raises(FilingError, match="no edit that can be carried over") as refusal:
        edited.bring_back(reason="Synthetic.")
    for problem in ("12/31/2030", "whose words changed", "three percent", "cleared", "different numbers", "Scratch"):
        assert problem in str(refusal.value)
    assert "'Inputs'!B900: 7 was added" in str(refusal.value)
    assert not edited.target.exists()


def test_what_was_filed_cannot_be_rewritten_and_a_typed_result_is_queried(tmp_path):
    capped = filing_gen.amend(STATES / ZONE, tmp_path / "capped", cap="12%")
    edited = Edited(tmp_path, calculation=capped)
    edited.folder = capped.filing.folder
    edited.cell("filed.liability.state_change").value = 0.3
    edited.cell("statewide.change").value = 0.1
    with pytest.raises(FilingError, match="cannot become a draft"):
        edited.bring_back(draft=True)
    brought = edited.bring_back(reason="Synthetic.")
    assert ["cannot be selected" in edit.problem for edit in brought.left] == [True]
    assert "amend with --cap" in brought.remarks[0]


def test_another_filings_workbook_is_refused_and_so_is_a_plain_one(tmp_path):
    edited = Edited(tmp_path)
    with pytest.raises(FilingError, match="workbook of another filing: it is for SC"):
        edited.bring_back(STATES / AUTO)
    with pytest.raises(FilingError, match="has no edits"):
        edited.bring_back()
    del edited.book["As built"]
    with pytest.raises(FilingError, match="no record of how it was built"):
        edited.bring_back()


def test_a_workbook_from_older_inputs_is_reconciled(tmp_path):
    edited, states = Edited(tmp_path), copy_states(tmp_path)
    (triangle,) = states.glob(f"*/{edited.figures[AMOUNT].source.file}")
    edit_cell(triangle, "2018-12-31", "27", 14_000_000)
    edit_cell(triangle, "2017-12-31", "27", 15_000_000)
    edited.cell(AMOUNT).value = 13_000_000
    edited.cell(TREND).value = 0.03
    brought = edited.bring_back(states / ZONE)
    assert "older or other inputs" in brought.remarks[0]
    assert "triangle.2017.27 is now 15,000,000" in brought.remarks[0]
    assert ["has also changed in the filing" in edit.problem for edit in brought.left] == [True]
    figures = values(brought.calculation)
    assert (figures[AMOUNT], figures[AMOUNT.replace("2018", "2017")]) == (14_000_000, 15_000_000)
    assert figures[TREND] == Decimal("0.03")


def test_a_triangle_that_was_given_in_long_form_is_carried_over(tmp_path):
    states = copy_states(tmp_path)
    (path,) = states.glob(f"*/{sample(ZONE).figures[AMOUNT].source.file}")
    ages, *years = (line.split(",") for line in path.read_text(encoding="utf-8").splitlines())
    rows = [f"{y[0]},{age},{amount}" for y in years for age, amount in zip(ages[1:], y[1:], strict=False) if amount]
    path.write_text("\n".join(["Year ending,Age,Amount", *reversed(rows)]), encoding="utf-8")
    edited = Edited(tmp_path, calculation=filing_gen.calculate(states / ZONE))
    edited.cell(AMOUNT).value = 14_000_000
    new = values(edited.bring_back(states / ZONE).calculation)
    assert [key for key, old in values(sample(ZONE)).items() if ".triangle." in key and new[key] != old] == [AMOUNT]


def test_a_value_that_a_table_repeats_for_a_group_is_changed_in_all_its_rows(tmp_path):
    edited = Edited(tmp_path, "XX/HO-2017")
    edited.cell("expense.category.general.fixed_share").value = 0.6
    edited.bring_back()
    rows = zip(*(read_rows(folder / "expenses.csv") for folder in (edited.folder, edited.target)), strict=True)
    changed = [new["Category"] for old, new in rows if old["Fixed share"] != new["Fixed share"]]
    assert changed == ["General"] * 3


def test_an_adoptions_draft_still_finds_its_circular_and_a_loss_cost_is_left_to_that(tmp_path):
    edited = Edited(tmp_path, "MT/SYNTHETIC-ADOPTION")
    edited.cell("settings.multiplier.modification").value = 0.9
    edited.cell("loss_cost.liability.trucks_tractors_and_trailers.101.current").value = 1
    brought = edited.bring_back()
    assert values(brought.calculation) == values(calculate(edited.folder, **{"multiplier.modification": "0.9"}))
    assert ["change it in CA-2018-BRLA1" in edit.problem for edit in brought.left] == [True]


def _acceptable_edits(states, name, seed, count):
    """Edits that a build accepts together, and what it gives."""
    edits, stream = {}, seeded_edits(built(name)[1], seed, scales=("0.98", "1.03"))
    while len(edits) < count:
        figure, value = next(stream)
        if not (figure.source.line or figure.id.startswith("settings.")):
            continue  # A total of a book's rows is no cell of a file.
        with edited_files(states, [*edits.items(), (figure, value)]) as settings:
            try:
                expected = calculate(states / name, **settings)
            except FilingError:
                continue
        edits[figure] = value
    return edits, expected


@needs_libreoffice
def test_seeded_edits_saved_by_libreoffice_equal_the_same_edits_in_the_files(tmp_path):
    states, session, cases = copy_states(tmp_path), Session(tmp_path / "profile"), []
    for name in SAMPLES if ROUND_TRIPS else [AMENDED]:
        content, placement = built(name)
        for seed in range(ROUND_TRIPS or 1):
            path = tmp_path / f"{len(cases)}.xlsx"
            path.write_bytes(content)
            edits, expected = _acceptable_edits(states, name, f"{name} {seed}", count=6)
            session.open(path)
            homes = [placement.homes[figure] for figure in edits]
            for home, value in zip(homes, edits.values(), strict=True):
                session.type(home, value)
            for home in homes:
                session.insert_rows(home.sheet, home.row, 2)
            session.insert_column(homes[0].sheet, 1)
            session.rename_sheet(homes[1].sheet, "Mine, renamed")
            session.add_sheet("Scratch")
            session.type(Address("Scratch", 0, 0), "=1+1")
            session.save(path.with_suffix(".saved.xlsx"))
            cases.append((name, path, edits, expected))
    session.run()
    for number, (name, path, edits, expected) in enumerate(cases):
        # As a draft and as an amendment in turn.
        draft, day = name in FILED and number % 2 == 1, expected.filing.settings.date.day
        saved = path.with_suffix(".saved.xlsx")
        brought = amend_from_workbook(states / name, path.with_suffix(""), saved, draft=draft, date=day)
        assert [edit.cell for edit in brought.left] == ["Sheet 'Scratch'"]
        assert {edit.old.id for edit in brought.carried} == {figure.id for figure in edits}
        new = values(brought.calculation)
        same = {key: value for key, value in values(expected).items() if not key.startswith("original.")}
        assert {key: new.get(key) for key in same} == same
        assert not draft or new == same


@needs_libreoffice
def test_libreoffice_finds_the_checks_green_until_a_formula_is_typed_over(tmp_path):
    content, placement = built(AMENDED)
    (path := tmp_path / "built.xlsx").write_bytes(content)
    home, session = (
        placement.homes[sample(AMENDED).figures["bodily_injury.development.average.15"]],
        Session(tmp_path / "profile"),
    )
    session.open(path)
    session.insert_rows(home.sheet, home.row - 3)
    session.save(tmp_path / "green.xlsx")
    session.open(path)
    session.type(home, "1.5", note="A synthetic reason.")
    session.save(tmp_path / "red.xlsx")
    session.run()

    def alarms(name):
        book = openpyxl.load_workbook(tmp_path / name, data_only=True)
        cells = [cell for (cell,) in book["Contents"].iter_rows(max_col=1, values_only=True)]
        assert "OK" in cells
        banner = [cell.value for cell in book[home.sheet][4] if "A check has failed" in str(cell.value)]
        return [cell for cell in cells if str(cell).startswith("STALE")], bool(banner)

    assert alarms("green.xlsx") == ([], False)
    assert "STALE: a formula was typed over" in alarms("red.xlsx")[0]
    assert alarms("red.xlsx")[1]
    (carried,) = amend_from_workbook(STATES / AMENDED, tmp_path / "new", tmp_path / "red.xlsx").carried
    assert (carried.kind, carried.into) == ("selection", "A synthetic reason.")
