"""A review page, written and read back without a browser."""

import json
import re
from functools import cache
from html import unescape

from filing_gen.building.review_page import review_page
from tests.support.filings import sample


class Written:
    def __init__(self, calculation):
        self.calculation = calculation
        self.html = review_page(calculation, calculation.templates).decode()
        self.data = json.loads(re.search(r'id="review:figures">(.*?)</script>', self.html, re.DOTALL)[1])
        self.pages = dict(re.findall(r'<article id="(.*?)".*?>(.*?)</article>', self.html, re.DOTALL))
        texts = self.data["texts"]
        self.ids = [texts[a] + texts[b] for a, b in zip(self.data["idStart"], self.data["idEnd"], strict=True)]

    def links(self, markup):
        """The words of each figure in the markup, with the figure's number."""
        return [(unescape(words), int(at)) for at, words in re.findall(r"<a data-f=(\d+)>(.*?)</a>", markup)]

    def named(self, markup):
        """The same, with its id."""
        return [(words, self.ids[number]) for words, number in self.links(markup)]

    def save(self, folder):
        (path := folder / "review.html").write_text(self.html, encoding="utf-8")
        return path


@cache
def written(name):
    """Of a sample, by its folder under states/."""
    return Written(sample(name))
