"""Seeded random manuals and books, against a plain row-by-row calculation in exact fractions. All are synthetic.

    python -m tests.sweeps.rating 500

Each step is written twice: in the manual's own words, and as a function here that shares no code with the package.
Factors such as 1.25 and 0.8 keep products short, so that many premiums fall exactly on a rounding tie.
"""

import math
import random
import sys
import tempfile
import warnings
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction as F
from pathlib import Path

import pandas as pd

import filing_gen
from filing_gen.tools.rate import BookToRate
from tests.support.filings import write_rows
from tests.support.manuals import write_manual

SHORT = ["1", "1.25", "0.8", "0.5", "2", "1.6", "0.625", "1.05", "0.95", "1.1"]
ZIPS = {"01001": "1", "01002": "2", "43004": "2", "43005": "3"}
AMOUNTS = [50_000, 80_000, 110_000, 200_000]


def rounded(value, places, how="round"):
    size = abs(value) * F(10) ** places
    whole = {"round": math.floor(size + F(1, 2)), "round_down": math.floor(size), "round_up": math.ceil(size)}[how]
    return (whole if value >= 0 else -whole) / F(10) ** places


@dataclass
class Synthetic:
    """A manual as text, and as functions of a row, a coverage and the subtotals so far."""

    draw: random.Random
    coverages: list
    tables: dict = field(default_factory=dict)
    options: list = field(default_factory=list)
    steps: list = field(default_factory=list)
    policy: list = field(default_factory=list)
    on_ties: int = 0

    def factor(self):
        draw = self.draw
        return draw.choice(SHORT) if self.is_short or draw.random() < 0.3 else f"{draw.uniform(0.7, 1.4):.3f}"

    def table(self, headings, keys, value=None):
        """A table with a value for each key: its name, and a function of a key and a coverage."""
        name, value = f"t{len(self.tables)}", value or self.factor
        columns = self.coverages if self.coverages and self.draw.random() < 0.6 else ["Factor"]
        cells = {key: {column: value() for column in columns} for key in keys}
        rows = (",".join([key, *own.values()]) for key, own in cells.items())
        self.tables[name] = "|".join([",".join([headings, *columns]), *rows])
        return name, lambda key, coverage: F(cells[key].get(coverage) or cells[key]["Factor"])

    def by_code(self):
        column = f"Code {self.draw.randrange(4)}"
        name, at = self.table(column, ["A", "B", "All other"])
        return name, lambda row, c, _: at(row[column] if row[column] in "AB" else "All other", c)

    def by_band(self):
        name, at = self.table("Age", ["0", "1 to 9", "10-39", "40+", "25"])

        def band(age):
            return str(age) if age in (0, 25) else "1 to 9" if age < 10 else "10-39" if age < 40 else "40+"

        return name, lambda row, c, _: at(band(2026 - int(row["Year built"])), c)

    def by_two_keys(self):
        name, at = self.table("Territory,Code 0", [f"{territory},{code}" for territory in "123" for code in "ABCD"])
        return name, lambda row, c, _: at(f"{ZIPS[row['ZIP']]},{row['Code 0']}", c)

    def by_amount(self):
        further = self.draw.choice(["Each additional 5000", "Each additional 5000 or part"])
        name, at = self.table("Amount", [*map(str, AMOUNTS), further])
        self.options.append(f"{name}: {{interpolate: Amount}}")

        def value(row, c, _):
            amount = F(row["Amount"])
            if amount >= AMOUNTS[-1]:
                units = (amount - AMOUNTS[-1]) / 5000
                return at(str(AMOUNTS[-1]), c) + at(further, c) * (math.ceil(units) if "part" in further else units)
            low, high = max(a for a in AMOUNTS if a <= amount), min(a for a in AMOUNTS if a > amount)
            return at(str(low), c) + (at(str(high), c) - at(str(low), c)) * (amount - low) / (high - low)

        return name, value

    def by_formula(self):
        name, table = self.by_code()
        return self.draw.choice(
            [
                ("1 - MIN(25%, [Credit] + 5%)", lambda r, c, s: 1 - min(F(1, 4), F(r["Credit"]) + F(1, 20))),
                ("IF([Credit] + 0.2 >= 0.3, 0.9, 1)", lambda r, c, s: F("0.9") if F(r["Credit"]) >= F("0.1") else 1),
                ("IF([Units] = 0, 1, 1 + 1 / [Units])", lambda r, c, s: 1 + 1 / F(r["Units"]) if F(r["Units"]) else 1),
                ("ROUND([Amount] / 160000, 3)", lambda r, c, s: rounded(F(r["Amount"]) / 160000, 3)),
                ("1.05 ^ [Units]", lambda r, c, s: F("1.05") ** int(r["Units"])),
                (f"1 + ABS({name} - 1) / 4", lambda r, c, s: 1 + abs(table(r, c, s) - 1) / 4),
                (f"IF({name} * 1.1 > 1.375, 1.5, 1)", lambda r, c, s: F(3, 2) if table(r, c, s) > F(5, 4) else 1),
            ]
        )

    def add(self, steps, action, written, value, rounds, conditions=False):
        draw, name = self.draw, f"s{len(self.steps) + len(self.policy)}"
        words, only, when = [f"name: {name}", f"{action}: '{written}'"], None, None
        if rounds:
            words.append("{1}: {0}".format(*rounds))
        if conditions and self.coverages and draw.random() < 0.15:
            words.append(f"only: [{(only := draw.choice(self.coverages))}]")
        if conditions and draw.random() < 0.15:
            text, when = draw.choice(
                [
                    ("[Alarm]", lambda row: row["Alarm"] == "Y"),
                    ('AND([Code 1] <> "a", [Units] < 3)', lambda row: row["Code 1"] != "A" and int(row["Units"]) < 3),
                ]
            )
            words.append(f"when: '{text}'")
        steps.append((f"  - {{{', '.join(words)}}}", name, action, value, rounds, only, when))

    def run(self, steps, premium, row, coverage):
        subtotals = {}
        for _, name, action, value, rounds, only, when in steps:
            if only in (None, coverage) and (when is None or when(row)):
                amount = value(row, coverage, subtotals)
                premium = {
                    "start": amount,
                    "times": premium * amount,
                    "plus": premium + amount,
                    "minus": premium - amount,
                    "at_least": max(premium, amount),
                    "at_most": min(premium, amount),
                }[action]
                if rounds:
                    self.on_ties += (premium * F(10) ** rounds[0]).denominator == 2
                    premium = rounded(premium, *rounds)
            subtotals[name] = premium
        return premium

    def premiums(self, rows):
        """By policy, each coverage's premium and then the policy's."""
        policies = {}
        for row in rows:
            policies.setdefault(row["Policy"], []).append(row)
        found = {}
        for policy, own in policies.items():
            each = [sum(self.run(self.steps, 0, row, c) for row in own) for c in self.coverages or [""]]
            found[policy] = [*each[: len(self.coverages)], self.run(self.policy, sum(each), own[0], "")]
        return found

    def write(self, folder):
        lines = [f"coverages: [{', '.join(self.coverages)}]", "values: {Territory: zips, Age: '2026 - [Year built]'}"]
        lines += [f"tables: {{{', '.join(self.options)}}}", "steps:", *(step[0] for step in self.steps)]
        lines += ["policy:", *(step[0] for step in self.policy)] if self.policy else []
        zips = "|".join(["ZIP,Territory", *map(",".join, ZIPS.items())])
        return write_manual(folder, "\n".join(lines), zips=zips, **self.tables)


