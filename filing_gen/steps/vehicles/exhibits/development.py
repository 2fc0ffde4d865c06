"""The tables of a triangle and its link ratios."""

from filing_gen.document import Table
from filing_gen.steps.development.exhibits import link_ratio_table, triangle_table

from ..development import Developed
from ..settings import Development

_UNROUNDED = "Ratios and averages are carried unrounded, so the printed ones may not multiply out exactly."


def development_tables(
    name: str, basis: str, developed: Developed, options: Development, note: str = ""
) -> list[Table]:
    notes = [] if options.precision == "printed" else [_UNROUNDED]
    return [
        triangle_table(developed.links, f"{name}: {basis}"),
        link_ratio_table(developed.links, developed.to_ultimate, f"{name}: link ratios", [*notes, note]),
    ]
