"""A command that is killed or cannot write, and a workbook that comes back from an unusual filing or program."""

import errno
import subprocess
import sys
import tempfile
import zipfile

import openpyxl
import pytest

import filing_gen
from filing_gen.building import find_filings
from filing_gen.figures import FilingError
from filing_gen.tools.from_workbook import amend_from_workbook
from tests.support.small_company import extract, incurred, write_company
from tests.support.workbook import lay_out

KILLED = """
import os, sys
import filing_gen.tools.amend.writing as writing
from filing_gen.cli import main
{} = lambda *_: os._exit(9)
main(sys.argv[1:])
"""


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def edited_workbook(folder):
    """The filing's workbook, with 400,000 typed over the latest year's losses."""
    path = folder.parent / "edited.xlsx"
    content, _ = lay_out(filing_gen.calculate(folder))
    path.write_bytes(content)
    book = openpyxl.load_workbook(path)
    (cell,) = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value == incurred(2023, 1)]
    cell.value = 400_000
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("command", "dies_in"),
    [
        ("amend f --cap 1% --to new", "writing.calculate"),
        ("amend f --from-workbook edited.xlsx --to new", "os.fsync"),
        ("init new --like f", "os.fsync"),
    ],
)
def test_a_killed_command_leaves_no_folder_and_can_be_run_again(tmp_path, command, dies_in):
    edited_workbook(write_company(tmp_path / "f"))
    killed = subprocess.run([sys.executable, "-c", KILLED.format(dies_in), *command.split()], cwd=tmp_path, check=False)
    assert killed.returncode == 9
    assert not (tmp_path / "new").exists()
    assert find_filings(tmp_path) == [tmp_path / "f"]
    filing_gen.init(tmp_path / "new", tmp_path / "f")
    assert names_in(tmp_path) == ["edited.xlsx", "f", "new"]


def test_an_empty_folder_that_a_killed_init_was_filling_is_still_empty(tmp_path):
    (tmp_path / "new" / ".writing-0a1b").mkdir(parents=True)
    filing_gen.init(tmp_path / "new", write_company(tmp_path / "f"))
    assert names_in(tmp_path / "new") == ["experience.csv", "filing.yaml", "loss_triangle.csv"]


def test_a_refused_amendment_is_called_by_the_name_that_it_was_given(tmp_path):
    with pytest.raises(FilingError, match=r"^A1/filing.yaml, line \d+: trend.loss"):
        filing_gen.amend(write_company(tmp_path / "f"), tmp_path / "later" / "A1", overrides={"trend.loss": "steep"})
    assert names_in(tmp_path) == ["f"]


def test_a_full_folder_of_temporary_files_gives_a_message(tmp_path, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(tempfile, "mkdtemp", full)
    with pytest.raises(FilingError, match=r"No space left on device.*TMPDIR"):
        filing_gen.build_all(write_company(tmp_path / "f"), tmp_path / "out", cache=False)
    monkeypatch.setattr("filing_gen.render.pdf.Press", full)
    with pytest.raises(FilingError, match=r"No space left on device.*TMPDIR"):
        filing_gen.build(tmp_path / "f", tmp_path / "out", cache=False)


@pytest.mark.parametrize("status", ["draft", "filed"])
@pytest.mark.parametrize("file", ["extract", "loss_triangle"])
def test_an_edit_comes_back_to_a_filing_that_is_drawn_from_an_extract(tmp_path, file, status):
    source = {"amount": "Incurred", "premium": "Premium", "where": {"State": "CO"}}
    source |= {"file": "extract.csv"} if file == "extract" else {}
    folder = write_company(
        tmp_path / "f", {file: extract(CO=1, AZ=2)}, triangles={"loss_triangle": source}, status=status
    )
    new = amend_from_workbook(folder, tmp_path / "new", edited_workbook(folder), reason="Corrected.").calculation
    assert new.filing.folder == tmp_path / "new"
    assert new.figures["development.triangle.2023.12"].value == 400_000
    assert new.figures["experience.earned_premium.2023"].value == 900_000
    assert {finding.code for finding in new.findings} <= {"no-actuary-named"}


def test_a_strict_open_xml_save_is_named_as_the_cause(tmp_path):
    folder, strict = write_company(tmp_path / "f"), tmp_path / "strict.xlsx"
    usual = b"schemas.openxmlformats.org/spreadsheetml/2006/main"
    with zipfile.ZipFile(edited_workbook(folder)) as old, zipfile.ZipFile(strict, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(usual, b"purl.oclc.org/ooxml/spreadsheetml/main"))
    with pytest.raises(FilingError, match=r"Strict Open XML.*Excel Workbook"):
        amend_from_workbook(folder, tmp_path / "new", strict)
