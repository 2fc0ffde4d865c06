"""A manual's steps and formulas in words, as someone who rates by hand would read them."""

from collections.abc import Iterable
from decimal import ROUND_DOWN, ROUND_UP

from filing_gen.figures import Figure, slug
from filing_gen.figures.names import capitalized
from filing_gen.formulas import Formula, Reference, in_words

from ..folder import INITIALS
from ..keys import KeyKind
from ..manual import Manual, Step
from ..tables import RatingTable

SIGNS = {"": "", "start": "", "times": "×", "plus": "+", "minus": "−", "at_least": "at least", "at_most": "at most"}
_ACTIONS = {
    "start": "start with {}",
    "times": "multiply by {}",
    "plus": "add {}",
    "minus": "subtract {}",
    "at_least": "raise the premium to {}, if it is less",
    "at_most": "lower the premium to {}, if it is more",
}


def step_words(manual: Manual, step: Step) -> str:
    """What a step does. A number that is its value is printed beside these words."""
    parts = []
    if isinstance(step.value, Figure):
        parts.append(_ACTIONS[step.action].format("the factor shown" if step.action == "times" else "the amount shown"))
    elif step.value is not None:
        parts.append(_ACTIONS[step.action].format(formula_words(manual, step.value)))
    if step.places is not None:
        parts.append(f"round {rounding_words(step)}")
    words = ", and ".join(parts) or "note the premium so far"
    if step.when:
        words = f"if {_condition_words(manual, step.when)}, {words}"
    return f"{capitalized(words)}."


def rounding_words(step: Step) -> str:
    """What a step rounds to: "to the cent", "down to the dollar"."""
    places = step.places or 0
    units = {0: "the dollar", 1: "1 decimal place", 2: "the cent"}
    unit = f"a multiple of ${10**-places:,}" if places < 0 else f"{places} decimal places"
    return f"{ {ROUND_DOWN: 'down ', ROUND_UP: 'up '}.get(step.direction, '') }to {units.get(places, unit)}"


def formula_words(manual: Manual, formula: Formula) -> str:
    """A formula with each table and subtotal called by its title."""
    if isinstance(formula.tree, Reference) and not formula.tree.is_column:
        return f"the {_name_words(manual, formula.tree.name, alone=True)}"
    return in_words(formula, lambda own: own.name if own.is_column else _name_words(manual, own.name))


def _condition_words(manual: Manual, test: Formula) -> str:
    words = formula_words(manual, test)
    is_bare = len(test.references) == 1 and test.text.strip() == str(test.references[0])
    return f"{words} applies" if is_bare else words


def _name_words(manual: Manual, name: str, *, alone: bool = False) -> str:
    if table := manual.table_named(name):
        return f"value from the “{table.title}” table" if alone else f"“{table.title}” table"
    if coverage := next((own for own in manual.coverages if slug(own) == slug(name)), None):
        return f"premium for {coverage_name(coverage)}"
    return f"premium after “{next(step.name for step in manual.all_steps if slug(step.name) == slug(name))}”"


def value_words(manual: Manual, value: RatingTable | Formula) -> str:
    """How one of a manual's values is found."""
    if isinstance(value, RatingTable):
        return f"Look it up in the “{value.title}” table."
    return f"{capitalized(formula_words(manual, value))}."


def coverage_name(coverage: str) -> str:
    """A coverage as a page gives it: wind_hail is Wind hail, and bi is BI."""
    if len(coverage) < 3 or coverage in INITIALS:
        return coverage.upper()
    return capitalized(coverage.replace("_", " "))


def coverage_list(coverages: Iterable[str]) -> str:
    return ", ".join(map(coverage_name, coverages))


def table_instructions(table: RatingTable) -> list[str]:
    """What a rater must know to read a table, beyond finding a row."""
    sentences = []
    if heading := table.lookup.interpolate:
        sentences.append(f"Where {heading} is between two rows, interpolate in a straight line.")
    further = [key for row in table.rows for key in row.keys if key.kind is KeyKind.EACH_FURTHER]
    if further:
        sentences.append("Past the last amount, add the value for each further unit to that amount's value.")
    if any(not key.counts_parts for key in further):
        sentences.append("Charge a part of a unit in proportion.")
    return [" ".join(sentences)] if sentences else []
