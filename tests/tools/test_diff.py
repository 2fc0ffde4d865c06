"""Comparisons of filings and built folders, over every sample."""

import json
import lzma
from decimal import Decimal
from io import BytesIO
from pathlib import Path

import openpyxl
import pdfplumber
import pytest
from click.testing import CliRunner

import filing_gen
from filing_gen import FilingError, amend, diff
from filing_gen.cli import main
from filing_gen.tools.diff.comparing.alignment import align
from filing_gen.tools.diff.comparing.summary import attribution_table
from filing_gen.tools.diff.comparing.wording import wording_changes
from filing_gen.tools.diff.redline.workbook import redline_workbook
from tests.support.filings import (
    REVIEWS,
    SAMPLES,
    STATES,
    calculate,
    copy_states,
    edit_cell,
    read_rows,
    sample,
    write_rows,
)

SC, SC_AMENDED = "SC/CA-2021-RZRLC", "SC/CA-2021-RZRLC-A1"
ZONE_RATED = "multistate/CA-2021-zone-rated"


def run(*arguments):
    return CliRunner().invoke(main, ["diff", *map(str, arguments)])


def built(calculation, folder):
    folder.mkdir(parents=True)
    (folder / "figures.json").write_bytes(calculation.figures_json())
    return folder


def edited(folder, change):
    stored = json.loads((folder / "figures.json").read_text(encoding="utf-8"))
    change(stored)
    (folder / "figures.json").write_text(json.dumps(stored))
    return folder


@pytest.fixture(scope="module")
def amendment():
    return diff(sample(SC), sample(SC_AMENDED))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_filing_is_the_same_as_its_own_build(name, tmp_path):
    folder = built(sample(name), tmp_path / "built")
    difference = diff(folder, sample(name))
    assert difference.same
    assert len(difference.pages) == len(sample(name).outline.pages)
    stored = json.loads((folder / "figures.json").read_text(encoding="utf-8"))
    assert stored["format"] == 1
    assert {key: Decimal(entry["value"]) for key, entry in stored["figures"].items()} == {
        key: figure.value for key, figure in sample(name).figures.items()
    }
    assert all(isinstance(entry["value"], str) for entry in stored["figures"].values())


def test_a_copy_under_another_name_shows_nothing(tmp_path):
    copy = (copy_states(tmp_path) / SC).rename(tmp_path / "states" / "SC" / "renamed")
    result = run(STATES / SC, copy)
    assert (result.exit_code, result.output) == (0, "No differences.\n")


def test_the_amendment_moves_the_base_loss_costs_and_the_manual_and_no_triangle_or_trend(amendment):
    assert amendment.headline[-1].texts == ("+39.9%", "+11.9%")
    assert amendment.figures["liability.base_loss_cost"].texts == ("$1,407", "$1,080")
    assert {word: [page.key for page in pages] for word, pages in amendment.manual_pages.items()} == {
        "new": [],
        "replaced": ["manual.zone_47"],
        "deleted": [],
    }
    assert [key for key in amendment.figures if "trend" in key or "development" in key] == []
    assert {page.status for page in amendment.pages if page.section.startswith("Section C")} == {"same"}
    assert {page.key: page.status for page in amendment.pages}["amendment"] == "new"
    letter = amendment.pages[0].wording
    assert any("39.9%" in change.old and "11.9%" in change.new for change in letter)


def test_each_changed_input_is_listed_once(amendment):
    coverages = ("liability", "other_than_collision", "collision")
    assert sorted(change.id for change in amendment.inputs) == sorted(
        [
            *(f"settings.{key}" for key in ("date", "status")),
            *(f"settings.amendment.{key}" for key in ("cap", "requested_by")),
            *(f"settings.letter.{key}" for key in ("background", "company_action")),
            *(f"settings.letter.references.{n}.{key}" for n in (1, 2, 3) for key in ("number", "date", "title")),
            *(f"settings.state_changes.{c}.as_amended.{key}" for c in coverages for key in ("change", "at_base")),
            *(f"{key}.amended_change" for key in coverages),
        ]
    )


def test_filings_and_built_folders_compare_alike_in_any_mix(amendment, tmp_path):
    old, new = built(sample(SC), tmp_path / "old"), built(sample(SC_AMENDED), tmp_path / "out" / "SC" / "new")
    expected = {**amendment.as_json(), "attribution": None, "remarks": None}
    for pair in ((old, new), (old / "figures.json", STATES / SC_AMENDED), (STATES / SC, tmp_path / "out")):
        result = run(*pair, "--json")
        assert result.exit_code == 1
        assert {**json.loads(result.stdout), "remarks": None} == expected


def test_the_terminal_gets_a_short_summary():
    result = run(STATES / SC, STATES / SC_AMENDED)
    assert result.exit_code == 1
    assert "+39.9% -> +11.9%" in result.output
    assert "Replaced" in result.output
    assert len(result.output.splitlines()) < 70


