"""The tables of one rating variable's review."""

from filing_gen.document import Table
from filing_gen.document.columns import Columns

from .review import Indicated, Variable


def relativity_tables(variable: Variable) -> list[Table]:
    """The indication, if there is one, then the selection and its effect."""
    table, settings = Columns(variable.current, variable.name), variable.settings
    is_by_premium = bool(variable.premium)
    table.add(
        "weight", "Premium at current rates" if is_by_premium else "Exposure", variable.premium or variable.exposures
    )
    table.add("current", "Current relativity", variable.current)
    table.add("indicated", f"Indicated, with {variable.base} as the base", variable.at_base)
    limits = " and ".join(
        f"{word} {at}" for word, at in (("at least", settings.floor), ("at most", settings.cap)) if at
    )
    notes = [f"The indication, rounded{', with its change held to ' + limits if limits else ''}."] * bool(
        variable.at_base
    )
    if variable.given:
        notes.append(f"Selected by judgment for {', '.join(variable.given)}.")
    table.add(
        "selected",
        "Relativity before the cap" if settings.total_cap else "Proposed relativity",
        variable.selected,
        note=" ".join(notes),
    )
    note = ""
    if "weight" in table.numbers:
        note = "The average is weighted by {weight}" + ("." if is_by_premium else " × {current}.")
    change, formula = variable.total_change, "{selected} ÷ {current} − 1"
    table.add("change", "Change", variable.changes, formula, total=change, note=note.format_map(table.numbers))
    table.add("balanced", "Change with off-balance", variable.balanced, "[1 + {change}] ÷ [1 + average] − 1")
    selection = table.table("Selection", total="Average")
    return [_indication(variable, variable.indicated), selection] if variable.indicated else [selection]


def _indication(variable: Variable, found: Indicated) -> Table:
    table, method = Columns(variable.current, variable.name), variable.method
    if method == "imported":
        table.add("model", "Modeled relativity", found.observed)
        table.add("relative", f"With {variable.base} as the base", found.relative)
    elif method == "loss-ratio":
        table.add("volume", "Premium at current rates", variable.premium)
        table.add("losses", "Losses", found.losses)
        table.add("observed", "Loss ratio", found.observed, "{losses} ÷ {volume}", total=found.overall)
        table.add("relative", "Indicated change", found.relative, "{observed} ÷ all − 1")
    else:
        table.add("volume", "Exposure", variable.exposures)
        table.add("losses", "Losses", found.losses)
        table.add("observed", "Pure premium", found.observed, "{losses} ÷ {volume}", total=found.overall)
        table.add("relative", "Indicated relativity", found.relative, "{observed} ÷ all")
    table.add("claims", "Claims", found.claims)
    standard, note = variable.settings.standard, ""
    if standard and any(weight.operation for weight in found.credibility.values()):
        note = f"The square root of the {'claims' if found.claims else 'exposure'} over {standard}, and at most 1."
    table.add("z", "Credibility", found.credibility, note=note)
    if method == "loss-ratio":
        if found.credibility:
            table.add("change", "Weighted change", found.weighted_change, "{relative} × {z}")
        table.add("current", "Current relativity", variable.current)
        formula = "{current} × [1 + {change}]" if found.credibility else "{current} × [1 + {relative}]"
        table.add("weighted", "Indicated relativity", found.weighted, formula)
    elif found.credibility:
        note = "The current relativity over its average, weighted by exposure." * bool(found.complement)
        table.add(
            "current",
            "Current relativity" + ", normalized" * bool(note),
            found.complement or variable.current,
            note=note,
        )
        table.add("weighted", "Weighted relativity", found.weighted, "{relative} × {z} + {current} × [1 − {z}]")
    return table.table("Indication", total="All")
