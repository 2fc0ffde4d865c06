"""The exhibits of exposure, severity and frequency trend."""

from collections.abc import Mapping, Sequence
from datetime import date

from filing_gen.document import Block, Cell, Chart, Column, Marked, Page, Series, Table, day_label, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows, sentences
from filing_gen.figures import Figure

from ..review import SublineReview
from ..sublines import LossType
from ..trend.exposure import CONSUMER, INDEX_NAMES, PriceIndices


def trend_summary(key: str, name: str, reviews: Sequence[SublineReview], combined: Mapping[date, Figure]) -> Page:
    """The exposure, severity and frequency trends of one or two sublines."""
    blocks = [_exposure_summary(reviews, combined), _severity_summary(reviews), _selections(reviews)]
    return Page(f"{key}.trend", "Trend summary", blocks, name)


def _exposure_summary(reviews: Sequence[SublineReview], combined: Mapping[date, Figure]) -> Table:
    periods = reviews[0].periods
    series: list[tuple[Column, Mapping[date, Figure]]] = [
        (Column("From"), periods.starts),
        (Column("Years"), periods.years),
    ]
    notes = [f"Each period ends at {periods.end}. A rate applies only to the classes whose exposures follow its index."]
    for review in reviews:
        under = (review.subline.short,) if len(reviews) > 1 else ()
        series += [(Column(INDEX_NAMES[index], under), rates) for index, rates in review.exposure_trend.annual.items()]
        if review.mix:
            series.append((Column("All classes", under), review.mix.annual))
            shares = " and ".join(f"{s} on {INDEX_NAMES[i].lower()}" for i, s in review.mix.shares.items() if s.value)
            notes.append(
                f"All {review.subline.short} classes: the multistate mix of loss costs, with {shares or 'no index'}."
            )
    if combined:
        series.append((Column("Combined"), combined))
    rows = [[day_label(year), *(values.get(year) for _, values in series)] for year in periods.years]
    return Table(["Accident year ending", *(column for column, _ in series)], rows, "Annual exposure trend", notes)


def _severity_summary(reviews: Sequence[SublineReview]) -> Table:
    trends = [trend for review in reviews for trend in review.severity.values()]
    columns = [Column(kind.name, (review.subline.name,)) for review in reviews for kind in review.severity]
    rows: Rows = [[f"{years}-year fit", *(trend.fits[years].annual for trend in trends)] for years in trends[0].fits]
    rows.append(total_row("Selected", *(trend.selected for trend in trends)))
    note = "Deductible coverage takes the same trends as full coverage."
    if not reviews[0].subline.is_multistate:
        note += " Medical payments take the bodily injury trend."
    return Table(["", *columns], rows, "Annual severity trend", [note])


def _selections(reviews: Sequence[SublineReview]) -> Table:
    columns = ["", *(review.subline.name for review in reviews)]
    frequency: list[Cell] = ["Selected frequency", *(review.frequency.selected for review in reviews)]
    nets = [review.net_trend for review in reviews if review.net_trend]
    if not nets:
        return Table(columns, [frequency], "Annual frequency trend")
    rows: Rows = [
        frequency,
        ["Average severity", *(net.severity for net in nets)],
        ["Exposure, latest year", *(net.exposure for net in nets)],
        total_row("Net trend", *(net.annual for net in nets)),
    ]
    note = (
        "Net trend is (1 + frequency) × (1 + severity) ÷ (1 + exposure) − 1, from unrounded rates. The selected "
        "severities are weighted by the latest year's multistate ultimate indemnity at full coverage."
    )
    return Table(columns, rows, "Annual frequency and net trend", [note])


def exposure_trend_exhibit(review: SublineReview, indices: PriceIndices) -> Page:
    """The price indices and their average annual changes."""
    trend, subline = review.exposure_trend, review.subline
    history = [
        [
            Marked(quarter, "P") if day in indices.projected else quarter,
            *(indices.series[n][day] for n in trend.changes),
        ]
        for day, quarter in indices.quarters.items()
    ]
    panels = 2 if len(trend.changes) < 4 else 1
    blocks = [
        Table(["Year ending", *trend.changes], history, "Price indices", ["P: projected."], panels=panels),
        _annual_changes(review, indices),
    ]
    return Page(f"{subline.key}.exposure_trend", "Exposure trend", blocks, subline.name)


