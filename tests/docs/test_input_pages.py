"""The tutorial, followed in an empty folder, and the pages that state what the code does."""

import re
import shlex
from pathlib import Path

import openpyxl
import pdfplumber
from ruamel.yaml import YAML

from filing_gen.inputs import size_limits
from tests.docs import settings_reference
from tests.support.filings import ROOT

STEP = re.compile(
    r"`(?P<file>[\w/.]+)`[^`]*\n```(?:csv|html)\n(?P<content>.*?)```"
    r"|```sh\n(?P<commands>.*?)```(?:\n\n```text\n(?P<output>.*?)```)?"
    r"|\| setting \| change it to \|[^\n]*\n[^\n]*\n(?P<settings>.*?)\n\n",
    re.DOTALL,
)


def change_settings(path, rows):
    yaml = YAML()
    settings = yaml.load(path)
    for row in rows.splitlines():
        keys, change = row.split("|")[1:3]
        for key in re.findall(r"`(.+?)`", keys):
            *groups, last = key.split(".")
            group = settings
            for name in groups:
                group = group[name]
            if change.strip() == "delete it":
                del group[last]
            else:
                group[last] = yaml.load(change.strip(" `"))
    yaml.dump(settings, path)


def test_the_tutorial_ends_in_another_states_circular_with_no_trace_of_the_sample(run, tmp_path):
    for step in STEP.finditer((ROOT / "docs/new-state.md").read_text(encoding="utf-8")):
        if step["file"]:
            Path(step["file"]).parent.mkdir(parents=True, exist_ok=True)
            Path(step["file"]).write_text(step["content"], encoding="utf-8")
        elif step["settings"]:
            change_settings(Path("wy/filing.yaml"), step["settings"])
        for program, *arguments in map(shlex.split, (step["commands"] or "").splitlines()):
            if program == "rm":
                for path in list(Path().glob(arguments[0])):
                    path.unlink()
                continue
            result = run(*arguments)
            assert result.exit_code == 0, result.output
            for line in (step["output"] or "").splitlines():
                assert " ".join(line.removesuffix("...").split()) in " ".join(result.output.split())
    assert run("check", "wy").stderr == ""
    with pdfplumber.open(tmp_path / "output/WY/wy/WY-wy.pdf") as pdf:
        printed = "\n".join([*(page.extract_text() for page in pdf.pages), str(pdf.metadata)])
    book = openpyxl.load_workbook(tmp_path / "output/WY/wy/WY-wy.xlsx", read_only=True)
    for text in (printed, str([list(sheet.values) for sheet in book])):
        assert "Wyoming" in text
        assert not re.findall(r"(?i:montana)|\bMT\b|BRL[AB]|\bISO\b|Sample Advisory", text)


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
