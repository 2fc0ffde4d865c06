"""--only, --format and --watch."""

import openpyxl
import pypdfium2
import pytest
from click.testing import CliRunner

import filing_gen
from filing_gen.building import watch
from filing_gen.building.delivery import NOTICE
from filing_gen.cli import main
from tests.support.filings import STATES

NAME = "SC/CA-2021-RZRLC"
STEM = "SC-CA-2021-RZRLC"
LATER = "--set", "trend_date=2023-04-01"

pytestmark = pytest.mark.usefixtures("warm")


@pytest.fixture
def build(tmp_path):
    def run(*options, filing=STATES / NAME):
        return CliRunner().invoke(main, ["build", str(filing), "-o", str(tmp_path / "out"), "--jobs", "1", *options])

    return run


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "out" / NAME


def exhibits_in(path):
    texts = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path))
    lines = [line.split() for text in texts for line in text.splitlines()]
    return [words[1] for words in lines if len(words) == 2 and words[0] == "Exhibit"]


@pytest.mark.parametrize(
    ("names", "exhibits"),
    [(["B2"], ["B2"]), (["exhibit c4", "B1"], ["B1", "C4"]), (["A"], ["A1", "A2", "A3"])],
)
def test_only_writes_an_extract_with_the_numbers_of_the_whole(build, folder, names, exhibits):
    assert build(*(f"--only={name}" for name in names)).exit_code == 0
    assert [path.name for path in folder.glob("[!.]*")] == [f"{STEM}-extract.pdf"]
    assert exhibits_in(folder / f"{STEM}-extract.pdf") == exhibits


def test_an_extract_can_be_a_workbook(build, folder):
    build("--only", "B1", "--format", "xlsx")
    names = openpyxl.load_workbook(folder / f"{STEM}-extract.xlsx", read_only=True).sheetnames
    assert [name.split()[0] for name in names] == ["Contents", "B1", "Inputs", "Workings", "Checks", "As"]


@pytest.mark.parametrize(
    ("options", "message"),
    [(["--only", "Z9"], "expected a section (A, B"), (["--only=B", "--format=json"], "pdf or xlsx")],
)
def test_what_cannot_be_extracted_is_named(build, folder, options, message):
    result = build(*options)
    assert (result.exit_code, message in result.stderr, folder.exists()) == (2, True, False)


def test_format_writes_one_output(build, folder, rendered):
    assert build("--format", "xlsx", *LATER).exit_code == 0
    assert [path.name for path in folder.glob("[!.]*")] == [f"{STEM}.xlsx"]
    assert rendered == []


def test_a_partial_build_says_which_files_it_left_behind_until_they_agree_again(build, folder):
    build()
    assert "out of date" not in build("--format", "json").stderr
    assert not (folder / NOTICE).exists()

    assert f"out of date: {STEM}.pdf, {STEM}.xlsx" in build("--format", "json", *LATER).stderr
    build("--format", "xlsx", *LATER)
    listed = {line.strip() for line in (folder / NOTICE).read_text().splitlines() if line.startswith(" ")}
    assert listed == {f"{STEM}.pdf", f"manual/{STEM}-manual.pdf", f"manual/{STEM}-manual.csv"}

    build("--only", "B1", *LATER)
    build()
    assert {path.name for path in folder.glob("[!.]*")} == {f"{STEM}.pdf", f"{STEM}.xlsx", "figures.json", "manual"}


def test_watch_builds_on_each_save_and_outlasts_a_mistake(build, states, folder, monkeypatch):
    settings = states / NAME / "filing.yaml"
    good = settings.read_text()
    saves = [good + "\nformat: [", good.replace("trend_date: 2022", "trend_date: 2024") + "\n"]
    watching = watch.saves

    def save_after_each_build(*arguments):
        for changed in watching(*arguments, seconds=0.01):
            yield changed
            if not saves:
                raise KeyboardInterrupt
            settings.write_text(saves.pop(0))

    monkeypatch.setattr(watch, "saves", save_after_each_build)
    result = build("--watch", "--format", "json", filing=states / NAME)
    assert (result.exit_code, result.stdout.count("Changed: filing.yaml"), result.stderr.count("Error")) == (0, 2, 1)
    latest = filing_gen.calculate(states / NAME)
    assert str(latest.figures["statewide.change"]) != "+39.9%"
    assert (folder / "figures.json").read_bytes() == latest.figures_json()


def test_watch_sees_shared_data_and_new_templates(states):
    saves = watch.saves([states / NAME], seconds=0.01)
    next(saves)
    table = states / "multistate/CA-2021-zone-rated/zones.csv"
    table.write_text(table.read_text() + "\n")
    assert next(saves) == [table.resolve()]
    style = states / NAME / "templates/layout/custom.css"
    style.parent.mkdir(parents=True)
    style.touch()
    assert next(saves) == [style.resolve()]
