"""A filing's methods and assumptions in words: kept for next year's filing, and compared with last year's."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from filing_gen.comparison import Inputs, Role, compare, inputs_table, stated_inputs
from filing_gen.comparison.stored import as_rows, from_rows
from filing_gen.comparison.tables import POOLED_DATA, table_names
from filing_gen.document import Page, Table, heading_row
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import memorandum
from filing_gen.figures import Figure, FilingError, Scope
from filing_gen.figures.names import capitalized
from filing_gen.inputs import Filing, InputError, TableSpec, read_folder
from filing_gen.inputs.fingerprints import spelt
from filing_gen.inputs.other_filings import adopted_folder
from filing_gen.steps.development.last_review import LAST_ULTIMATES
from filing_gen.steps.development.ultimate_settings import CHOICES, UltimateSettings
from filing_gen.variations.variation import Variation

from .last_ultimates import ultimates_kept
from .settings import CompanySettings, CoverageSettings, name_of
from .table_specs import ALLOCATED, LAST_FILING, LAST_INPUTS

ALL = "All"
_NONE = "None"
_OF_LOSSES = {
    "Expected loss ratio": "ultimate.expected_loss_ratio",
    "Expected loss ratio, as derived": "ultimate.expected_from.base",
    "Trend in average case reserves": "restated_development.case_trend",
    "Frequency trend": "loss_trend.frequency_rate",
    "Severity trend": "loss_trend.severity_rate",
    "Loss trend": "loss_trend.rate",
    "Projected loss trend": "loss_trend.projected_rate",
}
_OF_A_COVERAGE = {
    "Premium trend": "premium_trend.rate",
    "Projected premium trend": "premium_trend.projected_rate",
    "Exposure trend": "exposure_trend.rate",
    "Large loss load": "large_losses.load",
    "Catastrophe load": "catastrophes.load",
    "Catastrophes, not modeled": "indication.not_modeled",
    "Catastrophes, modeled": "indication.modeled",
    "Net cost of reinsurance": "indication.reinsurance",
    "Allocated expense": f"{ALLOCATED}.losses.average",
    "Unallocated expense": "expense.unallocated",
    "Allocated expense, as a ratio to premium": "expense.allocated_to_premium",
    "Unallocated expense, as a ratio to premium": "expense.unallocated_to_premium",
    "Fixed expense": "indication.fixed",
    "Variable expense": "expense.variable",
    "Profit and contingencies": "expense.profit",
    "Standard for full credibility": "credibility.standard",
    "Credibility": "credibility.weight",
    "Indicated change": "indication.change",
    "Loss cost multiplier": "multiplier.selected",
    "Change filed": "rate_change",
}


@dataclass(frozen=True)
class LastFiling:
    """The last filing's `assumptions`, its `inputs` as rows and, from its folder, the rows of its `ultimates`."""

    assumptions: Mapping[tuple[str, str], str]
    inputs: list[list[str]]
    ultimates: Mapping[str, list[list[str]]]


def assumptions(filing: Filing[CompanySettings], figures: Mapping[str, Figure]) -> dict[tuple[str, str], str]:
    """Each value as it is printed, by coverage and item."""
    settings = filing.settings
    found = {
        (ALL, "Filing"): settings.filing_id,
        (ALL, "Experience by"): f"{settings.years.capitalize()} year",
        (ALL, "Policy term"): f"{settings.policy_term} months",
    }
    for key, own in settings.of_coverages().items():
        name, prefix = (own.name, f"{key}.") if settings.coverages else (ALL, "")
        found |= {(name, item): value for item, value in _of_coverage(own, prefix, figures)}
    return found


def _has(figures: Mapping[str, Figure], start: str) -> bool:
    return any(key.startswith(start) for key in figures)


def _of_coverage(own: CoverageSettings, prefix: str, figures: Mapping[str, Figure]) -> Iterator[tuple[str, str]]:
    yield "Method", own.method.replace("-", " ").capitalize()
    yield "Year weights", ", ".join(map(str, own.year_weights)) or "Pooled by volume"
    if own.experience_years:
        yield "Years in the indication", f"Latest {own.experience_years}"
    if own.leave_out:
        yield "Years left out", " and ".join(map(str, sorted(own.leave_out)))
    ways = {
        "experience.premium_at_current_rates.": "Re-rated",
        "premium.current_price": "Average price",
        "premium.on_level.": "Parallelogram",
        "experience.on_level_factor.": "Factors as given",
    }
    yield from [("Premium at current rates", way) for start, way in ways.items() if _has(figures, prefix + start)][:1]
    yield from _of_losses(own, prefix, figures)
    uses = {"Countrywide link ratios": own.countrywide.development, "Countrywide loss trend": own.countrywide.trend}
    yield from ((item, f"Used {use}") for item, use in uses.items() if use in ("alone", "weighted"))
    if own.large_losses.limit:
        yield "Large loss limit", f"${own.large_losses.limit}"
    if _has(figures, f"{prefix}credibility.complement"):
        yield "Complement of credibility", "Trended present rates"
    elif own.credibility.is_countrywide:
        yield "Complement of credibility", "Countrywide indication"
    elif _has(figures, f"{prefix}indication.complement"):
        yield "Complement of credibility", capitalized(own.credibility.source or "A given value")
    for item, key in _OF_A_COVERAGE.items():
        # A provision is compared as it was given, and not as this year's premium converts it.
        own_figure = figures.get(f"{prefix}{key}_given") or figures.get(prefix + key)
        if figure := own_figure or (figures.get(key) if key.startswith("expense.") else None):
            yield item, str(figure)


