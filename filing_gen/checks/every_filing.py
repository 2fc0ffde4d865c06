"""A line's calculation between the checks that every filing gets: problems before it, and warnings after."""

import traceback
from dataclasses import replace
from pathlib import Path
from typing import Any

from filing_gen.amendment.limits import LIMITS_CONFLICT
from filing_gen.figures import CalculationError, FilingError, Finding, Scope, Source, keyed
from filing_gen.filing.line import Circular, Line, line_names
from filing_gen.filing.pages.checklist import read_requirements
from filing_gen.filing.pages.letter import letter_warnings
from filing_gen.inputs import Filing, FilingSettings, InputError
from filing_gen.inputs.errors import Problems
from filing_gen.inputs.own_files import cut_table_warnings, own_tables
from filing_gen.inputs.tables.problems import table_problems

from .agreement import agreement_warnings
from .chronology import date_problems, date_warnings
from .confirmations import unconfirmed
from .judgments import judgment_warnings
from .leftovers import Leftovers
from .overrides import override_warnings
from .selections import idle_selection_warnings
from .settings import range_warnings, unused_setting_warnings
from .tables import early_table_warnings, table_warnings
from .templates import template_warnings
from .unread import unread_warnings


def prepare_checked(line: Line[Any], filing: Filing[FilingSettings], scope: Scope) -> Circular:
    """The line's circular. Every problem in the inputs is raised at once, and warnings go to the scope."""
    problems = Problems()
    problems.add(*table_problems(filing.files), *date_problems(filing))
    with problems.gathered():
        _ = filing.logo
    try:
        with filing.files.accounting():
            circular = line.prepare(filing, scope)
            # They are tested once the pages are known, but read here, with the other tables.
            list(read_requirements(filing))
    except InputError as error:
        # The calculation stops at its first problem, which is news only if it is in a place not yet named.
        places = {_file_or_cell(problem) for problem in problems.found.values()}
        problems.add(*(found for found in error.findings if not found.source or _file_or_cell(found) not in places))
        raise InputError(*problems.found.values()) from None
    except FilingError as error:
        # With bad tables, a failure further on is only their consequence.
        problems.raise_any()
        doubts = [*range_warnings(filing), *early_table_warnings(filing.files), *scope.ledger.findings.values()]
        # A rescaled figure has followed its assumptions, as it should, and so explains no failure.
        doubts = [doubt for doubt in unconfirmed(filing, doubts) if doubt.code != "rescaled-figure"]
        if doubts and error.findings[-1].code != LIMITS_CONFLICT:
            *first, last = error.findings
            led = replace(last, text=f"{last.text} The cause may be one of these:")
            raise type(error)(*first, led, *doubts) from error
        raise
    except (ArithmeticError, LookupError, ValueError) as error:
        problems.raise_any()
        step = traceback.extract_tb(error.__traceback__)[-1]
        raise CalculationError(
            f"the calculation stopped at {error!r} in {Path(step.filename).name}, line "
            f"{step.lineno}. Check that the tables cover the same years and codes; if they do, please report this.",
            code="calculation-stopped",
            source=Source(filing.folder.name),
        ) from error
    problems.raise_any()
    filing.files.asked |= own_tables(filing.settings)
    leftovers = Leftovers(filing)
    left = leftovers.warnings()
    if leftovers.stop_the_build:
        _refuse_leftovers(filing, unconfirmed(filing, left))
    ledger = scope.ledger
    results = (figure for key, figure in ledger.figures.items() if not key.startswith("settings."))
    for warning in (
        *range_warnings(filing),
        *unused_setting_warnings(filing, [*results, *(check.holds for check in ledger.checks)]),
        *override_warnings(filing),
        *table_warnings(filing.files),
        *unread_warnings(filing),
        *cut_table_warnings(filing),
        *agreement_warnings(filing),
        *date_warnings(filing),
        *judgment_warnings(filing, circular.revision, scope.ledger.figures),
        *idle_selection_warnings(filing, circular, ledger.figures),
        *letter_warnings(filing.settings),
        *left,
        *leftovers.statement_warnings(),
        *leftovers.unknown_name_warnings(),
        *template_warnings(filing, line_names() if filing.template_folders() else ()),
    ):
        scope.warn(warning)
    return circular


def _refuse_leftovers(filing: Filing[FilingSettings], left: list[Finding]) -> None:
    if left:
        rule = "expected draft until what is left of the copied filing is replaced or confirmed"
        text = f"found '{filing.settings.status}', {rule}"
        raise InputError(text, *left, code="leftovers-past-draft", source=filing.source, key="status")


def _file_or_cell(problem: Finding) -> Source | None:
    """Where a problem is, without the key of a setting there."""
    source = problem.source
    return keyed(source, "") if source and source.file else source
