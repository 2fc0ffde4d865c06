"""Development, the excess loss procedures, and the hurricane load."""

from dataclasses import replace

from filing_gen.document import Chart, Column, Page, Prose, Series, Table, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.document.worksheet import Worksheet
from filing_gen.steps.development.exhibits import amounts_table, link_ratio_table, precision_note

from ..excess_history import TOTALS, WIND_TOTALS
from ..review import PropertyReview
from ..terms import COVERAGES, GROUP_1, GROUP_2, SPECIAL
from .common import pick, review_memorandum, year_columns


def loss_memorandum(review: PropertyReview) -> Page:
    """The memorandum on losses: two templates, with the chart of the normal loss formula between them."""
    curve, year = review.excess_factors.curve, review.filing.settings.group_1.large_losses.cost_year
    chart = Chart(
        f"The normal part of a loss, at {year} cost levels",
        [str(loss) for loss, _ in curve],
        [Series("Normal loss", [normal for _, normal in curve])],
        x_title="Total loss",
        y_title="Normal part",
    )
    table = review.filing.optional_table("wind_regions")
    regions = Table(["Region", "States"], [[r.text("Region"), r.text("States")] for r in table.rows]) if table else None
    page = review_memorandum(review, "losses", "Development and excess losses")
    excess = Prose("property/excess.html", {"review": review, "regions": regions}, describe_methods=True)
    return replace(page, blocks=[*page.blocks, chart, excess])


def development_pages(review: PropertyReview) -> list[Page]:
    """Each coverage's triangle and link ratios."""
    pages = []
    for key, experience in review.experience.items():
        developed = experience.development
        notes = [] if developed.precision == "links" else [precision_note(developed)]
        title = f"Multistate incurred losses in dollars, valued through {review.filing.settings.evaluation_date}"
        tables = [amounts_table(developed.triangle, title), link_ratio_table(developed, notes=notes)]
        pages.append(Page(f"{key}.development", "Loss development", tables, COVERAGES[key]))
    return pages


def excess_pages(review: PropertyReview) -> list[Page]:
    """An exhibit for each coverage's procedure."""
    return [_large_loss_page(review), _excess_page(review, GROUP_2), _excess_page(review, SPECIAL)]


def _large_loss_page(review: PropertyReview) -> Page:
    excess = review.excess_factors
    columns = [
        Column("Band"),
        *(Column(label, ("Amount of insurance",)) for label in ("From", "To")),
        *(Column(f"Protection {protected}", (f"Construction {built}",)) for built, protected in excess.factors),
    ]
    rows: Rows = [
        [band, start, end or "and over", *(factors[at] for factors in excess.factors.values())]
        for at, (band, (start, end)) in enumerate(excess.bands.items())
    ]
    headings = {
        "trended": "Trended losses",
        "normal": "Normal losses",
        "normal_share": "State normal share",
        "multistate_share": "Multistate normal share",
        "smoothed": "Smoothed losses",
        "excess_factor": "Average excess factor",
    }
    years = year_columns(review.experience[GROUP_1], headings, formulas=["normal_share", "excess_factor"])
    blocks = [Table(columns, rows, "Multistate excess loss factors"), years.table("The state's losses")]
    return Page(f"{GROUP_1}.excess", "Excess loss procedure", blocks, COVERAGES[GROUP_1])


def _excess_page(review: PropertyReview, key: str) -> Page:
    excess, wind = review.excess[key], key == GROUP_2
    keys = WIND_TOTALS if wind else TOTALS
    rows: Rows = [[str(number), *pick(year, *keys)] for number, year in excess.years.items()]
    rows.append(total_row("Total", *pick(excess.totals, *keys)))
    years = Columns.from_rows(["Year"], rows)
    years.head_each({"premium": "Earned premium", "losses": "Incurred losses", "normal": "Normal losses"})
    years.head("normal_ratio", "Normal loss ratio", formula=True)
    years.head("excess_ratio", "State excess loss ratio" if wind else "Excess loss ratio")
    if wind:
        years.head("regional_ratio", "Regional excess loss ratio")
    sheet = Worksheet(above=[years])
    sheet.add("state", "State excess component" if wind else "Excess component", [excess.state_component], formula=True)
    if wind:
        sheet.add("regional", "Regional excess component", [excess.regional_component])
    sheet.add("multiplier", "Excess multiplier", [excess.multiplier], formula=True)
    at = years.numbers
    sums = (
        f"Every total is the sum of its column, so that each year's ratio counts equally. The total of "
        f"{at['normal_ratio']} is therefore not total {at['normal']} ÷ total {at['premium']}."
    )
    tables = [
        years.table(notes=[sums, review.filing.settings.group_2.excess.note if wind else ""]),
        Table(["Line", "Step", "Formula", "Value"], sheet.rows, stub=2, numbers=sheet.numbers),
    ]
    return Page(f"{key}.excess", "Excess multiplier", tables, COVERAGES[key])


def hurricane_pages(review: PropertyReview) -> list[Page]:
    """The exhibit of the hurricane load, in a state that has modeled hurricane loss costs."""
    wind = review.wind
    if not wind.hurricane:
        return []
    rows: Rows = []
    for risk, at in wind.hurricane.items():
        other = (at["current_other"], wind.monoline_change, at["indicated_other"])
        rows.append([*risk, at["weight"], wind.current[risk], *other, *pick(at, "modeled", "indicated", "change")])
    rows.append(total_row("Statewide", None, None, wind.weight, *[None] * 6, wind.indicated))
    columns, apart = Columns.from_rows(["Territory", "Coverage", "Symbol"], rows), ("Other than hurricane",)
    columns.head_each({"weight": "Aggregate loss costs", "current": "Current loss cost"})
    columns.head("current_other", "Current loss cost", under=apart)
    note = f"From [[group_2.relativities]]. The statewide change is weighted by {columns.numbers['weight']}."
    columns.head("monoline", "Monoline change", under=apart, note=note)
    columns.head("indicated_other", "Indicated loss cost", formula=True, under=apart)
    columns.head("modeled", "Modeled hurricane loss cost")
    columns.head("indicated", "Indicated loss cost", formula=True)
    columns.head("change", "Change", formula=True)
    table = columns.table()
    return [
        Page("hurricane", "Indicated loss costs with the hurricane load", [table], COVERAGES[GROUP_2], landscape=True)
    ]
