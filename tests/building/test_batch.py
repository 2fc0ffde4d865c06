"""A folder of filings. The states other than South Carolina are synthetic."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import psutil
import pytest
from click.testing import CliRunner

from filing_gen.building import build_all
from filing_gen.cli import main
from tests.support.filings import ROOT

FILING = "CA-2021-RZRLC"


def add_state(states, code, extra=""):
    folder = shutil.copytree(states / "SC" / FILING, states / code / FILING)
    text = (folder / "filing.yaml").read_text().replace("state: SC", f"state: {code}")
    (folder / "filing.yaml").write_text(text.replace("South Carolina", f"Synthetic {code}") + extra)


def test_a_bad_filing_is_reported_and_the_others_are_built(states, tmp_path):
    add_state(states, "AA", "\ntrend_dat: 2020-01-01\n")
    add_state(states, "ZY", "\nformat: [\n")
    add_state(states, "ZZ")
    result = CliRunner().invoke(main, ["build", str(states), "-o", str(tmp_path / "out"), "--format=json", "-j2"])
    assert result.exit_code == 2
    assert "trend_dat" in result.stderr
    assert all(text in result.stdout for text in ("+39.9%", "+11.9%", "Failed", "Built 3 of 5"))
    assert len(list((tmp_path / "out").rglob("figures.json"))) == 3
    book = openpyxl.load_workbook(tmp_path / "out" / "summary.xlsx")
    rows = list(book["Filings"].values)[1:]
    assert [(row[0], row[4]) for row in rows] == [
        (None, None),
        ("SC", 0.399),
        ("SC", 0.119),
        (None, None),
        ("ZZ", 0.399),
    ]
    assert any("trend_dat" in row[3] for row in book["Failures and warnings"].values)


def test_multistate_pages_are_rendered_once_even_without_the_cache(states, tmp_path, rendered):
    add_state(states, "ZZ")
    ended = []
    with ThreadPoolExecutor(2) as threads:
        batch = build_all(states, tmp_path / "out", only=["C4"], cache=False, executor=threads, progress=ended.append)
    assert (len(ended), batch.failures) == (3, ())
    assert sum("Exhibit C4</p>" in html for html in rendered) == 1
    assert len({next(outcome.folder.glob("*.pdf")).read_bytes() for outcome in batch.outcomes}) == 3


def test_two_filings_never_share_an_output_folder(states, tmp_path):
    shutil.copytree(states / "SC" / FILING, states / "ZZ" / FILING)
    (failure,) = build_all([states, states / "SC"], tmp_path / "out", formats=["json"]).failures
    assert failure.source == states / "ZZ" / FILING
    assert "would replace" in failure.problem


@pytest.mark.parametrize("victim", ["parent", "worker"])
def test_a_killed_process_leaves_no_worker_behind(victim):
    script = (
        "import os, time\n"
        "from filing_gen.building.workers import worker_pool\n"
        "with worker_pool(2) as pool:\n"
        "    print(pool.submit(os.getpid).result(), flush=True)\n"
        "    pool.submit(time.sleep, 300).result()\n"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, **pipes) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        (parent if victim == "parent" else worker).kill()
        # The pipes close only once every process that holds them has ended.
        _, said = parent.communicate(timeout=120)
    assert ("Try again with --jobs 1" in said) is (victim == "worker")
