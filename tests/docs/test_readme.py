"""The README's commands run, its links lead somewhere, and its figures and the scoreboard are current."""

import re

import pytest
from click.testing import CliRunner

from filing_gen.cli import main
from tests.golden import scoreboard
from tests.golden.scoring import GOLDEN
from tests.support.filings import ROOT, sample
from tests.support.manual import follow

README = (ROOT / "README.md").read_text(encoding="utf-8")
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_commands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow("README.md")
    assert (tmp_path / "output" / "SC" / "mine-A1" / "SC-mine-A1.html").is_file()
    assert (tmp_path / "output" / "SC" / "mine" / "SC-mine.pdf").is_file()
    assert (tmp_path / "redline" / "redline.pdf").is_file()


def test_shell_completion():
    asking = {"_FILING_GEN_COMPLETE": "bash_complete", "COMP_WORDS": "filing-gen am", "COMP_CWORD": "1"}
    assert CliRunner().invoke(main, env=asking, prog_name="filing-gen").output.split() == ["plain,amend"]


@pytest.mark.parametrize("command", main.list_commands(None))
def test_help_has_examples(command):
    assert f"filing-gen {command} " in CliRunner().invoke(main, [command, "--help"]).output.partition("Example")[2]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_scoreboard_is_current():
    assert scoreboard.PAGE.read_text(encoding="utf-8").partition(scoreboard.MARK)[2] == scoreboard.scoreboard()


@pytest.mark.parametrize("name", GOLDEN)
def test_the_headline_figures_are_current(name):
    (row,) = [line for line in README.splitlines() if line.startswith(f"| `{name}`")]
    assert str(sample(name).figures["statewide.change"]) in row
    assert row.endswith(scoreboard.headline(name))
