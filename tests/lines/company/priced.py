"""Synthetic filings with rates, and what their policyholders pay, worked out again from the manual CSV alone."""

import csv
import io
import random
from collections import defaultdict
from decimal import ROUND_HALF_UP
from decimal import Decimal as D
from itertools import product
from math import prod

import filing_gen
from filing_gen.render.manual import write_manual_csv

SETTINGS = """\
format: 1
line: company
program: Auto
state: OH
state_name: Ohio
filing_id: SYNTHETIC-1
filer: {name: Example Mutual}
date: 2024-06-01
evaluation_date: 2023-12-31
trend_date: 2025-01-01
trend: {loss: 5%}
expense: {variable: 25%, profit: 5%}
"""
TRIANGLE = "Year ending,12,24,36\n2021,500000,650000,650000\n2022,520000,680000\n2023,560000\n"
EXPERIENCE = "Year ending,Earned premium,Exposure\n2021,1000000,2000\n2022,1050000,2100\n2023,1100000,2200\n"
TERRITORY = {"North": ("1.00", "1.00"), "South": ("1.20", "1.50"), "West": ("0.80", "0.78")}
CLASS = {"Adult": ("1.00", "1.00"), "Youth": ("2.00", "1.70"), "Senior": ("0.90", "1.05")}


