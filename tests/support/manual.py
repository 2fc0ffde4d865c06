"""Following a page of the manual as a reader would."""

import re
import shlex
import shutil
from pathlib import Path

from click.testing import CliRunner
from ruamel.yaml import YAML

from filing_gen.cli import main
from tests.support.filings import ROOT

_STEP = re.compile(
    r"`(?P<file>[\w/.-]+)`[^`]*\n```(?:csv|html)\n(?P<content>.*?)```"
    r"|```sh\n(?P<commands>.*?)```(?:\n\n```text\n(?P<output>.*?)```)?"
    r"|\| setting \| change it to \|[^\n]*\n[^\n]*\n(?P<settings>.*?)\n\n",
    re.DOTALL,
)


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


def follow_tutorial(page, run):
    """Saves each file that is shown, runs each command, and changes the settings in the file last named by its path."""
    text = (ROOT / page).read_text(encoding="utf-8")
    for step in _STEP.finditer(text):
        if step["file"]:
            Path(step["file"]).parent.mkdir(parents=True, exist_ok=True)
            Path(step["file"]).write_text(step["content"], encoding="utf-8")
        elif step["settings"]:
            _change_settings(Path(re.findall(r"`([\w/-]+/\w+\.yaml)`", text[: step.start()])[-1]), step["settings"])
        said = " ".join(_run_line(shlex.split(line), run) for line in (step["commands"] or "").splitlines())
        for line in (step["output"] or "").splitlines():
            assert _squeezed(line.removesuffix("...")) in _squeezed(said)


def _run_line(words, run):
    program, *arguments = words
    if program == "filing-gen":
        result = run(*arguments)
        assert result.exit_code == (arguments[0] == "diff"), result.output
        return result.output
    for path in list(Path().glob(arguments[0])):
        if program == "cp":
            shutil.copy(path, arguments[1])
        else:
            assert program == "rm"
            path.unlink()
    return ""


def _change_settings(path, rows):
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
