"""The commands and code in the manual's pages on revisions run, and print what the pages show."""

import re
import shlex

from click.testing import CliRunner

from filing_gen.cli import main
from tests.support.filings import ROOT, copy_states


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)


def lines(text):
    return [" ".join(line.replace("\\", "/").split()) for line in text.splitlines()]


def test_the_walk_through(tmp_path, monkeypatch):
    monkeypatch.chdir(copy_states(tmp_path).parent)
    for block in blocks("amend-and-diff.md", "console"):
        command, *shown = lines(block)
        result = CliRunner().invoke(main, shlex.split(command.removeprefix("$ filing-gen ")))
        assert result.exit_code == (command.split()[2] == "diff"), result.output
        assert [line for line in shown if line not in lines(result.output)] == []
    (written,) = blocks("amend-and-diff.md", "yaml")
    assert (tmp_path / "mine-A1" / "filing.yaml").read_text(encoding="utf-8").endswith(written)
    assert (tmp_path / "output/SC/mine-A1/SC-mine-A1-response.pdf").is_file()


def test_the_python_example(tmp_path, monkeypatch):
    monkeypatch.chdir(copy_states(tmp_path).parent)
    (example,) = blocks("python-api.md", "python")
    exec(example, {})
    assert (tmp_path / "capped-in-python" / "filing.yaml").is_file()
