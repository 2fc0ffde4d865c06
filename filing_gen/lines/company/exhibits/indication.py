"""The exhibit of a coverage's indication, and that of its credibility."""

from collections.abc import Mapping

from filing_gen.document import Table, day_label
from filing_gen.document.columns import Columns
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import CHANGE, Figure
from filing_gen.steps.indication import credibility_worksheet

from ..indication import AverageRate, Cost
from ..review import CoverageIndication


def indication_tables(review: CoverageIndication, proposed: Figure) -> list[Table]:
    """The years' results, then the lines from their average to the change."""
    years, noun = _years(review), "pure premium" if review.is_per_exposure else "loss ratio"
    left_out = [
        f"The year ending {day_label(year)} is left out, and earns no credibility. {reason.rstrip('.')}."
        for year, reason in review.experience.left_out.items()
    ]
    is_weighted = bool(review.experience.weights)
    mean = f"The last row's {noun} is weighted by {years.numbers['weight']}." if is_weighted else ""
    label = "All years" if not left_out else "Years counted"
    sheet = _worksheet(review, noun, years)
    if review.filed.calculated and not review.is_of_loss_costs:
        # A selection is the proposed change only if the rates give it.
        is_given = CHANGE.text(proposed.value) == CHANGE.text(review.filed.value)
        sheet.add("filed", "Proposed rate change" if is_given else "Selected rate change", [review.filed], total=True)
    return [years.table(notes=[mean, *left_out], total=label), sheet.table()]


def _years(review: CoverageIndication) -> Columns:
    table, at, noun = Columns(review.base), review.prefix, "Pure premium" if review.is_per_exposure else "Loss ratio"
    base = "Exposure" if review.is_per_exposure else "Projected premium"
    volume = review.premium.exposures if review.is_per_exposure else review.premium.projected
    source = (
        f"From [[{at}{'exposure' if review.is_per_exposure else 'premium'}]]." if volume and volume.adjustments else ""
    )
    table.add("base", base, review.base, total=review.base_total, note=source)
    if not review.is_summed:
        (part,) = review.parts.values()
        table.add("losses", "Projected losses", part.adjusted.results, total=part.total, note=f"From [[{at}losses]].")
    else:
        for key, part in review.parts.items():
            name, page = part.losses.part.name if key else "Losses", f"{key}.losses" if key else "losses"
            label = f"{name}, per exposure" if review.is_per_exposure else f"{name}, ratio to premium"
            table.add(
                f"part_{key}",
                label,
                part.experience.ratios,
                total=part.experience.average,
                note=f"From [[{at}{page}]].",
            )
        for key, (label, load) in review.loads.items():
            table.add(key, label, load, total=load, note=_expense_note(review) if key == "expense" else "")
    table.add("ratio", noun, review.ratios, formula=True, total=review.average)
    table.add("weight", "Year weight", review.experience.weights)
    return table


def _expense_note(review: CoverageIndication) -> str:
    allocated = review.settings.expense.allocated or (review.allocated and review.allocated.average)
    kinds = (("allocated", allocated), ("unallocated", review.provisions.unallocated))
    return "1 + " + " + ".join(f"{ratio} for {kind} expense" for kind, ratio in kinds if ratio) + "."


def _worksheet(review: CoverageIndication, noun: str, years: Columns) -> Worksheet:
    found, sheet, provisions = review.indication, Worksheet(above=[years]), review.provisions
    weight = found.credibility.weight if found.credibility else None
    # The average rate comes first where a cost is converted with it.
    is_converted = any(cost.given for cost in (*found.catastrophes.values(), *found.fixed.values()))
    if found.average_rate and (is_converted or not review.is_per_exposure):
        _average_rate(sheet, found.average_rate)
    label = f"Projected {noun} without catastrophes" if found.catastrophes else f"Projected {noun}"
    sheet.add("mean", label, [review.average])
    if found.weighted:
        sheet.add("z", "Credibility", [weight])
        sheet.add("complement", "Complement of credibility", [found.complement])
        sheet.add("weighted", f"Credibility-weighted {noun}", [found.weighted], formula=True)
    if found.catastrophes:
        _costs(sheet, found.catastrophes, review)
        sheet.add("whole", f"Total {noun}", [found.losses], formula=True)
    _costs(sheet, found.fixed, review)
    sheet.add("variable", "Variable expense", [provisions.variable])
    sheet.add("profit", "Profit and contingencies", [provisions.profit.provision])
    sheet.add("left", "Variable permissible loss ratio", [provisions.permissible], formula=True)
    _changes(sheet, review, weight)
    return sheet


def _changes(sheet: Worksheet, review: CoverageIndication, weight: Figure | None) -> None:
    """Add the lines from the indicated rate, if there is one, to the change."""
    found = review.indication
    if found.rate and found.average_rate:
        sheet.add("rate", "Indicated average rate", [found.rate], formula=True, total=True)
        if "average" not in sheet.numbers:
            _average_rate(sheet, found.average_rate)
    if found.own is not found.change:
        sheet.add("own", "Change that the experience indicates", [found.own], formula=True)
        sheet.add("z", "Credibility", [weight])
        label = "Change for trended present rates" if found.present_rates else "Complement of credibility"
        words = ""
        if review.settings.credibility.is_countrywide:
            label, words = "Countrywide indicated change", f"[[{review.prefix}countrywide.indication]]"
        sheet.add("complement", label, [found.complement_change], words=words)
    label = "Indicated change in loss costs" if review.is_of_loss_costs else "Indicated rate change"
    sheet.add("change", label, [found.change], formula=True, total=True)


def _costs(sheet: Worksheet, costs: Mapping[str, Cost], review: CoverageIndication) -> None:
    """Add a line for each cost, after one for the cost as it was given if that was in other units."""
    unit = "as a ratio to premium" if review.is_per_exposure else "per exposure"
    for key, cost in costs.items():
        sheet.add(f"{key}_given", f"{cost.label}, {unit}", [cost.given])
        sheet.add(key, cost.label, [cost.amount], formula=bool(cost.given))


def _average_rate(sheet: Worksheet, rate: AverageRate) -> None:
    label = "Projected premium, latest year" if rate.is_latest_year else "A year's premium at current rates"
    sheet.add("premium", label, [rate.premium])
    sheet.add("exposures", "Its exposures", [rate.exposures])
    if rate.factor:
        sheet.add("given", "Average premium in force", [rate.given])
        sheet.add("trend", "Premium trend factor", [rate.factor])
    sheet.add("average", "Average premium at current rates", [rate.projected], formula=True)


def credibility_tables(review: CoverageIndication) -> list[Table]:
    """The table of credibility, unless the indication's own lines say it all."""
    found = review.indication
    if not found.credibility or not (found.credibility.volume or found.present_rates):
        return []
    notes, first = [], min(review.base)
    if found.credibility.volume and first > review.years.days[0] and not review.settings.credibility.claims:
        notes.append(f"The years before {first.year} are not in the indication, and so earn no credibility.")
    return [credibility_worksheet(found.credibility, found.present_rates).table(more_notes=notes)]
