"""However a filing is built it gives the same bytes, and a rebuild redoes what changed and nothing else."""

import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pypdfium2
import pytest

import filing_gen
from filing_gen.building import filing as building
from filing_gen.inputs.bundled import TEMPLATES
from tests.support.filings import ROOT, STATES, edit_cell

NAME = "SC/CA-2021-RZRLC"
STEM = "SC-CA-2021-RZRLC"
ZONE_TREND = "<h1>Liability claim cost trend</h1>"


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("[!.]*") if path.is_file()}


def python(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": str(ROOT)} | environment,
        capture_output=True,
        text=True,
        check=True,
    )


def test_a_build_writes_the_circular_the_workbook_the_figures_and_the_manual(first_build):
    built, _ = first_build
    names = {f"{STEM}.pdf", f"{STEM}.xlsx", "figures.json", f"manual/{STEM}-manual.pdf", f"manual/{STEM}-manual.csv"}
    assert contents(built.folder).keys() == names
    manual = pypdfium2.PdfDocument(built.folder / "manual" / f"{STEM}-manual.pdf")
    text = "".join(page.get_textpage().get_text_range() for page in manual)
    assert "Zone-rating table" in text
    assert "Current" not in text


def test_parallel_and_uncached_in_another_process_and_folder_gives_the_same_bytes(first_build, states, tmp_path):
    arguments = "-m", "filing_gen", "build", states / NAME, "-o", tmp_path / "out", "--jobs", 2, "--no-cache"
    python(*arguments, PYTHONHASHSEED="7", TZ="Asia/Tokyo", FILING_GEN_CACHE=str(tmp_path / "unused"))
    assert contents(tmp_path / "out" / NAME) == contents(first_build[0].folder)
    assert not (tmp_path / "unused").exists()


def test_cached_parts_give_the_same_bytes(first_build, warm, states, rendered, tmp_path):
    assert contents(filing_gen.build(states / NAME, tmp_path / "out").folder) == contents(first_build[0].folder)
    assert rendered == []


def test_with_nothing_changed_nothing_is_calculated(first_build, warm, tmp_path, monkeypatch):
    calculated = []
    monkeypatch.setattr(building, "calculate", lambda filing: calculated.append(1) or filing_gen.calculate(filing))
    built = filing_gen.build(STATES / NAME, tmp_path / "out")
    assert contents(built.folder) == contents(first_build[0].folder)
    assert not calculated
    assert str(built.report.change) == str(built.calculation.figures["statewide.change"]) == "+39.9%"


def test_a_damaged_cache_gives_the_same_bytes_on_threads(first_build, warm, tmp_path):
    for entry in warm.iterdir():
        entry.write_bytes(entry.read_bytes()[:-5])
    with ThreadPoolExecutor(3) as threads:
        built = filing_gen.build(STATES / NAME, tmp_path / "out", executor=threads)
    assert contents(built.folder) == contents(first_build[0].folder)


def test_a_new_trend_date_redoes_only_the_pages_that_it_moves(first_build, warm, rendered, tmp_path):
    built = filing_gen.build(STATES / NAME, tmp_path / "out", {"trend_date": "2023-04-01"}, formats=["pdf"])
    assert built.report.change.value > first_build[0].report.change.value
    assert any("<h1>Liability indication</h1>" in html for html in rendered)
    assert not any(ZONE_TREND in html or "<h1>Liability loss development</h1>" in html for html in rendered)


def test_an_edit_to_shared_data_is_seen_though_its_size_and_time_are_unchanged(warm, states, tmp_path):
    table = states / "multistate/CA-2021-zone-rated/fleet_factors.csv"
    heading, row, *_ = (line.split(",") for line in table.read_text().splitlines())

    def figures(entry):
        edit_cell(table, row[0], heading[1], entry)
        os.utime(table, (0, 0))
        (file,) = filing_gen.build(states / NAME, tmp_path / "out", formats=["json"]).files
        return json.loads(file.read_bytes())["figures"]

    assert figures("1.11") != figures("1.12")


def test_a_file_saved_during_a_build_is_not_cached_as_it_was(warm, states, tmp_path, monkeypatch):
    def calculate(filing):
        (states / NAME / "notes.txt").write_text("Saved meanwhile.")
        return filing_gen.calculate(filing)

    before = set(warm.iterdir())
    monkeypatch.setattr(building, "calculate", calculate)
    filing_gen.build(states / NAME, tmp_path / "out", formats=["json"])
    assert set(warm.iterdir()) == before


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("layout/custom.css", b"h1 { color: green }"),
        ("layout/page.html", b'{% extends "layout/part.html" %}{% block body %}Ours{{ body }}{% endblock %}'),
        ("fonts/SourceSans3-Regular.ttf", (TEMPLATES / "fonts" / "SourceSans3-It.ttf").read_bytes()),
    ],
    ids=["style", "template", "font"],
)
def test_a_changed_template_style_or_font_is_rendered_again(warm, tmp_path, name, content):
    own = tmp_path / "own" / name
    own.parent.mkdir(parents=True)
    shutil.copy(TEMPLATES / name, own)

    def extract():
        return filing_gen.build(STATES / NAME, tmp_path / "out", only="B1", templates=[tmp_path / "own"]).files[0]

    before = extract().read_bytes()
    own.write_bytes(content)
    assert extract().read_bytes() != before


def test_new_software_renders_again(warm, rendered, tmp_path, monkeypatch):
    for module in ("building.sources", "render.pdf.part_maker"):
        monkeypatch.setattr(f"filing_gen.{module}.software_digest", lambda: "newer")
    filing_gen.build(STATES / NAME, tmp_path / "out", formats=["manual"])
    assert any("Zone-rating table" in html for html in rendered)


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    call = f"filing_gen.build({str(STATES / NAME)!r}, {str(tmp_path)!r}, only=['B1'], cache=False)"
    script.write_text(f"import filing_gen\nprint({call}.files[0].name)\n")
    assert python(script).stdout.split() == [f"{STEM}-extract.pdf"]


@pytest.mark.parametrize(
    "command",
    [
        ("check", STATES / NAME),
        ("explain", STATES / NAME, "statewide.change"),
        ("diff", STATES / NAME, STATES / NAME),
        ("build", STATES / NAME, "-o"),
    ],
    ids=lambda command: command[0],
)
def test_commands_that_render_nothing_do_not_import_the_pdf_engine(warm, tmp_path, command):
    imports = python("-X", "importtime", "-m", "filing_gen", *command, *[tmp_path] * (command[-1] == "-o")).stderr
    assert "filing_gen.figures" in imports
    assert not any(library in imports for library in ("weasyprint", "pikepdf", "pandas"))
