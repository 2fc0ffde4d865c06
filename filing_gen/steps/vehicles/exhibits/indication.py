"""The tables of an indication exhibit."""

from filing_gen.document import Cell, Column, Table, day_label, total_row
from filing_gen.document.numbering import Rows, numbered
from filing_gen.figures import Figure
from filing_gen.steps.trend.series import YEAR_ENDING

from ..indication import Indication


def experience_table(indication: Indication, title: str, notes: list[str]) -> Table:
    columns = [
        Column(YEAR_ENDING),
        *numbered(
            "Aggregate loss cost at current level",
            "Losses and adjustment expense",
            ("Experience ratio", "(2) ÷ (1)"),
            "Year weight",
            ("Weighted ratio", "(3) × (4)"),
            "Claims",
        ),
    ]
    experience = indication.experience
    series = (
        experience.loss_costs,
        experience.losses,
        indication.ratios,
        indication.weights.weights,
        indication.weighted_ratios,
        experience.claims,
    )
    rows: list[list[Cell]] = [[day_label(year), *(column[year] for column in series)] for year in indication.ratios]
    return Table(columns, rows, title, sorted([*notes, f"(4) {_why_these_years(indication)}"], key=_column))


def _column(note: str) -> str:
    """Notes go in the order of their columns, after any on the whole table."""
    return note[:3] if note.startswith("(") else ""


def _why_these_years(indication: Indication) -> str:
    weights, standard = indication.weights, indication.rules.standard
    if weights.years_used.calculated:
        return f"Years used: {weights.years_used}, by selection."
    tests = []
    for (years, claims), threshold in zip(
        weights.averages.items(), (standard.full, standard.intermediate), strict=False
    ):
        passed = claims.value > threshold.value
        tests.append(f"{claims} over {years} years, {'above' if passed else 'not above'} {threshold}")
        if passed:
            break
    return f"Years used: {weights.years_used}. Average claims: {'; '.join(tests)}."


def result_table(indications: dict[str, Indication], amended: list[Figure], notes: list[str]) -> Table:
    """One column for each indication, keyed by its heading. `amended` is empty unless the filing is."""
    each = list(indications.values())
    rows: Rows = [
        ["(7) Average experience ratio, the sum of (5)", *(i.average_ratio for i in each)],
        ["(8) Annual net trend factor", *(i.expectation.net_trend for i in each)],
        ["(9) Years of net trend", *(i.expectation.years for i in each)],
        ["(10) Expected experience ratio, (8) to the power (9)", *(i.expectation.ratio for i in each)],
        ["(11) Claims in the years used", *(i.weights.claims_used for i in each)],
        ["(12) Claims for full credibility", *(i.rules.standard.full for i in each)],
        ["(13) Credibility", *(i.credibility for i in each)],
        ["(14) Credibility-weighted ratio, (7) × (13) + (10) × [1 − (13)]", *(i.weighted_ratio for i in each)],
        total_row("(15) Indicated change, (14) − 1", *(i.indicated_change for i in each)),
        total_row("(16) Filed change", *(i.filed_change for i in each)),
    ]
    if amended:
        rows.append(total_row("(17) Amended change", *amended))
    standing = [
        "(9) is the latest year's projection period, or the time since the last revision if that is known and shorter.",
        "(13) is read from [[credibility.experience]].",
        "(17) is derived in [[amendment]]." * bool(amended),
    ]
    return Table(["", *indications], rows, notes=[*notes, *standing])
