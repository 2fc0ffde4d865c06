"""The terms of a printed formula, and how they are joined in the house style with the fewest brackets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from filing_gen.figures.operations import ATOM, COMPARISON, POWER, PRODUCT, SUM

# A run of consecutive numbers is shortened from this length on.
_LONG_SUM, _LONG_PRODUCT = 4, 5
# The `first` of a figure that the exhibit calls by a name, not by a number.
NAMED = 0


@dataclass(frozen=True)
class Term:
    """A formula or a part of one.

    `binds` is the precedence of its last operation, and `first` the lowest column or line that it refers to. A plain
    sum or product keeps its `parts`, so that it can be joined to another.
    """

    text: str
    binds: int = ATOM
    first: float = math.inf
    parts: tuple["Term", ...] = ()

    @property
    def has_reference(self) -> bool:
        """Whether it refers to a column or line, and is not made of values alone."""
        return self.first < math.inf

    def bracketed(self, binds: int) -> str:
        """The text as an operand, in brackets if it binds less tightly than `binds`."""
        return f"[{self.text}]" if self.binds < binds else self.text


ZERO, ONE = Term("0"), Term("1")


def added(*terms: Term) -> Term:
    """A sum, in the order of the calculation."""
    parts = [part for part in _parts(terms, SUM) if part != ZERO] or [ZERO]
    if _is_run(parts, _LONG_SUM):
        return _term(f"sum of {parts[0].text} to {parts[-1].text}", SUM, parts, is_plain=True)
    return _joined(parts, "+", SUM)


def multiplied(*terms: Term) -> Term:
    """A product. If its factors are all columns, they go in their order, with differences last."""
    parts = [part for part in _parts(terms, PRODUCT) if part != ONE] or [ONE]
    if ZERO in parts:
        return ZERO
    if all(part.binds != PRODUCT and NAMED < part.first < math.inf for part in parts):
        parts.sort(key=lambda part: (part.binds == SUM and not part.parts, part.first))
    if _is_run(parts, _LONG_PRODUCT):
        return _term(f"{parts[0].text} × … × {parts[-1].text}", PRODUCT, parts, is_plain=True)
    return _joined(parts, "×", PRODUCT)


def subtracted(left: Term, right: Term) -> Term:
    """A difference. A sum is taken away term by term, and 1 + x − 1 is x."""
    kept = _parts([left], SUM)
    if right == ONE and ONE in kept and len(kept) > 1:
        kept.remove(ONE)
        return added(*kept)
    taken = [part.bracketed(PRODUCT) for part in _parts([right], SUM)]
    return _term(" − ".join([left.bracketed(SUM), *taken]), SUM, [left, right])


def divided(left: Term, right: Term) -> Term:
    """A quotient."""
    return _term(f"{left.bracketed(PRODUCT)} ÷ {right.bracketed(POWER)}", PRODUCT, [left, right])


def raised(base: Term, exponent: Term) -> Term:
    """A power."""
    return _term(f"{base.bracketed(ATOM)}^{exponent.bracketed(ATOM)}", POWER, [base, exponent])


def negated(term: Term) -> Term:
    """The term with a minus sign."""
    return _term(f"−{term.bracketed(PRODUCT)}", COMPARISON, [term])


def root(term: Term) -> Term:
    """A square root."""
    return _term(f"√{term.bracketed(ATOM)}", POWER, [term])


def at_most(*terms: Term) -> Term:
    """The smallest of the terms, as one of them with the others as its limits."""
    return _limited(terms, "at most")


def at_least(*terms: Term) -> Term:
    """The largest of the terms, as one of them with the others as its limits."""
    return _limited(terms, "at least")


def exceeds(left: Term, right: Term) -> Term:
    """A test."""
    return _term(f"{left.bracketed(SUM)} > {right.bracketed(SUM)}", COMPARISON, [left, right])


def chosen(test: Term, yes: Term, no: Term) -> Term:
    """A choice by a test."""
    return _term(f"{yes.bracketed(SUM)} if {test.text}, else {no.bracketed(SUM)}", COMPARISON, [test, yes, no])


def _limited(terms: Sequence[Term], words: str) -> Term:
    subject, *limits = sorted(terms, key=lambda term: not term.has_reference)
    text = subject.text + "".join(f", {words} {limit.bracketed(SUM)}" for limit in limits)
    return _term(text, COMPARISON, terms) if limits else subject


def _term(text: str, binds: int, operands: Sequence[Term], *, is_plain: bool = False) -> Term:
    return Term(text, binds, min(operand.first for operand in operands), tuple(operands) if is_plain else ())


def _parts(terms: Sequence[Term], binds: int) -> list[Term]:
    return [part for term in terms for part in (term.parts if term.binds == binds and term.parts else [term])]


def _joined(parts: Sequence[Term], sign: str, binds: int) -> Term:
    if len(parts) == 1:
        return parts[0]
    return _term(f" {sign} ".join(part.bracketed(binds) for part in parts), binds, parts, is_plain=True)


def _is_run(parts: Sequence[Term], fewest: int) -> bool:
    """Whether the parts are at least `fewest` bare numbers, one after another."""
    return len(parts) >= fewest and all(part.text == f"({parts[0].first + at})" for at, part in enumerate(parts))