def test_each_inputs_points_are_its_own_and_they_add_up(tmp_path):
    states = copy_states(tmp_path)
    claims = sample(SC).figures["liability.claims.2019"].source
    edit_cell(states / "multistate" / claims.file, "2019-12-31", claims.cell, 9000)
    edit_cell(states / ZONE_RATED / "zones.csv", "01", "Name", "Synthetic City")
    new = amend(states / SC, tmp_path / "new", cap="20%", overrides={"trend_date": "2023-01-01"})
    steps = diff(sample(SC), new).attribution
    assert [step.inputs for step in steps] == [
        ["table liability_experience"],
        ["table zones"],
        ["setting trend_date"],
        ["the amendment's terms"],
    ]
    with_data, with_date = calculate(states / SC), calculate(states / SC, trend_date="2023-01-01")
    levels = [c.figures["statewide.change"].value * 100 for c in (sample(SC), with_data, with_data, with_date, new)]
    assert [step.points for step in steps] == [levels[at + 1] - levels[at] for at in range(4)]


@pytest.mark.parametrize("name", REVIEWS)
def test_a_later_trend_date_is_the_one_cause_in_every_line(name):
    old = sample(name)
    day = old.filing.settings.trend_date.day
    new = calculate(STATES / name, trend_date=day.replace(year=day.year + 1))
    difference = diff(old, new)
    move = new.figures["statewide.change"].value - old.figures["statewide.change"].value
    assert [(step.inputs, step.points) for step in difference.attribution] == [(["setting trend_date"], move * 100)]
    assert [change.id for change in difference.inputs] == ["settings.trend_date"]
    assert not [key for key in difference.figures if ".triangle." in key]
    reported = difference.as_json()
    groups = [*reported["exhibits"], reported["not_in_an_exhibit"]]
    grouped = {key for group in groups for kind in ("changed", "added", "removed") for key in group[kind]}
    assert grouped == difference.figures.keys()


def test_tables_that_cannot_be_calculated_apart_share_a_step(tmp_path):
    folder, renumbered = copy_states(tmp_path) / "MT/CA-2018-BRLA1", []
    for path in sorted(folder.glob("*.csv")):
        rows = read_rows(path)
        if any(row.get("Territory") == "107" for row in rows):
            write_rows(path, [{**row, "Territory": row["Territory"].replace("107", "108")} for row in rows])
            renumbered.append(f"table {path.stem}")
    steps = diff(sample("MT/CA-2018-BRLA1"), folder).attribution
    assert len(renumbered) > 1
    assert [(step.inputs, step.points) for step in steps] == [(renumbered, 0)]


@pytest.mark.parametrize("name", ["MT/CA-2018-BRLA1", "MT/CF-2020-RLA1"])
def test_a_filing_rolled_forward_is_attributed_input_by_input(name, tmp_path):
    filing_gen.init(tmp_path / "next", STATES / name, roll_forward=True)
    difference = diff(sample(name), tmp_path / "next")
    steps, statewide = difference.attribution, difference.headline[-1]
    assert sum(step.points for step in steps) == (statewide.new.value - statewide.old.value) * 100
    assert next(step.points for step in steps if step.inputs == ["setting trend_date"]) > 0
    assert ["other differences"] not in [step.inputs for step in steps]
    moving = [step for step in steps if step.points]
    assert len(attribution_table(difference).rows) == len(moving) + 2 < len(steps) / 2


def test_manual_pages_are_new_and_deleted(tmp_path):
    moved = copy_states(tmp_path) / SC / "filing.yaml"
    moved.write_text(moved.read_text().replace("zones: [47]", "zones: [43]"))
    pages = diff(sample(SC), moved.parent).manual_pages
    assert {word: [page.key for page in found] for word, found in pages.items()} == {
        "new": ["manual.zone_43"],
        "replaced": [],
        "deleted": ["manual.zone_47"],
    }


def test_a_change_of_words_alone_is_a_difference(tmp_path):
    states = copy_states(tmp_path)
    edit_cell(states / ZONE_RATED / "zones.csv", "01", "Name", "Synthetic City")
    difference = diff(sample(SC), states / SC)
    assert not difference.same
    assert not difference.figures
    assert {"old": "Atlanta", "new": "Synthetic City"} in difference.as_json()["exhibits"][-1]["wording"]


def test_different_lines_are_compared_without_attribution():
    difference = diff(sample(SC), sample("MT/CF-2020-RLA1"))
    assert difference.attribution is None
    assert difference.headline[-1].texts == ("+39.9%", "+3.4%")


def test_a_figures_json_with_only_the_promised_fields_is_compared_by_figures(tmp_path):
    def strip(stored):
        figures = {key: {f: e[f] for f in ("value", "origin", "label")} for key, e in stored["figures"].items()}
        stored.clear()
        stored.update(format=1, figures=figures)

    bare = edited(built(sample(SC), tmp_path / "bare"), strip)
    assert diff(bare, sample(SC)).same
    result = run(bare, STATES / SC_AMENDED)
    assert (result.exit_code, "only figures are compared" in result.output) == (1, True)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda stored: stored.update(format=2), "found format 2"),
        (lambda stored: stored.pop("figures"), "figures"),
        (lambda stored: stored["figures"].pop("statewide.change"), "statewide.change is missing"),
        (lambda stored: stored["figures"]["statewide.change"].update(value="NaN"), "statewide.change.value"),
        (lambda stored: stored["pages"]["summary"]["tables"][0]["rows"][0].pop(), "one entry for each column"),
    ],
)
def test_a_damaged_figures_json_is_refused(damage, message, tmp_path):
    with pytest.raises(FilingError, match=message):
        diff(edited(built(sample(SC), tmp_path / "built"), damage), sample(SC))


