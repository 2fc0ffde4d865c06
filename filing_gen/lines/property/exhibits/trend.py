"""The trend exhibits: cost indices, loss trend adjustments, and amount of insurance."""

from collections.abc import Mapping

from filing_gen.document import Column, Page, Table, day_label, heading_row, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows, sentences

from ..review import PropertyReview
from ..terms import BUILDINGS, CONTENTS, COVERAGES, PARTS, TIME_ELEMENT
from ..trend.exposure import AmountTrend, AmountTrends
from .common import pick, year_columns


def trend_pages(review: PropertyReview) -> list[Page]:
    """The trend exhibits, in order."""
    amounts = review.trends.amounts
    premium = [
        _amount_table(amounts, name, {part: amounts.premium[key][part] for part in (BUILDINGS, CONTENTS)})
        for key, name in COVERAGES.items()
    ]
    exposure = [
        _amount_table(amounts, "Property damage", {part: amounts.exposure[part] for part in (BUILDINGS, CONTENTS)}),
        _amount_table(amounts, "Time element", {TIME_ELEMENT: amounts.exposure[TIME_ELEMENT]}),
    ]
    return [
        _index_page(review),
        _study_page(review),
        Page("exposure_trend", "Exposure trend", exposure, "Written, projected and earned factors"),
        Page("premium_trend", "Premium trend", premium, "Written, projected and earned factors"),
        Page(
            "trend_effect", "Effect of trend on the state's losses", [_effect_table(review, key) for key in COVERAGES]
        ),
    ]


def _index_page(review: PropertyReview) -> Page:
    indices, trend = review.trends.indices, review.filing.settings.trend
    parts = indices.parts
    buildings, contents, combined = (index.quarters for index in parts.values())
    quarters: Rows = [
        [day_label(day), buildings[day], contents[day], *sales, combined[day]] for day, sales in indices.sales.items()
    ]
    quarterly = Columns.from_rows(["Quarter ending"], quarters)
    quarterly.head_each({"buildings": "Buildings", "contents": "Contents"})
    sales = {"manufacturers": "Manufacturers' sales", "retail": "Retail sales", "combined": "Combined"}
    quarterly.head_each(sales, under=("Time element",))
    at, weight = quarterly.numbers, trend.manufacturing_weight
    note = f"{at['combined']} gives {at['manufacturers']} a weight of {weight}, and {at['retail']} the rest."
    fits: Rows = [
        [f"Annual change, fitted to {trend.points} quarters", *(index.annual_change for index in parts.values())],
        ["R² of the fit", *(index.r_squared for index in parts.values())],
        total_row("Loss projection factor", *(index.projection for index in parts.values())),
    ]
    span = (
        f"The factor is (1 + annual change)^({indices.months} ÷ 12), for the months from the middle of the latest "
        f"quarter, {indices.midpoint}, to the average date of loss, {indices.accident_date}."
    )
    years: Rows = [
        [str(year), *(i.years[year] for i in parts.values()), *(i.current_cost[year] for i in parts.values())]
        for year in parts[BUILDINGS].years
    ]
    factor = "A factor is the latest quarter's index over the year's average."
    by_year = [Column(name, (under,)) for under in ("Average index", "Current cost factor") for name in PARTS.values()]
    tables = [
        quarterly.table("Quarterly indices", [note]),
        Table(["Projection", *PARTS.values()], fits, notes=[span]),
        Table(["Year", *by_year], years, "Calendar years", [factor]),
    ]
    return Page("indices", "Current cost factors and loss projection factors", tables)


