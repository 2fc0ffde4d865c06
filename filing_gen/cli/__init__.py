"""The command line. Each command is a module here that defines `command`, imported only when it is used."""

import codecs
import importlib
import io
import sys
import unicodedata
from typing import Any

import click

from filing_gen.figures import FilingError
from filing_gen.figures.errors import disk_errors_explained

_COMMANDS = ("build", "check", "summary", "init", "what-if", "amend", "diff", "explain", "verify", "triangle", "rate")
BAD_INPUT = 2
_PLAIN = {"−": "-", "–": "-", "—": "-", "×": "x", "÷": "/", "≤": "<=", "≥": ">=", "√": "sqrt", "\u2060": ""}
_PLAIN |= {"“": '"', "”": '"', "‘": "'", "’": "'"}


def _in_plain_text(error: UnicodeError) -> tuple[str, int]:
    """Plain characters for those that a terminal's encoding lacks. Above all, a decrease keeps its sign."""
    assert isinstance(error, UnicodeEncodeError)
    letters = (
        _PLAIN.get(letter, unicodedata.normalize("NFD", letter).encode("ascii", "ignore").decode() or "?")
        for letter in error.object[error.start : error.end]
    )
    return "".join(letters), error.end


codecs.register_error("filing_gen.plain", _in_plain_text)


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = importlib.import_module(f"{__name__}.{cmd_name.replace('-', '_')}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                # A Windows code page lacks many characters that a user's text may hold.
                stream.reconfigure(errors="filing_gen.plain")
        try:
            with disk_errors_explained():
                return super().invoke(ctx)
        except FilingError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(BAD_INPUT)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="filing-gen")
def main() -> None:
    """Build insurance loss cost filings from a folder of inputs.

    \b
    Examples:
      filing-gen init mine --like MT/CA-2018-BRLA1
      filing-gen build mine
      filing-gen amend mine --cap 2% --to mine-A1
      filing-gen diff mine mine-A1 -o redline
      filing-gen check review --state OH,KY

    Exit status is 0 for success, 1 where diff or verify finds differences, and 2 for bad input.
    """
