"""The last good output survives a failed, killed or concurrent build."""

import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from filing_gen.building.output import LOCK, UNFINISHED, write_outputs
from filing_gen.figures import FilingError
from tests.support.filings import ROOT

NAMES = ("a.pdf", "a.xlsx", "manual/a.csv")
OLD, NEW = (dict.fromkeys(NAMES, content) for content in (b"old", b"new"))


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != LOCK)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture
def built(tmp_path):
    write_outputs(tmp_path, OLD)
    return tmp_path


def test_files_are_replaced_and_the_users_own_are_left(built):
    (built / "notes.txt").write_bytes(b"mine")
    write_outputs(built, NEW)
    assert contents(built) == {**NEW, "notes.txt": b"mine"}


def test_a_full_disk(built, monkeypatch):
    def full(handle):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FilingError, match="is full"):
        write_outputs(built, NEW)
    assert contents(built) == OLD


@pytest.mark.parametrize(("failure", "reported"), [(PermissionError, FilingError), (KeyboardInterrupt,) * 2])
def test_a_locked_workbook_or_an_interruption_puts_the_pdf_back(built, monkeypatch, failure, reported):
    replace = Path.replace

    def locked(self, target):
        if target.suffix == ".xlsx":
            raise failure
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(reported, match=r"a\.xlsx is open in Excel" if reported is FilingError else None):
        write_outputs(built, NEW)
    assert contents(built) == OLD


@pytest.mark.skipif(sys.platform == "win32", reason="Windows locks the workbook itself")
def test_excels_owner_file_shows_that_the_workbook_is_open(built):
    (built / "~$a.xlsx").write_bytes(b"")
    with pytest.raises(FilingError, match="open in Excel"):
        write_outputs(built, NEW)
    assert contents(built) == {**OLD, "~$a.xlsx": b""}


def test_concurrent_builds_never_mix_their_files(built):
    for _ in range(5):
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda n: write_outputs(built, dict.fromkeys(NAMES, bytes([n]) * 1000)), range(4)))
        assert contents(built).keys() == OLD.keys()
        assert len(set(contents(built).values())) == 1


def test_a_filings_folder_is_never_an_output_folder(mine):
    with pytest.raises(FilingError, match="holds a filing's inputs"):
        write_outputs(mine, NEW)


def test_a_file_in_the_way_of_the_output_folder(built):
    with pytest.raises(FilingError, match="a file is in the way"):
        write_outputs(built / "a.pdf" / "WY", NEW)


KILLED_BETWEEN_FILES = f"""
import os, pathlib, sys
sys.path.insert(0, {str(ROOT)!r})
from filing_gen.building.output import write_outputs

replace = pathlib.Path.replace
pathlib.Path.replace = lambda self, target: os._exit(9) if target.suffix == ".xlsx" else replace(self, target)
write_outputs(pathlib.Path(sys.argv[1]), {NEW!r})
"""


def test_a_build_killed_between_two_files_says_so_until_all_are_replaced(built):
    def listed():
        return {line.strip() for line in (built / UNFINISHED).read_text().splitlines() if line.startswith(" ")}

    assert subprocess.run([sys.executable, "-c", KILLED_BETWEEN_FILES, built]).returncode == 9
    assert [(built / name).read_bytes() for name in NAMES] == [b"new", b"old", b"old"]
    assert listed() == set(NAMES)
    write_outputs(built, {"a.xlsx": b"new"})
    assert listed() == {"a.pdf", "manual/a.csv"}
    write_outputs(built, NEW)
    assert contents(built) == NEW


def test_a_drive_without_locks_is_still_written(built, monkeypatch):
    def refuse(lock):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("filelock.FileLock.acquire", refuse)
    write_outputs(built, NEW)
    assert contents(built) == NEW


# Stops once its first file is written, and says so.
STALLED_BUILD = f"""
import sys
sys.path.insert(0, {str(ROOT)!r})
from filing_gen.building import output
from filing_gen.cli import main

def stall(path, content, write=output.write_through):
    write(path, content)
    print("half way", flush=True)
    sys.stdin.read()

output.write_through = stall
main(["build", "mine", "--jobs", "1", "--format", "json", "--format", "xlsx", "--set", "filing_id=SECOND"])
"""


def test_a_build_that_fails_or_is_killed_half_way_leaves_the_output_and_the_inputs_whole(run, mine, tmp_path):
    inputs, output = contents(mine), tmp_path / "output/SC/mine"
    formats = "--format", "json", "--format", "xlsx"
    assert run("build", mine, *formats).exit_code == 0
    good = contents(output)
    assert run("build", mine, "--set", "trend_date=never").exit_code == 2
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", STALLED_BUILD], **pipes) as build:
        assert "half way\n" in build.stdout
        build.kill()
    assert {name: content for name, content in contents(output).items() if not name.startswith(".")} == good
    assert run("build", mine, *formats, "--set", "filing_id=SECOND").exit_code == 0
    assert contents(output).keys() == good.keys()
    assert contents(mine) == inputs
