"""The tables of a loss development exhibit."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from filing_gen.document import Cell, Column, Page, Row, Table, day_label, total_row
from filing_gen.document.numbering import numbered
from filing_gen.document.pages import memorandum
from filing_gen.figures import Figure
from filing_gen.methods.averages import Average
from filing_gen.methods.development import LinkRatios, Triangle, triangle_ages

from .chain_ladder import Developed
from .state import VOLUME_YEARS, Weighing

UNDEFINED = "n/a"


def amounts_table(triangle: Triangle, title: str) -> Table:
    """A triangle's amounts, by year and age."""
    ages = triangle_ages(triangle)
    columns = [Column("Year ending"), *(Column(str(age), under=("Age in months",)) for age in ages)]
    return Table(columns, [[day_label(year), *(row.get(age) for age in ages)] for year, row in triangle.items()], title)


def triangle_table(links: LinkRatios, title: str) -> Table:
    """The amounts behind the link ratios."""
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
    notes = [average_note(links.average)]
    if to_ultimate:
        columns.append(f"Ult:{links.ages[-1]}")
        rows.append(total_row("To ultimate", *(to_ultimate[age] for age in links.ages)))
        notes.append("The factor to ultimate, from a column's earlier age, is its average times all later ones.")
        if (tail := to_ultimate[links.ages[-1]]).value != 1:
            notes[-1] += f" It includes the selected tail, {tail}, for development beyond {links.ages[-1]} months."
    if any(ratio is None for ratios in links.ratios.values() for ratio in ratios.values()):
        notes.append(f"{UNDEFINED}: the earlier amount is zero, so the ratio is undefined.")
    return Table(columns, rows, title, [*notes, *more_notes])


def average_note(average: Average) -> str:
    """The note that says how link ratios were averaged."""
    return f"Each average is {average.in_words}. {average.with_few_ratios}".strip()


def development_tables(developed: Developed, *, name: str, basis: str, note: str = "") -> list[Table]:
    """The triangle and its link ratios. `basis` says what the amounts are, such as "paid losses"."""
    unrounded = {
        "links": "The products are carried unrounded.",
        "printed": "",
    }.get(developed.precision, "Ratios and averages are carried unrounded, so the printed ones may not multiply out.")
    return [
        triangle_table(developed.links, f"{name}: {basis}, in dollars"),
        link_ratio_table(developed.links, developed.to_ultimate, f"{name}: link ratios", [unrounded, note]),
    ]


def development_page(developed: Developed, *, key: str = "development", name: str = "Losses", basis: str) -> Page:
    """The exhibit of one triangle."""
    return Page(key, "Loss development", development_tables(developed, name=name, basis=basis))


def development_memorandum(developed: Developed, *, exhibit: str = "development") -> Page:
    """How the losses were developed, for a line with no wording of its own. `exhibit` is that page's key."""
    return memorandum("steps/development", "Loss development", {"developed": developed, "exhibit": exhibit})


def weighing_table(
    weighing: Weighing,
    *,
    state_name: str,
    volume: str,
    title: str,
    notes: Sequence[str] = (),
    to_ultimate: Mapping[int, Figure] | None = None,
) -> Table:
    """State and multistate ratios, weighted. `volume` is the word for the amounts that earn credibility.

    With `to_ultimate`, the table gives those factors too, and ends with the first age that the state has no ratio for.
    """
    columns = numbered(
        "Multistate ratio",
        f"{state_name} ratio",
        f"{state_name} {volume}",
        "Credibility constant",
        ("Credibility", "(3) ÷ [(3) + (4)]"),
        "Weighted ratio",
        *["Factor to ultimate"] * bool(to_ultimate),
    )
    ages = list(weighing.weighted)
    rows: list[list[Cell]] = []
    for age, later in zip(ages, [*ages[1:], 2 * ages[-1] - ages[-2] if ages[1:] else ages[-1] + 12], strict=True):
        z = weighing.credibility.get(age)
        state = [weighing.state.get(age), z.volume, z.constant, z.weight] if z else [None] * 4
        rows.append([f"{age} to {later}", weighing.multistate[age], *state, weighing.weighted[age]])
        if to_ultimate:
            rows[-1].append(to_ultimate[age])
    standing = [
        f"(3) The {volume} at the earlier age, of the latest {VOLUME_YEARS} years that have reached the later one.",
        "(6) = (2) × (5) + (1) × [1 − (5)].",
    ]
    if to_ultimate:
        rows = rows[: len(weighing.state) + 1]
        standing.append("(7) From the earlier age: (6) times the factor from the later age.")
    return Table([Column("Months"), *columns], rows, title, [*notes, *standing])
