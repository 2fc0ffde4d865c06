"""Small rating manuals for tests."""

from pathlib import Path
from textwrap import dedent

from filing_gen.rating.reading import read_manual
from filing_gen.rating.worksheet import Risk, rate_policy

TEXTBOOK = Path(__file__).parents[1] / "rating" / "textbook"


def write_manual(folder, settings, **tables):
    """A manual's folder. Each table is CSV text, with | between its rows."""
    folder.mkdir(parents=True, exist_ok=True)
    name = "" if "revises:" in settings else "name: Synthetic\n"
    (folder / "manual.yaml").write_text(f"format: 1\n{name}{dedent(settings)}", encoding="utf-8")
    for table, text in tables.items():
        (folder / f"{table}.csv").write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
    return folder


def manual_of(folder, settings, **tables):
    return read_manual(write_manual(folder, settings, **tables))


def premium(manual, *rows, **cells):
    """The premium of a policy, from its rows or else from its one row's cells."""
    risks = [Risk({heading: str(cell) for heading, cell in row.items()}) for row in rows or [cells]]
    return rate_policy(manual, risks).premium.value
