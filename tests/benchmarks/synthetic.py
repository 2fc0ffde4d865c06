"""Synthetic filings, larger or more numerous than the samples."""

import itertools
import random
import string
from decimal import Decimal

from tests.support import liability
from tests.support.auto_state import synthetic_state
from tests.support.filings import read_rows, write_rows

CLASS_TABLES = (
    f"{liability.SAMPLE}/class_loss_costs.csv",
    *(f"{liability.SHARED}/{name}.csv" for name in ("class_differentials", "local_classes", "products_classes")),
)
STATE_TABLES = ("*_experience.csv", "*_triangle.csv", "*_wind_water.csv", "state_claim_cost.csv")


def multiply_classes(states, times):
    """Each liability class gets copies under unused codes."""
    tables = {states / name: read_rows(states / name) for name in CLASS_TABLES}
    taken = sorted({row["Class"] for rows in tables.values() for row in rows})
    unused = iter(sorted({str(code) for code in range(10000, 100000)} - set(taken)))
    copies = {code: list(itertools.islice(unused, times - 1)) for code in taken}
    for path, rows in tables.items():
        plain = dict.fromkeys(rows[0].keys() & {"Base class"}, "")
        write_rows(path, rows + [row | plain | {"Class": code} for row in rows for code in copies[row["Class"]]])


def auto_states(states, count):
    """Every number in a state's own experience differs from every other state's, so only multistate pages repeat."""
    codes = (f"Z{a}{b}" for a, b in itertools.product(string.ascii_uppercase, repeat=2))
    folders = []
    for seed, code in zip(range(count), codes, strict=False):
        folder, chance = synthetic_state(states, code, territories=4 + seed % 9, seed=seed), random.Random(seed)
        for path in sorted(path for pattern in STATE_TABLES for path in folder.glob(pattern)):
            write_rows(path, [_varied(row, chance) for row in read_rows(path)])
        folders.append(folder)
    return folders


def _varied(row, chance):
    _, *columns = row
    amounts = {column: Decimal(row[column]) for column in columns if row[column]}
    varied = {
        column: (amount * chance.randint(970, 1030) / 1000).quantize(amount) for column, amount in amounts.items()
    }
    return row | varied
