"""Synthetic books of policies. `python -m tests.support.books` writes the sample's again."""

import random

from tests.support.filings import STATES, write_rows

SAMPLE = "MT/SYNTHETIC-ADOPTION"
_CLASSES = {"trucks": 12, "passenger": 6, "school_buses": 1, "van_pools": 1}
_COVERAGES = {"Liability": 1, "Comprehensive": 0.7, "Collision": 0.65}


def sample_book(policies=250, seed=2018):
    """Each policy has one or two classes of vehicle in one territory, and a row for each coverage of each."""
    draw, rows = random.Random(seed), []
    for number in range(1, policies + 1):
        territory = draw.choice(["101", "105", "106", "107", "107"])
        for vehicles in dict.fromkeys(draw.choices(list(_CLASSES), _CLASSES.values(), k=draw.choice([1, 1, 2]))):
            count, factor = min(int(draw.paretovariate(1.4)), 25), f"{draw.uniform(0.85, 1.75):.2f}"
            for coverage in [name for name, share in _COVERAGES.items() if draw.random() < share]:
                key = {"Coverage": coverage, "Class": vehicles, "Territory": territory}
                rows.append({"Policy": f"SYN-{number:05}", **key, "Exposure": count, "Factor": factor})
    return rows


if __name__ == "__main__":
    write_rows(STATES / SAMPLE / "book.csv", sample_book())
