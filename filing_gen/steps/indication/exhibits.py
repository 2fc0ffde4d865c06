"""The exhibit and memorandum of an indication."""

from collections.abc import Mapping, Sequence

from filing_gen.document import Column, Page, Table, day_label
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import memorandum
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import Figure
from filing_gen.methods.by_year import ByYear

from .change import Experience, Indication
from .complement import Expectation, PresentRates
from .credibility import Credibility

_COLUMNS = {
    "base": ("Aggregate loss cost at current level", ""),
    "losses": ("Losses and adjustment expense", ""),
    "ratios": ("Experience ratio", "(2) ÷ (1)"),
    "weights": ("Year weight", ""),
    "products": ("Weighted ratio", "(3) × (4)"),
    "claims": ("Claims", ""),
}


def _columns(experience: Experience) -> dict[str, ByYear]:
    return {key: series for key in _COLUMNS if (series := getattr(experience, key))}


def experience_table(
    experience: Experience,
    *,
    title: str = "",
    headings: Mapping[str, str] | None = None,
    notes: Mapping[str, str] | None = None,
) -> Table:
    """The years' losses, ratios and weights.

    `headings` and `notes` are by column: base, losses, ratios, weights, claims. Other keys' notes come first.
    """
    shown, headings, notes = _columns(experience), headings or {}, notes or {}
    columns = [
        Column(headings.get(key, _COLUMNS[key][0]), number=number, formula=_COLUMNS[key][1])
        for number, key in enumerate(shown, 1)
    ]
    rows: Rows = [[day_label(year), *(series[year] for series in shown.values())] for year in experience.ratios]
    left_out = [
        f"The year ending {day_label(year)} is left out, and earns no credibility. {reason.rstrip('.')}."
        for year, reason in experience.left_out.items()
    ]
    if left_out and experience.weights:
        left_out[-1] += " The other weights are scaled to 100%, and carried unrounded."
    general = [note for key, note in notes.items() if key not in _COLUMNS]
    by_column = [f"({number}) {notes[key]}" for number, key in enumerate(shown, 1) if notes.get(key)]
    return Table(["Year ending", *columns], rows, title, [*general, *by_column, *left_out])


def indication_worksheet(
    indications: Mapping[str, Indication],
    *,
    counts: Sequence[tuple[str, Sequence[Figure | None]]] = (),
    credibility_formula: str = "",
    minimum: tuple[Credibility, Figure] | None = None,
    trend_formula: str = "{net_trend}^{years}",
    change: str = "Indicated change",
) -> Worksheet:
    """The lines from the average ratio to the change, with a column for each indication under its heading.

    `counts` are lines that lead up to the credibility, keyed count_0, count_1 and so on. `minimum` is a lone
    indication's credibility with the least that it may be. The other keys are average, net_trend, years, trended,
    shortfall, expected, credibility, factor and change. Add any lines, then take `table`.
    """
    each = list(indications.values())
    experience = each[0].experience
    sheet = Worksheet(list(indications), list(_columns(experience)))
    mean = "Sum of {ratios} × {weights}" if experience.weights else "Sum of {losses} ÷ sum of {base}"
    mean = "Sum of {products}" if experience.products else mean
    sheet.add("average", "Average experience ratio", [i.experience.average for i in each], mean)
    expectations = [i.expectation for i in each if i.expectation]
    if expectations:
        _add_expectations(sheet, expectations, trend_formula)
        for number, (label, figures) in enumerate(counts):
            sheet.add(f"count_{number}", label, figures)
        if minimum:
            earned, least = minimum
            sheet.add("formula", "Credibility by formula", [earned.by_formula], credibility_formula)
            sheet.add("least", "Minimum credibility", [least])
            credibility_formula = _minimum_formula(earned)
        sheet.add("credibility", "Credibility", [i.credibility for i in each], credibility_formula)
        blend = "{average} × {credibility} + {expected} × [1 − {credibility}]"
        sheet.add("factor", "Credibility-weighted ratio", [i.factor for i in each], blend)
    sheet.add(
        "change", change, [i.change for i in each], "{factor} − 1" if expectations else "{average} − 1", total=True
    )
    return sheet


