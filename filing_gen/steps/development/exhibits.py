"""The tables of a loss development exhibit."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from filing_gen.document import Cell, Column, Row, Table, day_label, total_row
from filing_gen.figures import Figure
from filing_gen.methods.bondy import triangle_ages
from filing_gen.methods.development import LinkRatios, Triangle, describe_average

UNDEFINED = "n/a"


def amounts_table(triangle: Triangle, title: str) -> Table:
    ages = triangle_ages(triangle)
    columns = [Column("Year ending"), *(Column(str(age), under=("Age in months",)) for age in ages)]
    return Table(columns, [[day_label(year), *(row.get(age) for age in ages)] for year, row in triangle.items()], title)


def triangle_table(links: LinkRatios, title: str) -> Table:
    return amounts_table(links.triangle, title)


def link_ratio_table(
    links: LinkRatios,
    to_ultimate: Mapping[int, Figure] | None = None,
    title: str = "Link ratios",
    more_notes: Sequence[str] = (),
) -> Table:
    """The ratios with their averages and, if given, the factors from each column's earlier age to ultimate."""
    ages = links.ages[:-1]
    columns = ["Year ending", *(f"{later}:{age}" for age, later in pairwise(links.ages))]
    rows: list[Row | list[Cell]] = [
        [day_label(year), *((ratios[age] or UNDEFINED) if age in ratios else None for age in ages)]
        for year, ratios in links.ratios.items()
        if ratios
    ]
    rows.append(total_row("Average", *links.averages.values()))
    notes = [f"Each average is {describe_average(links.average_name)}."]
    if links.average_name == "best-3-of-5":
        notes = [
            "Each average takes the latest five ratios and drops one highest and one lowest. "
            + (
                "Of four ratios, the middle two are averaged; three or fewer are averaged as they are."
                if links.trim_four
                else "Where there are fewer than five, it takes the latest three."
            )
        ]
    if to_ultimate:
        columns.append(f"Ult:{links.ages[-1]}")
        rows.append(total_row("To ultimate", *(to_ultimate[age] for age in links.ages)))
        notes.append("The factor to ultimate, from a column's earlier age, is its average times all later ones.")
    if any(ratio is None for ratios in links.ratios.values() for ratio in ratios.values()):
        notes.append(f"{UNDEFINED}: the earlier amount is zero, so the ratio is undefined.")
    return Table(columns, rows, title, [*notes, *more_notes])
