"""A line's calculation between the checks that every filing gets: problems before it, and warnings after."""

import traceback
from pathlib import Path
from typing import Any

from filing_gen.figures import CalculationError, FilingError, Scope
from filing_gen.filing.line import Circular, Line, line_names
from filing_gen.filing.pages.letter import letter_warnings
from filing_gen.inputs import Filing, FilingSettings, InputError
from filing_gen.inputs.errors import Problems
from filing_gen.inputs.own_files import own_tables
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.inputs.tables.problems import table_problems

from .agreement import disagreements
from .chronology import date_problems, date_warnings
from .judgments import reviewer_queries
from .leftovers import Leftovers
from .settings import idle_settings, unusual_settings
from .tables import doubtful_cells, table_warnings
from .templates import unused_templates


def prepare_checked(line: Line[Any], filing: Filing[FilingSettings], scope: Scope) -> Circular:
    """The line's circular. Every problem in the inputs is raised at once, and warnings go to the scope."""
    problems = Problems()
    problems.add(*table_problems(filing.files), *date_problems(filing))
    with problems.gathered():
        _ = filing.logo
    try:
        circular = line.prepare(filing, scope)
    except InputError as error:
        # The calculation stops at its first problem, which is news only if it is in a place not yet named.
        places = {_place(problem) for problem in problems.found}
        raise InputError(*problems.found, *(p for p in error.problems if _place(p) not in places)) from None
    except FilingError as error:
        # With bad tables, a failure further on is only their consequence.
        problems.raise_any()
        if doubts := [*unusual_settings(filing), *doubtful_cells(filing.files), *scope.ledger.warnings]:
            raise type(error)(f"{error} The cause may be one of these:", *doubts) from error
        raise
    except (ArithmeticError, LookupError, ValueError) as error:
        problems.raise_any()
        step = traceback.extract_tb(error.__traceback__)[-1]
        raise CalculationError(
            f"{filing.folder.name}: the calculation stopped at {error!r} in {Path(step.filename).name}, line "
            f"{step.lineno}. Check that the tables cover the same years and codes; if they do, please report this."
        ) from error
    problems.raise_any()
    filing.files.asked |= own_tables(filing.settings)
    leftovers = Leftovers(filing)
    left = leftovers.messages()
    if left and leftovers.stop_the_build:
        rule = "expected draft until what is left of the copied filing is replaced or confirmed"
        raise InputError(f"{filing.folder.name}/{FILING_FILE}: status: found '{filing.settings.status}', {rule}", *left)
    ledger = scope.ledger
    results = (figure for key, figure in ledger.figures.items() if not key.startswith("settings."))
    for warning in (
        *unusual_settings(filing),
        *idle_settings(filing, [*results, *(check.holds for check in ledger.checks)]),
        *table_warnings(filing.files),
        *disagreements(filing),
        *date_warnings(filing),
        *reviewer_queries(filing, circular.revision, scope.ledger.figures),
        *letter_warnings(filing.settings),
        *left,
        *leftovers.unknown_confirmations(),
        *unused_templates(filing, line_names() if filing.template_folders() else ()),
    ):
        scope.warn(warning)
    return circular


def _place(problem: str) -> str:
    return problem.partition(": ")[0]