def _annual_changes(review: SublineReview, indices: PriceIndices) -> Table:
    trend, has_components = review.exposure_trend, CONSUMER in review.subline.indices
    rows: Rows = []
    for name, years in trend.changes.items():
        for year, own in years.items():
            label = name if year == min(years) else ""
            volume = [indices.components.get(label)] if has_components else []
            steps = (trend.measured[year], own.change, own.annual_factor, own.annual)
            rows.append([label, day_label(year), *steps, *volume])
    if has_components:
        weighted = trend.annual[CONSUMER][review.years[0]]
        consumer = total_row(INDEX_NAMES[CONSUMER], *[None] * 4, weighted, indices.total_volume)
        rows.insert(len(indices.components), consumer)
    table = Columns.from_rows(["Index", "From year ending"], rows)
    table.head("years", "Years")
    note = f"The index for the year ending {trend.index_date} over that for the accident year."
    table.head("change", "Change in index", note=note)
    table.head("factor", "Annual factor", formula=True)
    table.head("annual", "Annual change", formula=True)
    if has_components:
        note = "Each component's share of real consumer spending, which weights their annual changes."
        table.head("volume", "Volume", note=note)
    return table.table("Average annual change")


def severity_exhibit(review: SublineReview, kind: LossType) -> Page:
    """A kind of loss's severities, fits and selection."""
    trend = review.severity[kind]
    fits = trend.fits.values()
    rows: Rows = [
        [day_label(day), seen.amount, seen.occurrences, seen.ratio, *(fit.fitted.get(day) for fit in fits)]
        for day, seen in trend.history.items()
    ]
    rows.append(total_row("R²", None, None, None, *(fit.r_squared for fit in fits)))
    rows.append(total_row("Fitted annual trend", None, None, None, *(fit.annual for fit in fits)))
    table = Columns.from_rows(["Year ending"], rows)
    table.head_each({"losses": "Basic limit losses", "occurrences": "Occurrences", "severity": "Severity"})
    for years in trend.fits:
        table.head_unnumbered(f"{years}-year fit")
    data = "Multistate full coverage paid data, with ALAE, at ultimate."
    note = sentences(data, table.equation("severity"), "The fits are exponential.")
    longest = max(trend.fits)
    series = [
        Series("Actual", [seen.ratio for seen in trend.history.values()]),
        Series(f"{longest}-year fit", list(trend.fits[longest].fitted.values()), fitted=True),
    ]
    labels = [f"{day:%m/%Y}" for day in trend.history]
    blocks: list[Block] = [
        table.table(notes=[note]),
        _selected("severity", trend.selected),
        Chart("Average severity", labels, series),
    ]
    subtitle = f"{review.subline.name}, {kind.name.lower()}"
    return Page(f"{review.subline.key}.severity.{kind.key}", "Severity trend", blocks, subtitle)


def frequency_exhibit(review: SublineReview) -> Page:
    """The frequencies and the selection."""
    subline, history = review.subline, review.frequency.history
    rows: Rows = [[day_label(day), s.amount, s.occurrences, s.ratio] for day, s in history.items()]
    kinds = (
        "bodily injury and property damage" if subline.is_multistate else "bodily injury, property damage and fringe"
    )
    note = (
        f"Multistate paid occurrences of {kinds}, developed with paid factors. The data is for manually rated "
        "classes, monoline and multiline, with and without deductibles."
    )
    table = Columns.from_rows(["Accident year ending"], rows)
    table.head("loss_costs", "Aggregate loss costs at current level")
    table.head("occurrences", "Occurrences at ultimate", note=note)
    table.head("frequency", "Frequency", formula=True)
    series = [Series("Frequency", [seen.ratio for seen in history.values()])]
    chart = Chart("Occurrences for each $1,000,000 of loss costs", [str(day.year) for day in history], series, "Year")
    return Page(
        f"{subline.key}.frequency",
        "Frequency trend",
        [table.table(), _selected("frequency", review.frequency.selected), chart],
        subline.name,
    )


def _selected(of: str, trend: Figure) -> Table:
    return Table(["", "Annual trend"], [total_row(f"Selected for {of}", trend)])
