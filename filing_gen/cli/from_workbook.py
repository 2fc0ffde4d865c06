"""The part of `amend` that brings back the edits made in a workbook."""

from pathlib import Path
from typing import Any

import click

from filing_gen.calculation import Calculation

from .common import print_table, print_warnings


def bring_back(filing: Path, target: Path, workbook: Path, **options: Any) -> Calculation:
    """Write the new folder, and list the edits that it has and those that it lacks."""
    # The spreadsheet libraries are slow to import, and other amendments do without them.
    from filing_gen.tools.from_workbook import amend_from_workbook

    brought = amend_from_workbook(filing, target, workbook, **options)
    print_table(brought.table)
    click.echo()
    print_warnings([*brought.remarks, *(f"Not carried over: {edit}" for edit in brought.left)])
    return brought.calculation
