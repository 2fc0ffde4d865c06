"""The tables of one rating variable's review."""

from filing_gen.document import Table
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import sentences

from .indication import Indicated
from .layer_exhibits import layer_tables
from .levels import ByLevel
from .review import Variable


def level_labels(variable: Variable) -> dict[str, str]:
    """Each level as it is printed."""
    layers = variable.indicated.layers if variable.indicated else None
    return {level: level for level in variable.current} | (layers.labels if layers else {})


def relativity_tables(variable: Variable, proposed: ByLevel | None = None) -> list[Table]:
    """The indication, if there is one, then the selection and its effect, and any other `proposed` relativities."""
    # A manual's table may have further levels, which are not reviewed.
    proposed = {level: proposed[level] for level in variable.current} if proposed else None
    is_moved = proposed and any(own.value != variable.selected[level].value for level, own in proposed.items())
    labels = level_labels(variable)
    table = Columns(variable.current, variable.name, totals="average", labels=labels)
    at, weight = table.numbers, "Premium at current rates" if variable.premium else "Exposure"
    table.add("weight", weight, variable.premium or variable.exposures)
    table.add("current", "Current relativity", variable.current)
    table.add("indicated", f"Indicated, with {labels[variable.base]} as the base", variable.at_base)
    label = "Selected relativity" if is_moved else "Proposed relativity"
    if variable.settings.total_cap:
        label = "Relativity before the cap"
    table.add("selected", label, variable.selected, note=_selection_note(variable))
    note = ""
    if "weight" in at:
        weights = at["weight"] if variable.premium else f"{at['weight']} × {at['current']}"
        note = f"The average is weighted by {weights}."
    table.add("change", "Change", variable.changes, formula=True, total=variable.total_change, note=note)
    table.add("balanced", "Change with off-balance", variable.balanced, formula=True)
    if proposed and is_moved:
        note = "As on the rate pages, once the limits have acted. The exhibit of the base rate shows that step."
        table.add("proposed", "Proposed relativity", proposed, note=note)
    selection = table.table("Selection", total="Average")
    if (found := variable.indicated) is None:
        return [selection]
    layers = layer_tables(variable.name, found.layers) if found.layers else []
    return [*layers, _indication(variable, found), selection]


def _selection_note(variable: Variable) -> str:
    bounds = (("at least", variable.settings.floor), ("at most", variable.settings.cap))
    limits = " and ".join(f"{word} {bound}" for word, bound in bounds if bound)
    held = f", with its change held to {limits}" if limits else ""
    labels = level_labels(variable)
    return sentences(
        f"The indication, rounded{held}." if variable.at_base else "",
        f"Selected by judgment for {', '.join(labels[level] for level in variable.given)}." if variable.given else "",
    )


def _indication(variable: Variable, found: Indicated) -> Table:
    labels = level_labels(variable)
    table, method = Columns(variable.current, variable.name, totals="overall", labels=labels), variable.method
    if layers := found.layers:
        table.add(
            "cost", "Limited average severity" if layers.of_limits else "Share of the losses left", found.observed
        )
        note = f"Column {table.numbers['cost']} over that of {labels[variable.base]}, times its current relativity."
        if layers.unknown:
            unknown = ", ".join(layers.named(layers.unknown))
            note += f" No policy's claims tell of {unknown}: the current step to it is kept."
        table.add("relative", f"With {labels[variable.base]} as the base", found.relative, note=note)
    elif method == "imported":
        table.add("model", "Modeled relativity", found.observed)
        table.add("relative", f"With {variable.base} as the base", found.relative)
    elif method == "loss-ratio":
        table.add("volume", "Premium at current rates", variable.premium)
        table.add("losses", "Losses", found.losses)
        table.add("observed", "Loss ratio", found.observed, formula=True, total=found.overall)
        table.add("relative", "Indicated change", found.relative, formula=True)
    else:
        table.add("volume", "Exposure", variable.exposures)
        table.add("losses", "Losses", found.losses)
        table.add("observed", "Pure premium", found.observed, formula=True, total=found.overall)
        table.add("relative", "Indicated relativity", found.relative, formula=True)
    table.add("claims", "Claims", found.claims)
    standard, note = variable.settings.standard, ""
    if standard and any(weight.operation for weight in found.credibility.values()):
        note = f"The square root of the {'claims' if found.claims else 'exposure'} over {standard}, and at most 1."
    table.add("z", "Credibility", found.credibility, note=note)
    if method == "loss-ratio":
        if found.credibility:
            table.add("change", "Weighted change", found.weighted_change, formula=True)
        table.add("current", "Current relativity", variable.current)
        table.add("weighted", "Indicated relativity", found.weighted, formula=True)
    elif found.credibility:
        note = "The current relativity over its average, weighted by exposure." if found.complement else ""
        table.add(
            "current",
            "Current relativity, normalized" if found.complement else "Current relativity",
            found.complement or variable.current,
            note=note,
        )
        table.add("weighted", "Weighted relativity", found.weighted, formula=True)
    return table.table("Indication", total="All")
