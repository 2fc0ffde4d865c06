"""Which of several amendments made each change."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from .revised import RevisedInput


def with_rounds(inputs: Sequence[RevisedInput], rounds: Mapping[int, Sequence[RevisedInput]]) -> list[RevisedInput]:
    """The inputs, each with the amendments that changed it. `rounds` has what each one changed, by its number."""
    # A coverage's value can move in a round by following the filing's, which is then what that round lists.
    touched = {
        number: {id for one in changed for part in (one, *one.finest) for id in (part.id, *part.followers)}
        for number, changed in rounds.items()
    }
    return [_marked(given, touched, ()) for given in inputs]


def _marked(given: RevisedInput, touched: Mapping[int, set[str]], of_whole: tuple[int, ...]) -> RevisedInput:
    ids = {given.id, *(part.id for part in given.finest)}
    numbers = tuple(number for number, changed in touched.items() if ids & changed) or of_whole
    return replace(given, rounds=numbers, parts=tuple(_marked(part, touched, numbers) for part in given.parts))
