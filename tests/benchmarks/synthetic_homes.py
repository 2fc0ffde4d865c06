"""Synthetic manuals and books of any size, for the benchmark of rating."""

import random

import numpy as np
import pandas as pd

from tests.support.manuals import write_manual

PERILS = ["fire", "lightning", "wind", "hail", "water", "theft", "liability", "other"]
TABLES, ZIPS, TERRITORIES = 45, 900, 40
BASE_RATE = "512.50"
_BANDS = ["0", "1 to 4", "5 to 9", "10 to 19", "20 to 39", "40+"]


def one_way_tables(count=12):
    """Factors of three places, by variable and level."""
    draw = random.Random(1)
    return {
        f"v{at}": {f"L{level}": f"{draw.uniform(0.7, 1.4):.3f}" for level in range(draw.randint(3, 40))}
        for at in range(count)
    }


def write_one_way_manual(folder, tables):
    steps = "".join(f"  - {{name: {name}, times: {name}}}\n" for name in tables)
    texts = {name: "|".join([f"{name},Factor", *map(",".join, own.items())]) for name, own in tables.items()}
    settings = f"steps:\n  - {{name: Base rate, start: {BASE_RATE}}}\n{steps}  - {{name: Premium, round: 2}}\n"
    return write_manual(folder, settings, **texts)


def one_way_book(tables, rows):
    draw = np.random.default_rng(2)
    levels = {name: np.array(list(own), object)[draw.integers(len(own), size=rows)] for name, own in tables.items()}
    return pd.DataFrame({"Policy": [f"P{number:08}" for number in range(rows)], **levels})


def write_homeowners_manual(folder, edition, rounds_each_step=True):
    """Eight perils and 45 tables, with codes, bands, two keys, interpolation and a territory that comes from the ZIP.

    Every value, and the map of territories, differs from one `edition` to another.
    """
    draw = random.Random(edition)

    def table(headings, keys, value=lambda: f"{draw.uniform(0.8, 1.25):.{draw.choice([2, 3])}f}"):
        return "|".join(
            ",".join(row) for row in [[headings, *PERILS], *([k, *(value() for _ in PERILS)] for k in keys)]
        )

    amounts = [*map(str, range(50_000, 1_000_001, 25_000))]
    factors = {
        "territories": table("Territory", map(str, range(TERRITORIES))),
        "amounts": table("Coverage A", amounts),
        "protection": table("Code 0,Code 1", [f"L{a},L{b}" for a in range(8) for b in range(8)]),
        **{f"bands_{at}": table(f"Years {at}", _BANDS) for at in range(8)},
        **{f"codes_{at}": table(f"Code {at}", [f"L{level}" for level in range(8)]) for at in range(2, 34)},
    }
    tables = {
        "zips": "|".join(["ZIP,Territory", *(f"{43000 + at},{draw.randrange(TERRITORIES)}" for at in range(ZIPS))]),
        "base_rates": table("Form", ["HO3", "HO5"], lambda: f"{draw.uniform(40, 300):.2f}"),
        **factors,
    }
    assert len(tables) == TABLES
    rounding = ", round: 2" if rounds_each_step else ""
    lines = [f"coverages: [{', '.join(PERILS)}]", "values: {Territory: zips}", "steps:"]
    lines += [
        "  - {name: Base rate, start: base_rates}",
        *(f"  - {{name: {n}, times: {n}{rounding}}}" for n in factors),
    ]
    lines += ["  - {name: Premium, round: 0}", "policy:", "  - {name: Policy fee, plus: 50}"]
    lines += ["  - {name: Minimum premium, at_least: 400}", "tables: {amounts: {interpolate: Coverage A}}"]
    return write_manual(folder, "\n".join(lines), **tables)


def write_homeowners_book(path, rows):
    import duckdb

    columns = [
        "'HO-' || lpad(((n * 7654321) % {rows})::VARCHAR, 9, '0') AS \"Policy\"",
        "['HO3', 'HO5'][1 + (hash(n, 100) % 2)::INTEGER] AS \"Form\"",
        f'43000 + hash(n, 101) % {ZIPS} AS "ZIP"',
        '50000 + 100 * (hash(n, 102) % 9500) AS "Coverage A"',
        *(f'hash(n, {200 + at}) % 80 AS "Years {at}"' for at in range(8)),
        *(f"'L' || hash(n, {at}) % 8 AS \"Code {at}\"" for at in range(34)),
    ]
    with duckdb.connect() as connection:
        connection.execute("SET enable_progress_bar = false")
        connection.sql(f"SELECT {', '.join(columns)} FROM range({rows}) AS rows(n)".format(rows=rows)).write_csv(
            str(path)
        )
    return path
