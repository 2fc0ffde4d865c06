"""Synthetic variations on the general liability sample: more territories, class exposures, and fuller multistate data.

Each function rewrites tables in a copy of states/, as `copy_states` makes it.
"""

import random
from decimal import ROUND_HALF_UP, Decimal

from tests.support.filings import read_rows, write_rows

SAMPLE, SHARED = "MT/GL-2020-BGL1", "multistate/GL-2020"
PRODUCTS_COLUMN = "Products/completed operations"
AMOUNTS = ("Latest year loss costs", "All years loss costs", "Occurrences")


def manual_rounding(amount, rounding=ROUND_HALF_UP):
    step = "0.001" if amount < Decimal("0.25") else "0.01" if amount < 10 else "0.1" if amount < 100 else "1"
    return amount.quantize(Decimal(step), rounding)


def is_loss_cost(entry):
    return entry not in ("", "(a)")


def _split(cells, column, levels, seed):
    """Each cell shared unevenly among the levels, whose losses run from light to heavy."""
    draw, rows = random.Random(seed), []
    for cell in cells:
        for position, level in enumerate(levels):
            share = draw.uniform(0.5, 1.5) / len(levels)
            amounts = {name: round(int(cell[name]) * share) for name in AMOUNTS}
            ratio = float(cell["Experience ratio"]) * (0.6 + 0.8 * position / len(levels)) * draw.uniform(0.9, 1.1)
            rows.append({**cell, column: level, **amounts, "Experience ratio": f"{ratio:.3f}"})
    return rows


def add_territories(states, count):
    """Returns the territory codes."""
    folder, codes = states / SAMPLE, [f"{number:03}" for number in range(1, count + 1)]
    write_rows(folder / "territories.csv", [{"Territory": c, "Description": f"Synthetic territory {c}"} for c in codes])
    write_rows(folder / "olt_cells.csv", _split(read_rows(folder / "olt_cells.csv"), "Territory", codes, seed=1))
    rows = read_rows(folder / "class_loss_costs.csv")
    for row in rows:
        entry = row.pop("Territory 001")
        for position, code in enumerate(codes):
            level = 1 + Decimal(position) / count
            row[f"Territory {code}"] = manual_rounding(Decimal(entry) * level) if is_loss_cost(entry) else entry
    write_rows(folder / "class_loss_costs.csv", rows)
    (folder / "class_group_estimates.csv").unlink()
    return codes


def add_exposures(states):
    draw = random.Random(2)
    rows = [
        {
            column: entry
            if column == "Class"
            else draw.choice([0, draw.randint(1, 9000)])
            if is_loss_cost(entry)
            else ""
            for column, entry in row.items()
        }
        for row in read_rows(states / SAMPLE / "class_loss_costs.csv")
    ]
    write_rows(states / SAMPLE / "class_exposures.csv", rows)


def add_states(states, codes):
    path = states / SHARED / "local_cells.csv"
    write_rows(path, _split(read_rows(path), "State", codes, seed=3))


def add_class_years(states, subline):
    draw, rows = random.Random(4), []
    for row in read_rows(states / SHARED / f"{subline}_classes.csv"):
        loss_costs = int(row["All years loss costs"]) // 5
        for year, swing in zip(range(2014, 2019), draw.sample([0.6, 0.9, 1, 1.1, 1.4], 5), strict=True):
            losses = round(loss_costs * float(row["Experience ratio"]) * swing)
            rows.append(
                {"Class": row["Class"], "Year ending": f"{year}-12-31", "Loss costs": loss_costs, "Losses": losses}
            )
    write_rows(states / SHARED / f"{subline}_class_years.csv", rows)
