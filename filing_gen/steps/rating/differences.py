"""What moves premium from one edition of a manual to the next."""

from collections.abc import Collection

from filing_gen.figures import Figure
from filing_gen.rating.manual import Manual, Step
from filing_gen.rating.tables import RatingTable

from .coverages import counterparts, meaning_of, rated_by
from .places import Place, value_at


def moved_tables(current: Manual, proposed: Manual, *, leaving_out: Collection[Place] = ()) -> list[RatingTable]:
    """The proposed manual's tables that are new or whose rows differ, or that have a new value in some place."""

    def has_moved(table: RatingTable) -> bool:
        earlier = current.tables.get(table.name)
        if earlier is None or _rows(earlier) != _rows(table):
            return True
        was = counterparts(proposed, table, current)
        used = [place for place, own in rated_by(proposed, table).items() if own and place not in leaving_out]
        return any(place not in was or was[place].value != value_at(proposed, place).value for place in used)

    return list(filter(has_moved, proposed.tables.values()))


def _rows(table: RatingTable) -> set[object]:
    return {(meaning_of(table, row), tuple(row.words.values())) for row in table.rows}


def moved_steps(current: Manual, proposed: Manual) -> list[str]:
    """The names of the steps that are added, removed or changed."""
    before, after = ({_terms(step): step.name for step in manual.all_steps} for manual in (current, proposed))
    return [name for terms, name in (before | after).items() if (terms in before) != (terms in after)]


def _terms(step: Step) -> tuple[object, ...]:
    value = step.value.value if isinstance(step.value, Figure) else step.value and step.value.tree
    return step.action, value, step.places, step.only, step.when and step.when.tree


def flat_steps(manual: Manual) -> list[str]:
    """The names of the steps that add an amount or set a bound, and so keep premium from following the base rates."""
    return [step.name for step in manual.all_steps if step.action in ("plus", "minus", "at_least", "at_most")]
