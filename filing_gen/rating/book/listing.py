"""A row for each policy, as a CSV file. DuckDB writes it, many times faster than Python would."""

import codecs
from collections.abc import Mapping
from typing import Any

from numpy.typing import NDArray

from filing_gen.inputs.files.database import literal, open_database


def policies_csv(columns: Mapping[str, NDArray[Any]], places: Mapping[str, int | None]) -> bytes:
    """The file, which Excel reads as UTF-8. `places` has each column of amounts, with None if they are not rounded.

    The other columns are text. A float that is not a number is left empty.
    """
    import pandas as pd

    cells = []
    for at, heading in enumerate(columns):
        if heading not in places:
            sql = _inert(f"c{at}::VARCHAR")
        elif places[heading] is None:
            sql = f"CASE WHEN c{at} IS NOT NULL THEN format('{{:.15g}}', c{at}) END"
        else:
            sql = f"c{at}::DECIMAL(18, {places[heading]})"
        cells.append(f'{sql} AS "' + heading.replace('"', '""') + '"')
    named = {f"c{at}": pd.Series(own, dtype=own.dtype, copy=False) for at, own in enumerate(columns.values())}
    with open_database("the list of policies") as database:
        path = database.scratch / "policies.csv"
        database.connection.register("policies", pd.DataFrame(named, copy=False))
        database.query(f"COPY (SELECT {', '.join(cells)} FROM policies) TO {literal(str(path))} (HEADER)")
        content = path.read_bytes()
    return content if content.isascii() else codecs.BOM_UTF8 + content


def _inert(text: str) -> str:
    """SQL for text that a spreadsheet will not run, though it may start like a formula."""
    return f"CASE WHEN left({text}, 1) IN ('=', '+', '-', '@') THEN '''' || {text} ELSE {text} END"
