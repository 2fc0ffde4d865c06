"""The tables of a company's filing. A coverage's start with its key, and a part's with the part's key after that."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from filing_gen.figures import slug
from filing_gen.inputs import TableSpec, columns
from filing_gen.inputs.schema import AMOUNT, DATE, TEXT, Repeats, measured, optional, or_empty, triangle
from filing_gen.inputs.values import measures
from filing_gen.steps.book import BOOK
from filing_gen.steps.development.given_ratios import LINK_RATIO
from filing_gen.steps.development.last_review import LAST_ULTIMATES
from filing_gen.steps.development.ultimate_settings import EXPECTED_RATIO
from filing_gen.steps.expense.provisions import EXPENSES
from filing_gen.steps.expense.unallocated import UNALLOCATED_EXPENSE
from filing_gen.steps.loads.catastrophes import CATASTROPHES
from filing_gen.steps.loads.large_losses import EXCESS_HISTORY, LARGE_CLAIMS
from filing_gen.steps.on_level import RATE_CHANGES
from filing_gen.steps.on_level.benefits import BENEFIT_LEVELS
from filing_gen.steps.rating.example_table import EXAMPLES
from filing_gen.steps.rating.past_table import PAST_POLICIES
from filing_gen.steps.relativities import RELATIVITIES
from filing_gen.steps.relativities.size_tables import SIZE_TABLES
from filing_gen.steps.trend.data import EXPOSURE_TREND, LOSS_TREND, PREMIUM_TREND

from .extracts import with_shared_sources

ALLOCATED = "allocated"
_FACTOR = measured(measures.FACTOR.usually(0.4, 3))
_LOSS_COLUMNS = {
    "Losses": columns.UNEVEN_LOSSES,
    "Paid losses": AMOUNT,
    "Development factor": columns.DEVELOPMENT,
    "Paid development factor": columns.DEVELOPMENT,
    "Expected loss ratio": measured(EXPECTED_RATIO),
    "Loss trend factor": _FACTOR,
    "Loss adjustment": _FACTOR,
}
_COLUMNS = {
    "Earned premium": columns.VOLUME,
    "Premium at current rates": columns.near(columns.VOLUME, "Earned premium"),
    "On-level factor": _FACTOR,
    "Average price": columns.AVERAGE_PRICE,
    "Premium trend factor": _FACTOR,
    "Premium adjustment": _FACTOR,
    "Wage change": columns.TREND,
    "Experience modification": columns.FACTOR,
    "Exposure": replace(columns.VOLUME, steady=columns.CLAIMS.steady),
    "Claims": columns.CLAIMS,
    "Excess losses": columns.within(AMOUNT, "Losses"),
    "Catastrophe losses": columns.within(AMOUNT, "Losses"),
    **_LOSS_COLUMNS,
}
# Development and the load for large losses may be measured on more business than the filing's own.
_REPEATS = (
    Repeats("Losses", "loss_triangle", may_be_other_data=True),
    Repeats("Paid losses", "paid_triangle", may_be_other_data=True),
    Repeats("Claims", "count_triangle", may_be_other_data=True),
    Repeats("Losses", "excess_history", "Losses", may_be_other_data=True),
    Repeats("Excess losses", "excess_history", "Excess losses", may_be_other_data=True),
    Repeats("Catastrophe losses", "catastrophes", "Catastrophe losses", may_be_other_data=True),
)


def _by_year(about: str, kinds: Mapping[str, Any], when: str = "") -> TableSpec:
    given = {"Year ending": DATE, **{heading: optional(kind) for heading, kind in kinds.items()}}
    return TableSpec("experience", about, given, when=when, yearly=True, repeats=_REPEATS)


EXPERIENCE = _by_year("The years of experience. Earned premium is enough, with a triangle of losses", _COLUMNS)
_PART_EXPERIENCE = _by_year("A part's losses", _LOSS_COLUMNS, "unless they are its triangle's")
_LINK_RATIOS = TableSpec(
    "link_ratios",
    "Link ratios from elsewhere, under headings such as 12-24",
    {"Year ending": DATE},
    others=("each pair of ages", LINK_RATIO),
    when="to develop losses without a triangle",
    yearly=True,
)
_OF_LOSSES = (
    triangle(
        "loss_triangle",
        "Cumulative losses by year and age",
        dated_like="experience",
        when="unless link ratios or development factors are given",
    ),
    _LINK_RATIOS,
    triangle("paid_triangle", "Cumulative paid losses", dated_like="experience", when="to use a paid method too"),
    replace(
        _LINK_RATIOS,
        names="paid_link_ratios",
        about="Link ratios of paid losses, likewise",
        when="to use a paid method without its triangle",
    ),
    LOSS_TREND,
    BENEFIT_LEVELS,
    LAST_ULTIMATES,
)
_OF_A_COVERAGE = (
    triangle("count_triangle", "Cumulative claim counts", dated_like="experience", when="to develop the claims"),
    triangle(
        "closed_count_triangle", "Cumulative closed claims", dated_like="experience", when="to show the diagnostics"
    ),
    replace(
        triangle(
            "open_count_triangle",
            "Claims that are open at each age",
            dated_like="experience",
            when="to show the diagnostics",
        ),
        may_fall=True,
    ),
    PREMIUM_TREND,
    EXPOSURE_TREND,
    LARGE_CLAIMS,
    EXCESS_HISTORY,
    CATASTROPHES,
    RELATIVITIES,
    *SIZE_TABLES,
)
SHARED = (RATE_CHANGES, EXPENSES, UNALLOCATED_EXPENSE)
"""Those that a coverage takes from the filing, unless it has its own."""
LAST_FILING = TableSpec(
    "last_filing",
    "The methods, assumptions and results of the last filing, as init --roll-forward writes them",
    {"Coverage": TEXT, "Item": TEXT, "Value": TEXT},
    key=2,
    when="to show what has changed since",
    has_totals=True,
)
LAST_INPUTS = TableSpec(
    "last_inputs",
    "Every setting, selection and table entry of the last filing, as init --roll-forward writes them",
    {"Input": TEXT, "Name": or_empty(TEXT), "Value": TEXT},
    when="to list each input that has changed since",
)
TABLES = (EXPERIENCE, *_OF_LOSSES, *SHARED, *_OF_A_COVERAGE, BOOK, PAST_POLICIES, EXAMPLES, LAST_FILING, LAST_INPUTS)


def tables_for(written: Mapping[str, Any]) -> list[TableSpec]:
    """The tables that a filing may have, given its settings as written. Their faults are reported elsewhere."""
    coverages = _group(written, "coverages")
    specs = [BOOK, PAST_POLICIES, EXAMPLES, LAST_FILING, LAST_INPUTS, *(SHARED if coverages else ())]
    for prefix, own in ({f"{slug(key)}_": own for key, own in coverages.items()} or {"": written}).items():
        parts = _group(own, "parts") or _group(written, "parts")
        specs += _named(prefix, prefix, EXPERIENCE, *SHARED, *_OF_A_COVERAGE)
        if not parts.keys() - {ALLOCATED}:
            specs += _named(prefix, prefix, *_OF_LOSSES)
        for part in parts:
            specs += _named(f"{prefix}{slug(part)}_", prefix, _PART_EXPERIENCE, *_OF_LOSSES)
    return list(with_shared_sources(specs, written))


def _group(settings: Any, key: str) -> Mapping[str, Any]:
    group = settings.get(key) if isinstance(settings, Mapping) else None
    return group if isinstance(group, Mapping) else {}


def _named(prefix: str, coverage: str, *specs: TableSpec) -> Iterator[TableSpec]:
    for spec in specs:
        repeats = tuple(replace(own, table=prefix + own.table) for own in spec.repeats)
        dated_like = spec.dated_like and coverage + spec.dated_like
        shared = spec.names if prefix and spec in SHARED else ""
        yield replace(spec, names=prefix + spec.names, dated_like=dated_like, repeats=repeats, falls_back_on=shared)