def _add_expectations(sheet: Worksheet, expectations: Sequence[Expectation], formula: str) -> None:
    sheet.add("net_trend", "Annual net trend factor", [e.net_trend for e in expectations])
    sheet.add("years", "Years of net trend", [e.years for e in expectations])
    if any(e.shortfall for e in expectations):
        sheet.add("trended", "Net trend since the last review", [e.trended for e in expectations], formula)
        sheet.add("shortfall", "Indicated at the last review, but not taken", [e.shortfall for e in expectations])
        formula = "{trended} × [1 + {shortfall}]"
    sheet.add("expected", "Expected experience ratio", [e.ratio for e in expectations], formula)


def credibility_worksheet(found: Credibility, present: PresentRates | None) -> Worksheet:
    """An insurer's credibility and, if it is the complement, the change for the present rates."""
    sheet, settings = Worksheet(), found.settings
    assert settings
    sheet.add("volume", f"{settings.volume.capitalize()} in the years that count", [found.volume])
    sheet.add("frequency", "Claims standard for frequency", [found.frequency_standard])
    sheet.add("severity", "Severity factor", [settings.severity_factor])
    raised = "{frequency} × {severity}" if found.frequency_standard else ""
    sheet.add("standard", "Standard for full credibility", [found.standard], raised)
    sheet.add("k", "Credibility constant", [settings.constant])
    formula = "√[{volume} ÷ {standard}], at most 100%" if found.standard else "{volume} ÷ [{volume} + {k}]"
    if found.by_formula:
        sheet.add("formula", "Credibility by formula", [found.by_formula], formula)
        sheet.add("least", "Minimum credibility", [settings.minimum])
        formula = _minimum_formula(found)
    sheet.add("weight", "Credibility", [found.weight], formula if found.volume else "", total=True)
    if present:
        _add_present_rates(sheet, present)
    return sheet


def _minimum_formula(found: Credibility) -> str:
    """How the lines formula and least give the credibility. Experience with no volume at all earns no minimum."""
    return "Larger of {formula} and {least}" if found.volume and found.volume.value else "{formula}"


def _add_present_rates(sheet: Worksheet, present: PresentRates) -> None:
    indicated, taken = present.last
    sheet.add("indicated", "Change indicated at the last review", [indicated])
    sheet.add("taken", "Change made", [taken])
    formula = "[1 + {indicated}] ÷ [1 + {taken}] − 1" if taken else ""
    sheet.add("residual", "Indicated, but not taken", [present.residual], formula)
    formula = ""
    if present.premium_trend:
        sheet.add("loss", "Annual loss trend", [present.loss_trend])
        sheet.add("premium", "Annual premium trend", [present.premium_trend])
        formula = "[1 + {loss}] ÷ [1 + {premium}] − 1"
    sheet.add("net", "Annual net trend", [present.net_trend], formula)
    sheet.add("years", "Years since the last review's rates began", [present.years])
    formula = "[1 + {residual}] × [1 + {net}]^{years} − 1" if present.residual else "[1 + {net}]^{years} − 1"
    sheet.add("change", "Change for trended present rates", [present.change], formula, total=True)


def indication_page(indication: Indication, *, key: str = "indication", subtitle: str = "") -> Page:
    """The exhibit of one indication whose base is loss costs."""
    tables = [experience_table(indication.experience), indication_worksheet({"Value": indication}).table()]
    return Page(key, "Indicated change", tables, subtitle)


def indication_memorandum(indication: Indication, *, exhibit: str = "indication") -> Page:
    """How the change was indicated, for a line with no wording of its own."""
    return memorandum("steps/indication", "The indicated change", {"indication": indication, "exhibit": exhibit})