def seeded_manual(seed):
    """One of three kinds by turns: 50 short factors, 50 long ones rounded at every step, and a mixture of steps."""
    draw, kind = random.Random(seed), seed % 3
    manual = Synthetic(draw, draw.choice([[], ["fire", "wind"]]))
    manual.is_short = kind == 0
    name, base = manual.table("Territory", list("123"), lambda: f"{draw.randrange(1000, 90000, 5) / 100:.2f}")
    manual.add(manual.steps, "start", name, lambda row, c, _: base(ZIPS[row["ZIP"]], c), None)
    tables = [manual.by_code, manual.by_band, manual.by_two_keys]
    for _ in range(50 if kind < 2 else draw.randint(3, 20)):
        if kind < 2:
            manual.add(manual.steps, "times", *draw.choice(tables)(), (2, "round") if kind else None)
            continue
        rounds = draw.choice([None, None, (draw.randint(-1, 3), draw.choice(["round", "round_down", "round_up"]))])
        earlier = draw.choice([name for _, name, *_, only, _ in manual.steps if not only])
        amount = str(draw.randrange(5, 4000) / 8)
        action, written, value = draw.choice(
            [
                *[("times", *draw.choice([*tables, manual.by_amount, manual.by_formula])())] * 4,
                (draw.choice(["plus", "minus"]), f"7.5% * {earlier}", lambda r, c, s, e=earlier: F(3, 40) * s[e]),
                (draw.choice(["plus", "minus", "at_least", "at_most"]), amount, lambda r, c, s, a=amount: F(a)),
            ]
        )
        manual.add(manual.steps, action, written, value, rounds, conditions=True)
    last = draw.choice([None, (2, "round"), (0, "round")])
    manual.add(manual.steps, "times", "[Exposure]", lambda r, c, s: F(r["Exposure"]), last)
    if draw.random() < 0.7:
        manual.add(manual.policy, "plus", "12.50", lambda *_: F(25, 2), None)
        manual.add(manual.policy, "at_least", "100", lambda *_: 100, draw.choice([None, (2, "round"), (0, "round")]))
    return manual