def test_a_folder_that_is_neither_kind_exits_with_two(tmp_path):
    result = run(tmp_path, STATES / SC)
    assert (result.exit_code, "neither a filing nor a built folder" in result.output) == (2, True)


def test_the_redline_sets_old_beside_new_and_marks_the_workbooks_changed_cells(amendment, tmp_path):
    pdf, workbook = amendment.write(tmp_path)
    with pdfplumber.open(pdf) as opened:
        text = "\n".join(page.extract_text() for page in opened.pages)
        assert max(char["x1"] - page.width for page in opened.pages for char in page.chars) < -53
    assert "01 Atlanta 2,097 1,610" in text
    assert "Section C" not in text
    sheet = next(sheet for sheet in openpyxl.load_workbook(workbook) if sheet.title.startswith("Rule 25"))
    _, name, old, new, *_ = next(row for row in sheet.iter_rows() if row[0].value == "01")
    assert (old.value, old.font.strike, new.value, bool(new.font.strike)) == (2097, True, 1610, False)
    assert [cell.fill.fill_type for cell in (name, old, new)] == [None, "solid", "solid"]
    assert [file.read_bytes() for file in amendment.write(tmp_path / "again")] == [
        pdf.read_bytes(),
        workbook.read_bytes(),
    ]


@pytest.mark.parametrize("name", ["MT/CA-2018-BRLA1", "MT/CF-2020-RLA1"])
def test_the_redline_prints_every_changed_loss_cost_of_the_manual(name, tmp_path):
    difference = diff(sample(name), filing_gen.amend(STATES / name, tmp_path / "a", cap="1%"))
    with pdfplumber.open(difference.write(tmp_path / "redline")[0]) as opened:
        lines = [line for page in opened.pages for line in page.extract_text().splitlines()]
    changes = [change for page in difference.manual_pages["replaced"] for change in page.figures]
    pairs = {" ".join(change.texts) for change in changes if change.kind == "changed"}
    assert len(pairs) > 50
    assert [pair for pair in pairs if not any(pair in line for line in lines)] == []


def test_items_are_paired_by_their_surest_key_and_deletions_keep_their_place():
    old, new = [("a", 1), ("b", 2), ("c", 3)], [("a", 9), ("z", 3), ("y", None)]
    assert align(old, new) == [(0, 0), (1, None), (2, 1), (None, 2)]


def test_a_reworded_paragraph_is_paired_and_marked_word_by_word():
    added, reworded = wording_changes(
        ["Same.", "The change is 5% overall."], ["Same.", "New.", "The change is 4% overall."]
    )
    assert (added.old, added.new) == ("", "New.")
    assert [[text for text, differs in side if differs] for side in reworded.runs()] == [["5%"], ["4%"]]


def test_a_figures_json_from_the_first_release_still_compares(tmp_path):
    stored = tmp_path / "figures.json"
    stored.write_bytes(lzma.decompress(Path(__file__).with_name("format-1-figures.json.xz").read_bytes()))
    unamended = diff(stored, sample(SC))
    assert [key for key, change in unamended.figures.items() if change.kind != "added"] == []
    assert unamended.manual_pages["new"] == unamended.manual_pages["deleted"] == []

    amended = diff(stored, sample(SC_AMENDED))
    assert amended.headline[-1].texts == ("+39.9%", "+11.9%")
    assert len(amended.manual_pages["replaced"]) == 1
    assert json.loads(json.dumps(amended.as_json()))["same"] is False
    assert "Figures" in openpyxl.load_workbook(BytesIO(redline_workbook(amended))).sheetnames


def test_a_new_average_is_one_step_and_comes_before_the_cap(tmp_path):
    amended = amend(STATES / SC, tmp_path / "a", cap="12%", development_average="simple-3")
    average, terms = diff(STATES / SC, tmp_path / "a").attribution
    assert (average.labels, terms.inputs) == (["Average of the link ratios"], ["the amendment's terms"])
    assert average.after.value == amended.revision.filed.statewide_change.value
    assert terms.after.value == amended.revision.final.statewide_change.value


def test_one_way_of_giving_a_trend_replaces_another_in_one_step(tmp_path):
    old = STATES / "XX/AUTO-2017"
    amend(old, tmp_path / "a", overrides={"trend.loss": "4%", "trend.frequency": None, "trend.severity": None})
    steps = diff(old, tmp_path / "a").attribution
    assert [step.inputs for step in steps] == [["setting trend.loss"], ["the amendment's terms"]]
