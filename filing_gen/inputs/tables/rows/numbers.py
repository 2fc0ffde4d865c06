"""Policy and claim numbers that would merge rows which do not belong together."""

import re

from filing_gen.figures import Finding
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.files.database import literal
from filing_gen.inputs.files.workbook_cells import excel_error
from filing_gen.inputs.tables.account.profile import MISSING
from filing_gen.inputs.tables.large_table import LargeTable

from .states import ERROR, is_error

_NO_NUMBER = f"{ERROR.pattern}|(?i:{'|'.join(map(re.escape, sorted(MISSING)))})"
_LONGEST_MARK = max(map(len, MISSING))


def is_shortened(number: str) -> str:
    """SQL for whether a spreadsheet has turned a policy or claim number into the likes of 1.2E+15."""
    return rf"contains({number}, '+') AND regexp_full_match({number}, '[0-9]([.,][0-9]+)?[eE]\+[0-9]+')"


def missing_number_problems(large: LargeTable, rows: str, number: str, heading: str, expected: str) -> list[Finding]:
    """A problem if a number is empty, a mark such as NULL, or an error. `rows` and `number` are SQL for them."""
    # Most numbers are too long to be a mark, which is quickly seen.
    may_be = f"strlen({number}) <= {_LONGEST_MARK} OR prefix({number}, '#')"
    ((line, text, count),) = large.query(
        f"SELECT min(line), arg_min({number}, line), count(*) FROM {rows} "
        f"WHERE CASE WHEN {may_be} THEN regexp_full_match({number}, {literal(_NO_NUMBER)}) END"
    )
    if not count:
        return []
    if is_error(text):
        problem, code = str(excel_error(text)), "unreadable-cell"
    else:
        problem, code = f"found {quoted(text) if text else 'an empty cell'}, expected {expected}", "empty-cell"
    return [Finding.problem(problem + the_rest(count - 1), code=code, source=large.source(line, heading))]


def the_rest(count: int) -> str:
    """What a message about one row adds for so many more."""
    return f" ({count:,} more {'rows' if count > 1 else 'row'} like it)" if count else ""