def seeded_book(seed, count):
    draw = random.Random(seed)
    return [
        {
            "Policy": f"P{draw.randrange(count) if seed % 2 else number}",
            "ZIP": draw.choice(list(ZIPS)),
            **{f"Code {at}": draw.choice("ABCD") for at in range(4)},
            "Year built": str(draw.choice([2026, 2001, draw.randint(1950, 2026)])),
            "Amount": str(draw.choice([*AMOUNTS, draw.randrange(50_000, 230_000, 500), draw.randint(50_000, 230_000)])),
            "Credit": draw.choice(["0", "0.1", "0.05", "0.2", "0.225"]),
            "Units": str(draw.randint(0, 6)),
            "Alarm": draw.choice("YN"),
            "Exposure": draw.choice(["1", "1", "0.5", "2.5", "0", f"{draw.uniform(0, 3):.4f}"]),
        }
        for number in range(count)
    ]


def check_seed(folder, seed, count=60):
    """The book as a file and as a DataFrame, and some worksheets, all to the cent. Gives the number of ties met."""
    manual, rows = seeded_manual(seed), seeded_book(seed, count)
    plain = {policy: [rounded(own, 2) for own in each] for policy, each in manual.premiums(rows).items()}
    manual.write(folder / "manual")
    write_rows(folder / "book.csv", rows)
    with warnings.catch_warnings(action="ignore"):
        for book in (folder / "book.csv", pd.read_csv(folder / "book.csv")):
            rated = filing_gen.rate(folder / "manual", book)
            ours = {policy: [rounded(F(repr(own)), 2) for own in each] for policy, *each in rated.values.tolist()}
            assert list(ours.items()) == list(plain.items()), seed
    rating = BookToRate.read([folder / "manual"], folder / "book.csv")
    for policy in list(plain)[:5]:
        premium = rating.worksheet(rating.manuals["Premium"], policy).premium.value
        assert rounded(F(premium.quantize(Decimal("1e-12"))), 2) == plain[policy][-1], (seed, policy)
    return manual.on_ties


if __name__ == "__main__":
    ties = 0
    for each_seed in range(int(sys.argv[1])):
        with tempfile.TemporaryDirectory() as scratch:
            ties += check_seed(Path(scratch), each_seed, count=200)
    print(f"Every premium agrees, with {ties:,} roundings of a value that was exactly on a tie.")
