"""Synthetic states for the commercial auto line: the Montana sample, with made-up territories."""

import random
import shutil
from decimal import Decimal

from tests.support.filings import STATES, read_rows, write_rows

SAMPLE = "MT/CA-2018-BRLA1"
SHARED = "multistate/CA-2018-commercial-auto"


def synthetic_state(states, code="ZZ", territories=40, seed=1):
    """Write a filing under `states`, beside a copy of the multistate data, and return its folder.

    The sample's territories are dealt out in turn, each with a share of its exposures and loss costs of its own.
    """
    folder = states / code / "CA-2018-BRLA1"
    shutil.copytree(STATES / SAMPLE, folder)
    if not (states / SHARED).exists():
        shutil.copytree(STATES / SHARED, states / SHARED)
    settings = folder / "filing.yaml"
    text = settings.read_text("utf-8").replace("state: MT", f"state: {code}").replace("Montana", f"Synthetic {code}")
    settings.write_text(text, "utf-8")
    chance = random.Random(seed)
    for path in sorted([folder / "current_loss_costs.csv", *folder.glob("*_territories.csv")]):
        models = read_rows(path)
        share = Decimal(len(models)) / territories
        write_rows(path, [_territory(models[n % len(models)], n + 1, share, chance) for n in range(territories)])
    return folder


def _territory(model, number, share, chance):
    row = {"Territory": f"{number:03}"}
    for column in list(model)[1:]:
        value = Decimal(model[column])
        if column in ("Earned car years", "Claims", "Aggregate loss cost"):
            value *= share
        elif column != "Underlying loss cost" and not column.endswith("benchmark"):
            value *= Decimal(chance.randint(60, 150)) / 100
        row[column] = str(value.quantize(Decimal(model[column])))
    return row