def _of_losses(own: CoverageSettings, prefix: str, figures: Mapping[str, Figure]) -> Iterator[tuple[str, str]]:
    """The development and trends of the coverage's losses, or of each part of them."""
    parts = [] if own.parts.keys() - {ALLOCATED} else [(prefix, "", own.development)]
    for key, part in own.parts.items():
        name = (part.name or name_of(key)).lower()
        parts.append((f"{prefix}{key}.", f", {name}", own.development.under(part.development)))
    for start, suffix, development in parts:
        items = dict(_of_development(development, start, figures))
        items |= {item: str(figures[start + key]) for item, key in _OF_LOSSES.items() if start + key in figures}
        yield from ((item + suffix, value) for item, value in items.items())


def _of_development(
    settings: UltimateSettings, prefix: str, figures: Mapping[str, Figure]
) -> Iterator[tuple[str, str]]:
    yield "Ultimate losses", capitalized(", ".join(CHOICES[name].name for name in settings.methods_used))
    factors = {key: figure for key, figure in figures.items() if key.startswith(f"{prefix}development.to_ultimate.")}
    if not factors:
        yield "Link ratios", "Factors as given"
        return
    if not _has(figures, f"{prefix}development.average."):
        yield "Link ratios", "Selected"
    else:
        average = settings.averaging.label
        yield "Link ratios", f"{average}, with selections" if settings.links else average
    ages = [int(age) for key in factors if (age := key.rpartition(".")[2]).isdigit()]
    yield "Tail factor", f"{factors[f'{prefix}development.to_ultimate.{max(ages)}']} from {max(ages)} months"


def inputs_of(filing: Filing[CompanySettings], figures: Mapping[str, Figure]) -> Inputs:
    """What is compared from one year to the next: all but the book, an amendment's terms, and who files and when."""
    specs, records = filing.files.specs, (LAST_FILING.names, LAST_INPUTS.names, LAST_ULTIMATES.names)
    tables = [
        name for name in table_names(filing) if name in specs and not (specs[name].is_large or name.endswith(records))
    ]
    inputs = stated_inputs(filing, figures, [*tables, POOLED_DATA])
    left_out = {id for id, stated in inputs.settings.items() if stated.role in (Role.TERM, Role.DOCUMENT)}
    left_out.add("settings.prior_filing")
    # The reason for a pin goes with the pin.
    settings = {id: stated for id, stated in inputs.settings.items() if left_out.isdisjoint((id, stated.part_of))}
    return replace(inputs, settings=settings)


def changes_since(filing: Filing[CompanySettings], scope: Scope, last: LastFiling) -> list[Page]:
    """The page on what has changed; nothing without the last filing's folder or its table."""
    was, last_inputs = dict(last.assumptions), last.inputs
    if not was:
        return []
    now = assumptions(filing, scope.ledger.figures)
    number = was.pop((ALL, "Filing"), "")
    del now[ALL, "Filing"]
    # A table that lacks the results was typed, and may list only some of the items.
    is_whole = any(item == "Change filed" for _, item in was)
    keys = [key for key in {**now, **was} if is_whole or key in was]
    rows: Rows = []
    kept = []
    for coverage in dict.fromkeys(coverage for coverage, _ in keys):
        pairs = {item: (was.get((c, item), _NONE), now.get((c, item), _NONE)) for c, item in keys if c == coverage}
        changed: Rows = [[item, *pair] for item, pair in pairs.items() if _meaning(pair[0]) != _meaning(pair[1])]
        kept += [item for item, pair in pairs.items() if _meaning(pair[0]) == _meaning(pair[1])]
        if changed and filing.settings.coverages:
            rows.append(heading_row(coverage))
        rows += changed
    revised = None
    if last_inputs:
        inputs = inputs_of(filing, scope.ledger.figures)
        revised = inputs_table(compare(from_rows(last_inputs, inputs), inputs), "Last filing", "This filing")
    context = {
        "number": number,
        "changed": Table(["Item", "Last filing", "This filing"], rows),
        "kept": len(kept),
        "is_whole": is_whole,
        "inputs": revised,
    }
    return [memorandum("company/changes", "Changes since the last filing", context)]


def last_filing(filing: Filing[CompanySettings]) -> LastFiling:
    """What is known of the last filing, from its folder or else from the tables that keep it."""
    if (folder := adopted_folder(filing.layers, filing.written, "prior_filing")) is None:
        results, inputs = (_rows(filing, spec) for spec in (LAST_FILING, LAST_INPUTS))
        return LastFiling({(coverage, item): value for coverage, item, value in results}, inputs, {})
    try:
        written = read_folder(folder, {"prior_filing": None})
        if written.line != filing.settings.line:
            raise InputError(f"its line is {written.line}", code="another-line")
        prior = written.validate(CompanySettings)
        if prior.settings.trend_date.value >= filing.settings.trend_date.value:
            raise InputError(
                f"its trend_date, {prior.settings.trend_date}, is not before this filing's",
                code="dates-out-of-order",
                about=prior.settings.trend_date.source,
            )
        figures = Variation(prior, strict=False).calculate().ledger.figures
        inputs = list(as_rows(inputs_of(prior, figures)))
        return LastFiling(assumptions(prior, figures), inputs, ultimates_kept(prior, figures))
    except FilingError as error:
        raise InputError(
            f"{folder.name} cannot be compared with: {error}", code="unusable-prior-filing", key="prior_filing"
        ) from None


def _rows(filing: Filing[CompanySettings], spec: TableSpec) -> list[list[str]]:
    table = filing.optional_table(spec.names)
    return [[row.text(column) for column in spec.columns] for row in (table.rows if table else ())]


def _meaning(value: str) -> str:
    """A value in a form that can be compared, since a spreadsheet may have saved 5.0% as 0.05."""
    return spelt(value).casefold()
