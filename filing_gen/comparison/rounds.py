"""Which of several amendments made each change."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from .revised import RevisedInput


def with_rounds(inputs: Sequence[RevisedInput], rounds: Mapping[int, Sequence[RevisedInput]]) -> list[RevisedInput]:
    """The inputs, each with the amendments that changed it. `rounds` has what each one changed, by its number."""
    return [_with_rounds(given, rounds) for given in inputs]


def _with_rounds(given: RevisedInput, rounds: Mapping[int, Sequence[RevisedInput]]) -> RevisedInput:
    own = {number: one for number, changed in rounds.items() for one in changed if one.id == given.id}
    # A coverage's value can move in a round by following the filing's, which is then what that round lists.
    numbers = tuple(number for number, changed in rounds.items() if number in own or _follows(given, changed))
    parts = [_with_rounds(part, {number: one.parts for number, one in own.items()}) for part in given.parts]
    return replace(given, rounds=numbers, parts=tuple(replace(part, rounds=part.rounds or numbers) for part in parts))


def _follows(given: RevisedInput, changed: Sequence[RevisedInput]) -> bool:
    return any(given.id in one.followers for one in changed)
