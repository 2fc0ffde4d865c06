"""What a coverage's policyholders would pay under some rates, for each level and each combination of levels.

Limits are solved against these changes, and the same ones are reported. They count the fee and, with a book, each
policy's own factors and its minimum premium.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from filing_gen.figures import Figure, constant, product
from filing_gen.filing.loss_costs import Key
from filing_gen.steps.book import Paid, paid_together

from ..review import CoverageIndication
from .manual import CoverageRates, average_move, average_relativity, current_manual
from .policies import RatedBook

Factors = dict[str, Figure]
"""Proposed premium over current, by the words for what it belongs to."""


class _Combination(NamedTuple):
    """A level of each of some variables, with the product of their current relativities and of their proposed ones."""

    current: Decimal
    proposed: Decimal
    levels: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class PaidChanges:
    """The changes that a coverage's `manual` gives. `paid` is the book's premium under it, if there are `policies`.

    `from_book` makes a figure of a result of re-rating the book.
    """

    review: CoverageIndication
    manual: CoverageRates
    policies: RatedBook | None
    paid: Mapping[Key, Paid]
    from_book: Callable[[Decimal], Figure] = constant

    def by_level(self, name: str) -> dict[str, Factors]:
        """Each level's change, with what its policyholders pay first.

        A level that the book lacks is measured on the rate pages, on average over the other variables.
        """
        variables, relativities = self.review.variables, self.manual.relativities
        in_book, found, averages = self._keys_by_level(name), {}, None
        for level, current in variables[name].current.items():
            words = self._words([(name, level)])
            if on_book := self._on_book(words, in_book.get(level, ())):
                found[level] = on_book
            elif self._is_only_on_book:
                own = relativities[name][level] / current / average_move(variables[name], relativities[name])
                found[level] = {words: self._whole * own}
            else:
                usual, moved = averages = averages or self._averages(leaving_out=name)
                found[level] = {words: self._on_pages(usual * current, usual * moved * relativities[name][level])}
        return found

    def _averages(self, leaving_out: str) -> tuple[Figure, Figure]:
        """The other variables' average relativity now, and its move."""
        others = {key: variable for key, variable in self.review.variables.items() if key != leaving_out}
        moves = (average_move(variable, self.manual.relativities[key]) for key, variable in others.items())
        return product(map(average_relativity, others.values())), product(moves)

    def by_combination(self, name: str) -> dict[str, dict[Hashable, Decimal]]:
        """For each level, its changes with the other variables' levels: the two ends, and all that the book has."""
        corners, in_book = self._corners(leaving_out=name), self._keys_by_level(name)
        found: dict[str, dict[Hashable, Decimal]] = {}
        for level in self.review.variables[name].current:
            found[level] = {}
            if corners:
                least, most = self._ends([self._with(corner, name, level) for corner in corners])
                found[level] = {"least": least, "most": most}
            for cell, keys in self._by_cell(in_book.get(level, ())).items():
                factors = paid_together(self.paid[key] for key in keys).factors()
                found[level] |= {(cell, is_whole): factor for is_whole, factor in factors.items()}
        return found

    def combinations(self) -> Factors:
        """The changes that could be the least or the most for any one risk, and all that the book has."""
        keys = self.policies.keys[self.review.key] if self.policies else ()
        return {self._words(corner.levels): self._of(corner) for corner in self._corners()} | self._cells(keys)

    @property
    def _is_only_on_book(self) -> bool:
        """Whether a risk's change rests on more than these rates, as it does under an insurer's own manual."""
        return bool(self.policies and self.policies.manuals.is_given)

    @cached_property
    def _whole(self) -> Figure:
        """The change in all the coverage's rows."""
        assert self.policies
        paid = paid_together(self.paid[key] for key in self.policies.keys[self.review.key])
        return self.from_book(paid.proposed / paid.current)

    def _words(self, levels: Sequence[tuple[str, str]]) -> str:
        named = [f"{self.review.variables[name].name} {level}" for name, level in levels]
        return ", ".join([self.review.name, *named] if self.review.prefix or not named else named)

    def _on_pages(self, current: Figure, proposed: Figure) -> Figure:
        """The change in the rate of a risk whose relativities multiply to these."""
        now, then = current_manual(self.review), self.manual
        return then.rate(proposed) / now.rate(current)

    def _on_book(self, words: str, keys: Sequence[Key]) -> Factors:
        """The exhibit of the impact also shows premium before minimums, so a limit must hold on both."""
        factors = paid_together(self.paid[key] for key in keys).factors() if keys else {}
        before = "the steps for a whole risk or policy" if self._is_only_on_book else "minimum premiums"
        return {
            words if is_whole else f"{words}, before {before}": self.from_book(factor)
            for is_whole, factor in factors.items()
            if is_whole or (self.policies and self.policies.has_additions)
        }

    def _cells(self, keys: Sequence[Key]) -> Factors:
        found: Factors = {}
        for levels, own in self._by_cell(keys).items():
            found |= self._on_book(f"the policies in {self._words(levels)}", own)
        return found

    def _by_cell(self, keys: Sequence[Key]) -> dict[tuple[tuple[str, str], ...], list[Key]]:
        """The keys by their combination of levels. Each of a coverage's perils has a key of its own."""
        cells: dict[tuple[tuple[str, str], ...], list[Key]] = {}
        for key in keys:
            assert self.policies
            cells.setdefault(tuple(self.policies.levels[self.review.key][key].items()), []).append(key)
        return cells

    def _keys_by_level(self, name: str) -> dict[str, list[Key]]:
        return self.policies.keys_by_level[self.review.key][name] if self.policies else {}

    def _of(self, combination: _Combination) -> Figure:
        variables, relativities = self.review.variables, self.manual.relativities
        return self._on_pages(
            product(variables[name].current[level] for name, level in combination.levels),
            product(relativities[name][level] for name, level in combination.levels),
        )

    def _with(self, combination: _Combination, name: str, level: str) -> _Combination:
        return _Combination(
            combination.current * self.review.variables[name].current[level].value,
            combination.proposed * self.manual.relativities[name][level].value,
            (*combination.levels, (name, level)),
        )

    def _ends(self, combinations: Sequence[_Combination]) -> tuple[Decimal, Decimal]:
        """The least and the most of their changes, as plain numbers."""
        now, then = current_manual(self.review), self.manual
        fee, new_fee = (manual.fee.value if manual.fee else 0 for manual in (now, then))

        def change(each: _Combination) -> Decimal:
            return (then.base.value * each.proposed + new_fee) / (now.base.value * each.current + fee)

        return min(map(change, combinations)), max(map(change, combinations))

    def _corners(self, leaving_out: str = "") -> list[_Combination]:
        """The few combinations of levels among which the least and the most change must be, whatever the fee."""
        if self._is_only_on_book:
            return []
        corners = [_Combination(Decimal(1), Decimal(1), ())]
        for name, variable in self.review.variables.items():
            if name != leaving_out:
                corners = _outermost([self._with(c, name, level) for c in corners for level in variable.current])
        return corners


def _outermost(combinations: Sequence[_Combination]) -> list[_Combination]:
    """The corners of the shape that encloses them all, with current relativity across and proposed relativity up.

    A fee dampens the change of a low rate more than that of a high one, so the levels that each move most need not
    move most together. But the change of a point inside the shape always lies between those of its corners.
    """

    def half(ordered: Sequence[_Combination]) -> list[_Combination]:
        kept: list[_Combination] = []
        for point in ordered:
            while len(kept) > 1 and not _turns_left(kept[-2], kept[-1], point):
                kept.pop()
            kept.append(point)
        return kept

    ordered = sorted(combinations)
    return list(dict.fromkeys([*half(ordered), *half(ordered[::-1])]))


def _turns_left(first: _Combination, second: _Combination, third: _Combination) -> bool:
    across, up = second.current - first.current, second.proposed - first.proposed
    return across * (third.proposed - first.proposed) > up * (third.current - first.current)
