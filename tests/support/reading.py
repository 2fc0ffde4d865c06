"""A calculation as its reader sees it, and arithmetic to check it by."""

import re
from decimal import ROUND_HALF_UP, Decimal

from filing_gen.render.html.pages import PageWriter
from filing_gen.render.prose.environment import Templates


def rounded(value, places=0):
    return Decimal(value).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def printed(calculation, *ids):
    return [str(calculation.figures[key]) for key in ids]


def words(calculation, key):
    html = PageWriter(calculation.outline, calculation.outline.pages[key], Templates()).document()
    return " ".join(re.sub(r"<[^>]+>", " ", html).split())


def all_words(calculation):
    return " ".join(words(calculation, key) for key in calculation.outline.pages)
