"""A synthetic personal auto program: its premium and loss extracts, for any states and through any quarter.

`python -m tests.support.auto_program` writes the sample's extracts again. Each accident quarter has random numbers of
its own, so that a later extract agrees with an earlier one wherever they overlap.
"""

import csv
import random
from dataclasses import dataclass
from datetime import date
from math import exp, sqrt
from pathlib import Path

from filing_gen.inputs.bundled import SAMPLES

SAMPLE = SAMPLES / "multistate" / "SYNTHETIC-AUTO"
FIRST, THROUGH = (2019, 1), (2025, 4)
CARS = {"OH": 42_000, "IN": 16_000, "KY": 9_000, "VT": 2_600}
"""The cars insured in 2019. Any other state has a number of its own."""
RATE_CHANGES = {"OH": {2021: 0.03, 2023: 0.08}, "IN": {2022: 0.05, 2024: 0.07}, "KY": {2023: 0.09}, "VT": {2024: 0.06}}
"""Each took effect on July 1."""


@dataclass(frozen=True)
class Coverage:
    """A coverage in 2019. `reported` and `paid` are the quarters in which 63% of the losses are."""

    premium: float
    frequency: float
    severity: float
    trend: float
    reported: float
    paid: float
    states: tuple[str, ...] = ()


COVERAGES = {
    "BI": Coverage(260, 0.010, 14_500, 0.05, 2.2, 6.0),
    "PD": Coverage(195, 0.034, 3_250, 0.045, 0.8, 1.6),
    "COLL": Coverage(345, 0.056, 3_750, 0.035, 0.5, 0.8),
    "PIP": Coverage(120, 0.013, 5_600, 0.03, 1.2, 3.0, states=("KY",)),
}


def quarters(through):
    """The quarters from the first, numbered from 0."""
    return range(4 * (through[0] - FIRST[0]) + through[1])


def label(quarter):
    return f"{FIRST[0] + quarter // 4}Q{quarter % 4 + 1}"


def cars(state, quarter):
    return (CARS.get(state) or random.Random(state).randint(3_000, 60_000)) * 1.02 ** (quarter / 4)


def written_rate(state, coverage, quarter):
    """A year's premium for a car. Newer and dearer cars add 1% a year."""
    level = 1.01 ** (quarter / 4) * random.Random(f"{state} {coverage}").uniform(0.94, 1.06)
    for year, change in RATE_CHANGES.get(state, {}).items():
        if quarter >= 4 * (year - FIRST[0]) + 2:
            level *= 1 + change
    return COVERAGES[coverage].premium * level


def premium_rows(state, coverage, through):
    """Six-month policies are written evenly, so a quarter earns from its own writings and those of the two before."""
    for quarter in quarters(through):
        earning = {quarter: 0.25, quarter - 1: 0.5, quarter - 2: 0.25}
        earned = {own: share * cars(state, own) / 4 for own, share in earning.items()}
        written = cars(state, quarter) / 4
        amounts = [
            written * written_rate(state, coverage, quarter),
            written,
            sum(units * written_rate(state, coverage, own) for own, units in earned.items()),
            sum(earned.values()),
        ]
        yield [state, coverage, label(quarter), *map(round, amounts)]


def loss_rows(state, coverage, through):
    """Cumulative amounts for each accident quarter, at the end of each quarter since."""
    own = COVERAGES[coverage]
    for quarter in quarters(through):
        chance = random.Random(f"{state} {coverage} {quarter}")
        expected = cars(state, quarter) / 4 * own.frequency * 0.99 ** (quarter / 4)
        claims = max(1, chance.gauss(expected, 0.6 * sqrt(expected)))
        ultimate = claims * own.severity * (1 + own.trend) ** (quarter / 4) * exp(chance.gauss(0, 0.6 / sqrt(claims)))
        slow = exp(chance.gauss(0, 0.15))
        for valued in quarters(through)[quarter:]:
            age = (valued - quarter + 0.5) / slow
            paid, reported, known = (1 - exp(-age / pace) for pace in (own.paid, own.reported, own.reported / 2))
            amounts = [ultimate * paid, ultimate * reported, claims * known]
            yield [state, coverage, label(quarter), label(valued), *map(round, amounts)]


def segments(states, *, all_coverages=False):
    for state in states:
        yield from ((state, key) for key, own in COVERAGES.items() if all_coverages or state in (own.states or states))


def write_extracts(folder, states=tuple(CARS), through=THROUGH, *, all_coverages=False):
    """Write premium.csv and losses.csv."""
    amounts = ["Written premium", "Written exposure", "Earned premium", "Earned exposure"]
    files = {
        "premium": (["Quarter", *amounts], premium_rows),
        "losses": (["Accident quarter", "Valuation quarter", "Paid losses", "Reported losses", "Claims"], loss_rows),
    }
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name, (headings, rows) in files.items():
        with (Path(folder) / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(["State", "Coverage", *headings])
            for state, coverage in segments(states, all_coverages=all_coverages):
                writer.writerows(rows(state, coverage, through))


def write_rate_history(folder):
    rows = [f"{s},{date(year, 7, 1)},{change:.1%}" for s, own in RATE_CHANGES.items() for year, change in own.items()]
    (Path(folder) / "rate_history.csv").write_text("\n".join(["State,Effective date,Change", *rows, ""]))


if __name__ == "__main__":
    write_extracts(SAMPLE / "shared")
    write_extracts(SAMPLE / "next-quarter", through=(2026, 1))
    write_rate_history(SAMPLE / "shared")
