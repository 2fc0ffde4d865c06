"""A formula with a fraction in it, as one of Word's equations."""

import re
from collections.abc import Sequence
from itertools import groupby

from filing_gen.render.layout.metrics import ems

from .markup import escaped, run_properties
from .spans import Fraction, Span

_LAST_TERM = re.compile(r"(.*?)(\w+|.)$", re.DOTALL)


def equation(pieces: Sequence[Span | Fraction]) -> str:
    """The formula as an equation on a line of its own, flush left."""
    left = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
    return f"<m:oMathPara>{left}<m:oMath>{_terms(pieces)}</m:oMath></m:oMathPara>"


def is_equation(pieces: Sequence[Span | Fraction], room: float) -> bool:
    """Whether a formula has a fraction and can be an equation, which cannot wrap or hold a link. `room` is in ems."""
    has_fraction = any(isinstance(piece, Fraction) for piece in pieces)
    return has_fraction and _is_plain(pieces) and _width(pieces) <= room


def _is_plain(pieces: Sequence[Span | Fraction]) -> bool:
    return all(not (p.link or p.markup) if isinstance(p, Span) else _is_plain([*p.top, *p.bottom]) for p in pieces)


def _width(pieces: Sequence[Span | Fraction]) -> float:
    return sum(ems(p.text) if isinstance(p, Span) else max(_width(p.top), _width(p.bottom)) + 0.5 for p in pieces)


def _terms(pieces: Sequence[Span | Fraction]) -> str:
    terms: list[str] = []
    for script, group in groupby(pieces, lambda piece: piece.look.script if isinstance(piece, Span) else ""):
        if script:
            tag = "sup" if script == "superscript" else "sub"
            base = terms.pop() if terms else ""
            raised = "".join(_text(piece, piece.text) for piece in group if isinstance(piece, Span))
            terms.append(f"<m:s{tag.title()}><m:e>{base}</m:e><m:{tag}>{raised}</m:{tag}></m:s{tag.title()}>")
            continue
        for piece in group:
            if isinstance(piece, Fraction):
                terms.append(f"<m:f><m:num>{_terms(piece.top)}</m:num><m:den>{_terms(piece.bottom)}</m:den></m:f>")
            elif parts := _LAST_TERM.match(piece.text):
                terms += [_text(piece, text) for text in parts.groups() if text]
    return "".join(terms)


def _text(span: Span, text: str) -> str:
    """Part of an equation as ordinary text, since Word would set a word as a product of variables."""
    look = run_properties(span.look._replace(script=""))
    return f'<m:r><m:rPr><m:nor/></m:rPr>{look}<m:t xml:space="preserve">{escaped(text)}</m:t></m:r>'