class Priced:
    """A filing's folder. Each of `coverages` has a change, a base rate, two fees, and its variables' levels.

    A row of the `book` has a policy, a coverage, levels by variable, an exposure, a factor and a proposed factor.
    """

    def __init__(self, folder, coverages, book=(), minimum=None, more=""):
        self.folder, self.coverages, self.book, self.minimum = folder, coverages, book, minimum
        folder.mkdir(parents=True)
        lines = [SETTINGS, more]
        if minimum:
            lines.append(f"minimum_premium: {{current: {minimum[0]}, proposed: {minimum[1]}}}")
        changes = (f"{key}.filed_change: {{value: {own['change']}, reason: Ours.}}" for key, own in coverages.items())
        lines += [f"selections: {{{', '.join(changes)}}}", "coverages:"]
        for key, own in coverages.items():
            fees = ", fee: {}, proposed_fee: {}".format(*own["fees"]) if own.get("fees") else ""
            caps = ", ".join(f"{name.lower()}: {{total_cap: {cap}}}" for name, cap in own.get("caps", {}).items())
            lines.append(f"  {key}: {{rates: {{base: {own['base']}{fees}}}, relativities: {{{caps}}}}}")
            (folder / f"{key}_experience.csv").write_text(EXPERIENCE)
            (folder / f"{key}_loss_triangle.csv").write_text(TRIANGLE)
            rows = [
                f"{name},{level},{now},{selected},1000"
                for name, levels in own["variables"].items()
                for level, (now, selected) in levels.items()
            ]
            if rows:
                text = "\n".join(["Variable,Level,Current,Selected,Exposure", *rows])
                (folder / f"{key}_relativities.csv").write_text(text)
        (folder / "filing.yaml").write_text("\n".join(lines) + "\n")
        if book:
            self._write_book()

    def _write_book(self):
        names = list(dict.fromkeys(name for own in self.coverages.values() for name in own["variables"]))
        headings = ["Policy", "Coverage", *names, "Exposure", "Factor", "Proposed factor"]
        rows = [
            headings,
            *([p, key, *(levels.get(n, "") for n in names), *rest] for p, key, levels, *rest in self.book),
        ]
        kept = [at for at, heading in enumerate(headings) if heading != "Coverage" or len(self.coverages) > 1]
        if all(row[-1] == row[-2] for row in self.book):
            kept.pop()
        (self.folder / "book.csv").write_text("\n".join(",".join(str(row[at]) for at in kept) for row in rows))

    def calculate(self, **terms):
        """The filing, or an amendment of it with these dotted settings, such as limits.class.cap."""
        return filing_gen.calculate(filing_gen.load(self.folder, {f"amendment.{k}": v for k, v in terms.items()}))

    def rates(self, calculation, key, levels):
        """A risk's current rate and the one on the rate pages."""
        if getattr(self, "_read", None) is not calculation:
            rows = csv.reader(io.StringIO(write_manual_csv(calculation.outline).decode("utf-8-sig")))
            self._read, self._pages = calculation, {(r[-1].split(".")[0], r[3], r[5]): r[-2] for r in rows}
        own, pages = self.coverages[key], self._pages
        was = D(own["base"]) * prod(D(own["variables"][name][level][0]) for name, level in levels.items())
        now = D(pages[key, "Base rate", "Base rate"]) * prod(D(pages[key, *each]) for each in levels.items())
        return was + own.get("fees", (0, 0))[0], now + D(pages.get((key, "Base rate", "Expense fee"), 0))

    def rows(self, calculation):
        """Each row's coverage, levels and two premiums. With no book, there is one of every combination of levels."""
        if not self.book:
            return [(key, levels, *self.rates(calculation, key, levels)) for key, levels in self.combinations()]
        rated, policies = [], defaultdict(lambda: [0, 0])
        for policy, key, levels, exposure, *factors in self.book:
            rates = self.rates(calculation, key, levels)
            both = [(rate * exposure * D(f)).quantize(1, ROUND_HALF_UP) for rate, f in zip(rates, factors, strict=True)]
            policies[policy] = [sum(pair) for pair in zip(policies[policy], both, strict=True)]
            rated.append((policy, key, levels, both))
        least = self.minimum or (0, 0)
        return [
            (key, levels, *(both[side] * max(1, least[side] / policies[policy][side]) for side in (0, 1)))
            for policy, key, levels, both in rated
        ]

    def combinations(self):
        for key, own in self.coverages.items():
            for levels in product(*own["variables"].values()):
                yield key, dict(zip(own["variables"], levels, strict=True))

    def changes(self, calculation, by):
        """The change in what is paid, for each value that `by` gives a row's coverage and levels."""
        sums = defaultdict(lambda: [0, 0])
        for key, levels, was, now in self.rows(calculation):
            own = sums[by(key, levels)]
            own[0], own[1] = own[0] + was, own[1] + now
        return {group: round(now / was - 1, 9) for group, (was, now) in sums.items()}

    def by_level(self, calculation, name):
        return self.changes(calculation, lambda key, levels: (key, levels.get(name)))

    def by_coverage(self, calculation):
        return self.changes(calculation, lambda key, levels: key)

    def by_combination(self, calculation):
        """The changes on the rate pages, and those on the book."""
        rates = [self.rates(calculation, *each) for each in self.combinations()]
        on_book = self.changes(calculation, lambda key, levels: (key, *levels.values()))
        return [*(round(now / was - 1, 9) for was, now in rates), *on_book.values()]


def coverage(change="12%", base=450, variables=None, **more):
    return {
        "change": change,
        "base": base,
        "variables": {"Territory": TERRITORY} if variables is None else variables,
    } | more


def seeded_book(coverages, seed=1, *, policies=60, has_new_factors=False):
    """Policies of which each territory has mostly one class, so that the variables are not independent."""
    draw, book = random.Random(seed), []
    for number in range(policies):
        territory = draw.choice(list(TERRITORY))
        usual = {"South": "Adult", "North": "Youth", "West": "Senior"}[territory]
        levels = {"Territory": territory, "Class": draw.choice([usual, usual, *CLASS])}
        exposure, factor = draw.choice([10, 20, 40, 70]), draw.choice(["0.9", "1", "1.1"])
        proposed = draw.choice([factor, "0.8"]) if has_new_factors else factor
        for key, own in coverages.items():
            book.append(
                (f"P{number}", key, {name: levels[name] for name in own["variables"]}, exposure, factor, proposed)
            )
    return book


def words(calculation):
    return {key: " ".join(page["wording"]) for key, page in calculation.describe()["pages"].items()}
