"""The exhibit and memorandum of an indication."""

from collections.abc import Mapping, Sequence

from filing_gen.document import Page, Table, day_label
from filing_gen.document.columns import Columns
from filing_gen.document.pages import memorandum
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import Figure, Origin

from .change import Experience, Indication
from .complement import Expectation, PresentRates
from .credibility import Credibility

_HEADINGS = {
    "base": "Aggregate loss cost at current level",
    "losses": "Losses and adjustment expense",
    "ratios": "Experience ratio",
    "weights": "Year weight",
    "products": "Weighted ratio",
    "claims": "Claims",
}


def experience_columns(experience: Experience, headings: Mapping[str, str] | None = None) -> Columns:
    """The numbered columns of the years, which the lines of an indication carry on from."""
    table = Columns(experience.ratios)
    table.set_apart(experience.left_out)
    for key, heading in {**_HEADINGS, **(headings or {})}.items():
        table.add(key, heading, getattr(experience, key), formula=key in ("ratios", "products"))
    return table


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
    table, notes = experience_columns(experience, headings), notes or {}
    left_out = [
        f"The year ending {day_label(year)} is left out, and earns no credibility. {reason.rstrip('.')}."
        for year, reason in experience.left_out.items()
    ]
    if left_out and experience.weights:
        left_out[-1] += " The other weights are scaled to 100%, and carried unrounded."
    general = [note for key, note in notes.items() if key not in _HEADINGS]
    by_column = [f"{number} {notes[key]}" for key, number in table.numbers.items() if notes.get(key)]
    return table.table(title, [*general, *by_column, *left_out])


def indication_worksheet(
    indications: Mapping[str, Indication],
    *,
    counts: Sequence[tuple[str, Sequence[Figure | None]]] = (),
    credibility_formula: bool = False,
    minimum: tuple[Credibility, Figure] | None = None,
    change: str = "Indicated change",
) -> Worksheet:
    """The lines from the average ratio to the change, with a column for each indication under its heading.

    `counts` are lines that lead up to the credibility, and `credibility_formula` prints how they give it. `minimum` is
    a lone indication's credibility with the least that it may be. The keys are average, net_trend, years, trended,
    shortfall, expected, credibility, factor and change. Add any lines, then take `table`.
    """
    each = list(indications.values())
    sheet = Worksheet(list(indications), above=[experience_columns(i.experience) for i in each])
    sheet.add("average", "Average experience ratio", [i.experience.average for i in each], formula=True)
    expectations = [i.expectation for i in each if i.expectation]
    if expectations:
        _add_expectations(sheet, expectations)
        for label, figures in counts:
            sheet.add(label, label, figures)
        if minimum:
            earned, least = minimum
            sheet.add("formula", "Credibility by formula", [earned.by_formula], formula=credibility_formula)
            sheet.add("least", "Minimum credibility", [least])
        has_formula = credibility_formula or minimum is not None
        sheet.add("credibility", "Credibility", [i.credibility for i in each], formula=has_formula)
        sheet.add("factor", "Credibility-weighted ratio", [i.factor for i in each], formula=True)
    sheet.add("change", change, [i.change for i in each], formula=True, total=True)
    return sheet


def _add_expectations(sheet: Worksheet, expectations: Sequence[Expectation]) -> None:
    sheet.add("net_trend", "Annual net trend factor", [e.net_trend for e in expectations])
    sheet.add("years", "Years of net trend", [e.years for e in expectations])
    if any(e.shortfall for e in expectations):
        sheet.add("trended", "Net trend since the last review", [e.trended for e in expectations], formula=True)
        label = "Indicated or selected at the last review, but not taken"
        sheet.add("shortfall", label, [e.shortfall for e in expectations])
    ratios = [e.ratio for e in expectations]
    # A supplied ratio is only rescaled by the trend, and a note says so.
    is_supplied = any((ratio.calculated or ratio).origin is Origin.SUPPLIED for ratio in ratios)
    sheet.add("expected", "Expected experience ratio", ratios, formula=not is_supplied)


def credibility_worksheet(found: Credibility, present: PresentRates | None) -> Worksheet:
    """An insurer's credibility and, if it is the complement, the change for the present rates."""
    sheet, settings = Worksheet(), found.settings
    assert settings
    sheet.add("volume", f"{settings.volume.capitalize()} in the years that count", [found.volume])
    sheet.add("frequency", "Claims standard for frequency", [found.frequency_standard])
    sheet.add("severity", "Severity factor", [settings.severity_factor])
    sheet.add("standard", "Standard for full credibility", [found.standard], formula=True)
    sheet.add("k", "Credibility constant", [settings.constant])
    if found.by_formula:
        sheet.add("formula", "Credibility by formula", [found.by_formula], formula=True)
        sheet.add("least", "Minimum credibility", [settings.minimum])
    sheet.add("weight", "Credibility", [found.weight], formula=True, total=True)
    if present:
        _add_present_rates(sheet, present)
    return sheet


def _add_present_rates(sheet: Worksheet, present: PresentRates) -> None:
    indicated, taken = present.last
    sheet.add("indicated", "Change indicated at the last review", [indicated])
    sheet.add("taken", "Change made", [taken])
    sheet.add("residual", "Indicated, but not taken", [present.residual], formula=True)
    if present.premium_trend:
        sheet.add("loss", "Annual loss trend", [present.loss_trend])
        sheet.add("premium", "Annual premium trend", [present.premium_trend])
    sheet.add("net", "Annual net trend", [present.net_trend], formula=True)
    sheet.add("years", "Years since the last review's rates began", [present.years])
    sheet.add("change", "Change for trended present rates", [present.change], formula=True, total=True)


def indication_page(indication: Indication, *, key: str = "indication", subtitle: str = "") -> Page:
    """The exhibit of one indication whose base is loss costs."""
    tables = [experience_table(indication.experience), indication_worksheet({"Value": indication}).table()]
    return Page(key, "Indicated change", tables, subtitle)


def indication_memorandum(indication: Indication, *, exhibit: str = "indication") -> Page:
    """How the change was indicated, for a line with no wording of its own."""
    return memorandum("steps/indication", "The indicated change", {"indication": indication, "exhibit": exhibit})