def _study_page(review: PropertyReview) -> Page:
    study, settings = review.trends.study, review.filing.settings.trend.study
    series = [*(index.current_cost for index in study.indices.values()), *study.weights.values()]
    rows: Rows = [[str(year), *(column.get(year) for column in series)] for year in series[0]]
    rows += [
        total_row("Annual change", *(index.annual_change for index in study.indices.values())),
        total_row("Loss projection factor", *(index.projection for index in study.indices.values())),
        total_row("Months of trend", None, None, None, *study.trend_months.values()),
    ]
    columns = [
        Column("Calendar year"),
        *(Column(name, ("Current cost factor",)) for name in PARTS.values()),
        *(Column(name, ("Year weights, and months of trend",)) for name in COVERAGES.values()),
    ]
    note = (
        f"The study uses the indices through {settings.indices_through} and assumes a revision on "
        f"{settings.trend_date}, so it projects for {study.projection_months} months. The months of trend run from "
        "the weighted middle of the years to a year after that revision."
    )
    tables = [
        Table(columns, rows, "External indices at the time of the study", [note]),
        _adjustment_table(review),
    ]
    return Page("trend_adjustments", "Loss trend adjustments", tables)


def _adjustment_table(review: PropertyReview) -> Table:
    study = review.trends.study
    steps = ("average_cost", "total_trend", "external", "internal", "indicated", "severity", "frequency")
    totaled, blanks = ("final", "losses"), [None] * len(steps)
    rows: Rows = []
    for part, name in PARTS.items():
        rows.append(heading_row(name))
        rows += [
            [coverage, *pick(study.adjustments[key][part], *steps, *totaled)] for key, coverage in COVERAGES.items()
        ]
        rows.append(total_row("Total", *blanks, *pick(study.totals[part], *totaled)))
    rows.append(total_row("All parts", *blanks, *pick(study.totals["all"], *totaled)))
    table = Columns.from_rows(["Coverage"], rows)
    external = {"average_cost": "Average current cost", "total_trend": "Total trend", "external": "Annual trend"}
    table.head_each(external, under=("External",))
    table.head("internal", "Internal annual trend")
    table.head_each({"indicated": "Indicated", "severity": "Formula"}, under=("Severity",))
    table.head_each({"frequency": "Frequency", "final": "Final", "losses": "Multistate losses"})
    table.name("the loss projection factor", *(index.projection for index in study.indices.values()))
    table.name("the months of trend", *study.trend_months.values())
    notes = [
        sentences(table.equation("total_trend"), table.equation("external"), table.equation("indicated")),
        sentences(
            table.equation("severity", ", before rounding"),
            table.equation("final", f", and its totals are weighted by {table.numbers['losses']}"),
        ),
    ]
    return table.table("Annual adjustments", notes)


def _amount_table(amounts: AmountTrends, title: str, trends: Mapping[str, AmountTrend]) -> Table:
    labels = ("Written increase", f"Written to {amounts.level_date}", f"Projected to {amounts.writing_date}", "Earned")
    columns = Columns(next(iter(trends.values())).increases, "Year")
    for part, own in trends.items():
        steps = {"increase": own.increases, "written": own.written, "projected": own.projected, "earned": own.earned}
        for label, (step, cells) in zip(labels, steps.items(), strict=True):
            columns.add(f"{part}_{step}", label, cells, under=(PARTS[part],) if len(trends) > 1 else ())
    rates = " and ".join(f"{trend.selected} for {PARTS[part].lower()}" for part, trend in trends.items())
    oldest, middle, newest = amounts.earning
    note = (
        f"Projected for {amounts.months} months at an annual {rates}. Year n earns {oldest} of the projected factor "
        f"of year n − 2, {middle} of that of year n − 1, and {newest} of its own."
    )
    return columns.table(title, [note])


def _effect_table(review: PropertyReview, key: str) -> Table:
    headings = {"unadjusted_losses": "Unadjusted losses", "trended": "Trended losses"}
    years = review.experience[key]
    columns = year_columns(years, headings | {"average_trend": "Average trend factor"}, formulas=["average_trend"])
    for part, name in PARTS.items():
        columns.add(
            part, name, {day: at[f"share.{part}"] for day, at in years.years.items()}, under=("Share of losses",)
        )
    return columns.table(COVERAGES[key])
