"""Following a page of the manual as a reader would."""

import re
import shlex

from click.testing import CliRunner

from filing_gen.cli import main
from tests.support.filings import ROOT


def _squeezed(text):
    return " ".join(text.replace("\\", "/").replace("−", "-").split())


def follow(page):
    """Runs each `$ filing-gen` line in the working folder, and looks in its output for the lines shown under it."""
    blocks = re.findall(r"```console\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    steps = [step.splitlines() for block in blocks for step in re.split(r"(?m)^\$ filing-gen ", block)[1:]]
    assert steps
    for command, *shown in steps:
        result = CliRunner().invoke(main, shlex.split(command, comments=True))
        assert result.exit_code == command.startswith(("diff", "verify")), (command, result.output)
        assert [line for line in shown if _squeezed(line.removesuffix("...")) not in _squeezed(result.output)] == []
