"""The exhibits of allocated loss adjustment expense."""

from filing_gen.document import Cell, Column, Page, Table, day_label, total_row
from filing_gen.document.columns import Columns
from filing_gen.methods.additive_development import Emergence
from filing_gen.methods.development import Triangle
from filing_gen.steps.development import weighing_table
from filing_gen.steps.development.exhibits import amounts_table, link_ratio_table, step_label, year_rows

from ..allocated import AlaePattern, AllocatedDevelopment, Ultimates
from ..settings import LiabilitySettings
from ..sublines import BASES, FULL, LossType, Segment


def ultimate_alae_exhibit(
    settings: LiabilitySettings, segment: Segment, kind: LossType, alae: AllocatedDevelopment
) -> Page:
    """The exhibit that goes from the ratios of emergence to each year's ultimate ALAE."""
    key, pattern = f"{segment.key}.alae.{kind.key}", alae.pattern
    blocks = []
    source, title = f"[[{key}.multistate]]", "ALAE that emerges, as a ratio to ultimate indemnity"
    if pattern.weighing:
        sources = {"multistate": f"{source}.", "state": f"[[{key}.state]]. The credibility is that of the indemnity."}
        blocks.append(
            weighing_table(
                pattern.weighing, state_name=settings.state_name, volume="losses", title=title, sources=sources
            )
        )
    else:
        rows: list[list[Cell]] = [[f"{age} to {age + 12}", ratio] for age, ratio in pattern.multistate.averages.items()]
        blocks.append(Table(["Months", "Multistate ratio"], rows, title, [f"From {source}."]))
    blocks.append(_factors_table(pattern))
    for name, ultimates, emergence, page in (
        (settings.state_name, alae.state, pattern.state, f"{key}.state"),
        ("Multistate", alae.multistate, pattern.multistate, f"{key}.multistate"),
    ):
        if ultimates:
            note = two_ultimates_note(emergence, ultimates, triangle=f"[[{page}]]", experience="this table")
            blocks.append(_ultimates_table(settings, ultimates, pattern, name, note))
    return Page(key, "Ultimate allocated expense", blocks, f"{segment.name}, {kind.name.lower()}")


def two_ultimates_note(emergence: Emergence | None, ultimates: Ultimates, *, triangle: str, experience: str) -> str:
    """Why a year has one ultimate indemnity beside its triangle and another in the experience; empty if none has.

    `triangle` and `experience` are the words for the two places.
    """
    divisors, full = emergence.ultimates if emergence else {}, ultimates.get(FULL, {})
    differing = [
        divisors[year] for year in full if year in divisors and divisors[year].value != full[year].indemnity.value
    ]
    if not differing:
        return ""
    return (
        f"A year has two estimates of ultimate indemnity, from separate sources. The one in {triangle} comes with the "
        f"triangle, and only divides the increments. The one in {experience} comes with the experience, and is what "
        "the additive factor multiplies."
    )


def _factors_table(pattern: AlaePattern) -> Table:
    columns = [Column(""), *(Column(str(age), ("From age in months",)) for age in pattern.factors)]
    last = max(pattern.factors)
    beyond = f"a factor of {pattern.tail} applies" if pattern.tail else "nothing more emerges"
    note = f"Each is the sum of the unrounded ratios from that age to {last} months. Beyond that age {beyond}."
    return Table(columns, [["Factor", *pattern.factors.values()]], "Additive factors", [note])


def _ultimates_table(
    settings: LiabilitySettings, ultimates: Ultimates, pattern: AlaePattern, source: str, note: str
) -> Table:
    rows: list[list[Cell]] = [
        [
            BASES[basis].removesuffix(" coverage") if year == min(years) else "",
            day_label(year),
            *(row.reported, row.indemnity, row.factor, row.additional),
            *((row.before_tail, pattern.tail) if pattern.tail else ()),
            row.ultimate,
        ]
        for basis, years in ultimates.items()
        for year, row in years.items()
    ]
    table = Columns.from_rows(["Coverage", "Year ending"], rows)
    table.head("reported", "Reported ALAE")
    table.head("indemnity", f"Ultimate indemnity at ${settings.alae_indemnity_limit}")
    table.head("factor", "Additive factor")
    table.head("additional", "ALAE to emerge", formula=True)
    if pattern.tail:
        table.head("before_tail", f"ALAE at {settings.alae_additive_age} months", formula=True)
        table.head("tail", "Tail factor")
    table.head("ultimate", "Ultimate ALAE", formula=True)
    return table.table(f"{source} experience", [note])


def alae_triangle_exhibit(
    settings: LiabilitySettings,
    key: str,
    subtitle: str,
    triangle: Triangle,
    emergence: Emergence | None,
    pattern: AlaePattern | None = None,
    *,
    note: str = "",
) -> Page:
    """The exhibit of a triangle of ALAE. With the `pattern`, the link ratios behind its tail are shown too.

    `note` stands under the ratios to ultimate indemnity.
    """
    blocks = [amounts_table(triangle, "Incurred ALAE, full coverage, in dollars")]
    if emergence:
        blocks += _emergence_tables(settings, emergence, note)
    if pattern and pattern.late_links:
        age = settings.alae_additive_age
        on_tail = (
            f"The ratios are carried unrounded. The factor from {age} months to ultimate, {pattern.tail}, is the "
            "product of the last row as printed."
        )
        blocks.append(link_ratio_table(pattern.late_links, f"Link ratios beyond {age} months", [on_tail]))
    return Page(key, "Allocated expense development", blocks, subtitle, landscape=True)


def _emergence_tables(settings: LiabilitySettings, emergence: Emergence, remark: str) -> list[Table]:
    ages = list(emergence.averages)
    steps = [step_label(age) for age in ages]
    rows = [
        [day_label(year), ultimate, *(emergence.ratios[year].get(age) for age in ages)]
        for year, ultimate in emergence.ultimates.items()
    ]
    best = total_row("Best 3 of 5", None, *emergence.averages.values())
    note = f"Indemnity is limited to ${settings.alae_indemnity_limit}. Ratios and averages are carried unrounded."
    return [
        Table(["Year ending", *steps], year_rows(emergence.increments, ages), "Increments, in dollars"),
        Table(
            ["Year ending", "Ultimate indemnity", *steps],
            [*rows, best],
            "Increments ÷ ultimate indemnity",
            [note, remark],
        ),
    ]
