"""The tutorial, followed in an empty folder, and the pages that state what the code does."""

import json
import re
from datetime import date
from pathlib import Path

import openpyxl
import pdfplumber

import filing_gen
from filing_gen.inputs import size_limits
from tests.docs import settings_reference
from tests.support.filings import ROOT
from tests.support.manual import follow_tutorial


def test_the_tutorial_ends_in_another_states_circular_with_no_trace_of_the_sample(run, tmp_path):
    follow_tutorial("docs/new-state.md", run)
    assert run("check", "wy").stderr == ""
    with pdfplumber.open(tmp_path / "output/WY/wy/WY-wy.pdf") as pdf:
        printed = "\n".join([*(page.extract_text() for page in pdf.pages), str(pdf.metadata)])
    book = openpyxl.load_workbook(tmp_path / "output/WY/wy/WY-wy.xlsx", read_only=True)
    for text in (printed, str([list(sheet.values) for sheet in book])):
        assert "Wyoming" in text
        assert not re.findall(r"(?i:montana)|\bMT\b|BRL[AB]|\bISO\b|Sample Advisory", text)
    in_folder, alone = (
        json.loads(Path(path, "figures.json").read_text()) for path in ("output-west/WY/WY", "output/WY/wy")
    )
    assert in_folder["figures"]["statewide.change"]["value"] == alone["figures"]["statewide.change"]["value"]


def test_the_tutorial_of_many_states_ends_in_a_pdf_and_next_years_review(run):
    # Every state is calculated at each step but the two that try many cases, and only one is typeset.
    cheaper = {"build": ["--format=json", "-j1"], "what-if": ["--state=OH,VT"], "diff": ["--state=VT"]}
    follow_tutorial("docs/many-states.md", lambda command, *rest: run(command, *rest, *cheaper.get(command, ())))
    assert [path.parent.name for path in sorted(Path("output").glob("*/*/figures.json"))] == ["IN", "KY", "OH", "VT"]
    assert run("build", "review", "--state=OH", "-j1").exit_code == 0
    assert all(Path("output", name).is_file() for name in ("OH/OH/OH-OH.pdf", "OH/OH/OH-OH.xlsx", "summary.pdf"))
    assert "Movement" in openpyxl.load_workbook("output-q1/summary.xlsx").sheetnames
    assert filing_gen.load("review-2027/KY").settings.effective_date.day == date(2027, 11, 1)
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs/states-folder.md").read_text(encoding="utf-8"), re.DOTALL)[1])


def test_the_reference_is_current():
    assert settings_reference.PAGE.read_text(encoding="utf-8") == settings_reference.page(), (
        "run python -m tests.docs.settings_reference"
    )


def test_the_stated_limits_are_the_real_ones():
    stated = (ROOT / "docs/inputs.md").read_text(encoding="utf-8").partition("## Limits")[2]
    for name, limit in vars(size_limits).items():
        if name.isupper() and name != "MEGABYTE":
            size = f"{limit // size_limits.MEGABYTE} MB" if limit >= size_limits.MEGABYTE else f"{limit // 1024} KB"
            assert (size if name.endswith("BYTES") else f"{limit:,}") in stated, name
