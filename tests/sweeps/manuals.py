"""Synthetic states on every line, and their changes worked out in plain arithmetic from the manual CSV and the inputs.

Each line's function takes the filing's folder, its calculation and the rows of one step's manual, and gives `Measured`.
"""

import csv
import io
import json
import random
import re
from collections import defaultdict
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from itertools import product

from ruamel.yaml import YAML

from filing_gen.figures import slug
from filing_gen.render.manual import write_manual_csv
from tests.support import liability
from tests.support.filings import STATES as SAMPLES
from tests.support.filings import copy_states, read_rows, write_rows

D = Decimal
NO_MINIMUM = {"current": 0, "proposed": 0}
ZONE_COVERAGES = {"liability": "Liability", "other_than_collision": "Other than collision", "collision": "Collision"}


@dataclass
class Measured:
    """The change by coverage and overall, and every change at each level below the coverage.

    Without `overall`, it is the coverages' weighted average. A level in `between` is an average whose weights the
    manual cannot give, so each of its changes is only known to lie between two values.
    """

    coverages: dict
    levels: dict
    overall: Decimal | None = None
    between: dict = field(default_factory=dict)


def manual_steps(calculation):
    """The manual CSV's rows for each step of a phase-in, or for the only one. Every step has the last one's ids."""
    steps = defaultdict(list)
    for row in csv.DictReader(io.StringIO(write_manual_csv(calculation.outline).decode("utf-8-sig"))):
        step = re.search(r"Step (\d+) of", row["page"])
        steps[step and step[1]].append(row)
    last = list(steps.values())[-1]
    return [
        [row | {"figure_id": same["figure_id"]} for row, same in zip(rows, last, strict=True)]
        for rows in steps.values()
    ]


def by_id(rows):
    return {row["figure_id"]: D(row["value"]) for row in rows if row["figure_id"]}


def mean(pairs):
    return sum(change * weight for change, weight in pairs) / sum(weight for _, weight in pairs)


def dollars(amount):
    return amount.quantize(1, ROUND_HALF_UP)


def at_every_level(changes):
    return dict.fromkeys(("territory", "class", "combined"), changes)


def zone_rated_state(tmp_path):
    """South Carolina with a made-up distribution by zone and class."""
    folder, draw = copy_states(tmp_path) / "SC/CA-2021-RZRLC", random.Random(1)
    rows = [
        {"Garaging zone": "47", "Zone": zone, "Class": size, "Fleet": draw.choice(["Fleet", "Non-fleet"])}
        | {name: draw.randint(1000, 90000) for name in ZONE_COVERAGES.values()}
        for zone in ("01", "03", "44", "47", "48")
        for size in ("Medium", "Extra-heavy", "Trailers")
    ]
    write_rows(folder / "zone_distribution.csv", rows)
    return folder


def zone_rated(folder, amended, rows):
    shared, costs = folder / "../../multistate/CA-2021-zone-rated", by_id(rows)
    sizes, fleets = (
        {r["Class"]: r for r in read_rows(shared / f"{name}_factors.csv")} for name in ("primary", "fleet")
    )
    moves = {
        cell: cost / was
        for cell, cost in costs.items()
        if cell.startswith("manual.zone_") and (was := amended.figures[f"current_{cell}"].value)
    }
    changes, classes, combined = {}, [], []
    for key, name in ZONE_COVERAGES.items():
        column, factors = "comprehensive" if key == "other_than_collision" else key, {}
        for size, fleet in product(sizes, fleets):
            was, now = (
                D(sizes[size][f"{name} {when}"]) * D(fleets[fleet][f"{name} {when}"]) for when in ("current", "revised")
            )
            factors[size, fleet] = costs.get(f"class_factor.{slug(size)}_{slug(fleet)}.{key}.revised", now) / was
        mix = [
            (moves[f"manual.zone_{row['Zone']}.{column}"], factors[row["Class"], row["Fleet"]], D(row[name]))
            for row in read_rows(folder / "zone_distribution.csv")
        ]
        changes[key] = mean([(move * factor - 1, weight) for move, factor, weight in mix])
        classes += [mean([(move, weight) for move, _, weight in mix]) * factor - 1 for factor in factors.values()]
        columns = ("liability", "medical_payments") if key == "liability" else (column,)
        combined += [m * f - 1 for cell, m in moves.items() if cell.endswith(columns) for f in factors.values()]
    zones = [move - 1 for move in moves.values()]
    return Measured(changes, {"territory": zones, "class": classes, "combined": combined})


def auto(folder, amended, rows):
    costs, changes = by_id(rows), {}
    current = {row["Territory"]: row for row in read_rows(folder / "current_loss_costs.csv")}
    for coverage in amended.revision.coverages:
        vehicles, key = coverage.key.split(".")
        item, short = ("comprehensive", "otc") if key == "other_than_collision" else (key, key)
        pairs = []
        for row in read_rows(folder / f"{vehicles}_{short}_territories.csv"):
            code = row["Territory"]
            weight = amended.figures[f"{coverage.key}.territory_{code}.weight"].value
            was = D(current[code][f"{vehicles.capitalize()} {item}"])
            pairs.append((costs[f"manual.territory_{code}.{vehicles}.{item}"] / was - 1, weight))
        changes[coverage.key] = mean(pairs)
    cells = [
        cost / was - 1
        for cell, cost in costs.items()
        if cell.startswith("manual.territory_") and (was := amended.figures[cell.replace("manual", "current", 1)].value)
    ]
    return Measured(changes, at_every_level(cells))


def commercial_property(folder, amended, rows):
    costs, classes = by_id(rows), []
    groups = {row["Class"]: row["Rating group"] for row in read_rows(folder / "../../multistate/CF-2020/classes.csv")}
    sums, parts = defaultdict(lambda: [0, 0]), defaultdict(list)
    for row in read_rows(folder / "class_loss_costs.csv"):
        for column, was in row.items():
            cell = f"manual.group_1.class_{row['Class']}.{slug(row['Coverage'])}.{slug(column)}.revised"
            if cell in costs:
                sums[groups[row["Class"]]][0] += costs[cell]
                sums[groups[row["Class"]]][1] += D(was)
                classes.append(costs[cell] / D(was) - 1)
    moves = {
        row["Territory"]: costs[f"group_1.territory_{row['Territory']}.multiplier"] / D(row["Current multiplier"])
        for row in read_rows(folder / "territories.csv")
    }
    combined = [(1 + change) * move - 1 for change in classes for move in moves.values()]
    # A group that is rated property by property has no loss costs in the manual.
    step = re.search(r"Step (\d+) of (?!\1\b)", rows[0]["page"])
    applied = (f"phase.{step[1]}." if step else "") + "group_1.group_{}.change"
    for row in read_rows(folder / "group_1_cells.csv"):
        group, territory = row["Rating group"], row.get("Territory", "01")
        now, was = sums.get(group) or (1 + amended.figures[applied.format(group)].value, 1)
        parts["group_1", territory].append((now / was * moves[territory] - 1, D(row["Latest year loss costs"])))
    others = []
    for row in read_rows(folder / "group_2_loss_costs.csv"):
        risk = ".".join(slug(row[column]) for column in ("Territory", "Coverage", "Symbol"))
        others.append(costs[f"manual.group_2.{risk}.revised"] / D(row["Current loss cost"]) - 1)
        weight = D(row.get("Aggregate loss costs", row["Current loss cost"]))
        parts["group_2", row["Territory"]].append((others[-1], weight))
    special = {
        row["Category"]: costs[f"manual.special.category_{row['Category']}.revised"] / D(row["Current loss cost"]) - 1
        for row in read_rows(folder / "special_loss_costs.csv")
    }
    for row in read_rows(folder / "special_cells.csv"):
        parts["special", ""].append((special[row["Category"]], D(row["Latest year loss costs"])))
    others += special.values()
    changes = {
        key: mean([pair for (coverage, _), pairs in parts.items() if coverage == key for pair in pairs])
        for key in ("group_1", "group_2", "special")
    }
    territories = [mean(pairs) for pairs in parts.values()]
    return Measured(changes, {"territory": territories, "class": classes + others, "combined": combined + others})


def liability_state(tmp_path):
    """Montana with made-up class exposures."""
    states = copy_states(tmp_path)
    liability.add_exposures(states)
    return states / liability.SAMPLE


def general_liability(folder, amended, rows):
    """Only the class groups' members and weights are the filing's."""
    costs, changes, classes = by_id(rows), {}, []
    current, exposures = (
        {row["Class"]: row for row in read_rows(folder / f"class_{name}.csv")} for name in ("loss_costs", "exposures")
    )
    for key, priced in amended.revision.final.detail.pricing.items():
        is_premises, groups = key in ("mc", "olt"), []
        place, column = ("territory_001", "Territory 001") if is_premises else ("products", liability.PRODUCTS_COLUMN)
        (territory,) = priced.territories.values()
        for group in territory.blocks:
            was = {own.code: D(current[own.code][column]) for own in group.block.classes}
            weights = {code: cost * D(exposures[code][column]) for code, cost in was.items()}
            weights = weights if any(weights.values()) else dict.fromkeys(was, 1)
            pairs = [(costs[f"manual.{place}.class_{code}"] / was[code] - 1, weights[code]) for code in was]
            classes += [change for change, _ in pairs]
            groups.append((mean(pairs), group.block.weight.value))
        changes[key] = mean(groups)
    return Measured(changes, at_every_level(classes) | {"territory": list(changes.values())})


def company_state(tmp_path):
    """The textbook's auto example with a steeper trend, and a made-up base rate and two rating variables."""
    folder, draw = copy_states(tmp_path) / "XX/AUTO-2017", random.Random(1)
    settings = (folder / "filing.yaml").read_text(encoding="utf-8").replace("severity: 0.5%", "severity: 9%")
    settings = settings.replace("carry: printed", "carry: full") + "rates: {base: 187, places: 0}\n"
    (folder / "filing.yaml").write_text(settings, encoding="utf-8")
    rows = [
        {"Variable": name, "Level": f"{name[0]}{at}", "Current": now, "Premium": draw.randint(1, 9) * 100_000}
        | {"Selected": f"{float(now) * draw.uniform(0.85, 1.2):.2f}" if at else now}
        for name in ("Class", "Territory")
        for at, now in enumerate(("1.00", "0.80", "1.35", "2.10"))
    ]
    write_rows(folder / "relativities.csv", rows)
    return folder


def varied_company(tmp_path, draw):
    """That state with, by chance, a fee, a cap on each territory's whole change, a book and a minimum premium."""
    folder = company_state(tmp_path)
    settings = settings_of(folder)
    if draw.random() < 0.6:
        settings["rates"] |= {"fee": 20, "proposed_fee": draw.choice([20, 26, 34])}
    if draw.random() < 0.4:
        settings["relativities"] = {"territory": {"total_cap": f"{draw.randint(32, 45)}%"}}
    if draw.random() < 0.6:
        # Classes and territories go together, as they do in a real book.
        levels = [(at, draw.choice([at, draw.randrange(4)])) for at in (draw.randrange(4) for _ in range(120))]
        book = [
            {"Policy": f"P{row * 2 // 3}", "Class": f"C{own}", "Territory": f"T{place}", "Exposure": draw.randint(1, 4)}
            for row, (own, place) in enumerate(levels)
        ]
        write_rows(folder / "book.csv", book)
        if draw.random() < 0.6:
            settings["minimum_premium"] = {"current": 400, "proposed": draw.choice([400, 450, 520])}
    (folder / "filing.yaml").write_text(json.dumps(settings, default=str), encoding="utf-8")
    return folder


def settings_of(folder):
    return YAML(typ="safe").load((folder / "filing.yaml").read_text(encoding="utf-8"))


def company_moves(folder, amended, rows=None):
    """The base rate's proposed value over its current one, and likewise each relativity's, with its premium."""
    rates = {row["code"]: row["value"] for row in rows or manual_steps(amended)[-1]}
    moves = defaultdict(list)
    for row in read_rows(folder / "relativities.csv"):
        moves[row["Variable"]].append((D(rates[row["Level"]]) / D(row["Current"]), D(row["Premium"])))
    return D(rates["Base rate"]) / 187, moves


def company(folder, amended, rows):
    page, fee = {row["code"]: row["value"] for row in rows}, D(settings_of(folder)["rates"].get("fee", 0))
    current = {row["Level"]: D(row["Current"]) for row in read_rows(folder / "relativities.csv")}
    new_fee = D(page["Expense fee"]) if fee else 0
    names = {"class": [f"C{at}" for at in range(4)], "territory": [f"T{at}" for at in range(4)]}
    rates = {
        (c, t): (187 * current[c] * current[t] + fee, D(page["Base rate"]) * D(page[c]) * D(page[t]) + new_fee)
        for c, t in product(*names.values())
    }
    cells = {key: now / was - 1 for key, (was, now) in rates.items()}
    if (folder / "book.csv").exists():
        paid, levels = on_the_book(folder, lambda row: rates[row["Class"], row["Territory"]])
        overall = changes_by(paid)[()]
        levels["combined"] += cells.values()
        return Measured({"program": overall}, levels, overall)

    base, moves = company_moves(folder, amended, rows)
    overall = base * mean(moves["Class"]) * mean(moves["Territory"]) - 1
    levels, between = {"combined": list(cells.values())}, {}
    for own, other in (("Class", "Territory"), ("Territory", "Class")):
        if fee:
            each = [[change for key, change in cells.items() if level in key] for level in names[own.lower()]]
            between[own.lower()] = [(min(changes), max(changes)) for changes in each]
        else:
            levels[own.lower()] = [base * move * mean(moves[other]) - 1 for move, _ in moves[own]]
    if fee:
        average = amended.figures["base_rate.average"].value
        overall = ((average - fee) * (1 + overall) + new_fee) / average - 1
    return Measured({"program": overall}, levels, overall, between)


def on_the_book(folder, rates_of, *within):
    """What each row pays, and the changes at each level, both as they are paid and before any minimum premium."""
    least = settings_of(folder).get("minimum_premium") or NO_MINIMUM
    paid, before = (premiums_paid(folder, rates_of, minimum) for minimum in (least, NO_MINIMUM))
    columns = {"class": ["Class"], "territory": ["Territory"], "combined": ["Class", "Territory"]}
    return paid, {
        level: [change for rows in (paid, before) for change in changes_by(rows, *within, *own).values()]
        for level, own in columns.items()
    }


def premiums_paid(folder, rates_of, least):
    """Each row of the book, with what it pays now and as proposed. Rows share a policy's minimum by their premium."""
    policies = defaultdict(list)
    for row in read_rows(folder / "book.csv"):
        policies[row["Policy"]].append((row, [dollars(rate * D(row["Exposure"])) for rate in rates_of(row)]))
    paid = []
    for rows in policies.values():
        was, now = (sum(premiums[side] for _, premiums in rows) for side in (0, 1))
        for row, (own_was, own_now) in rows:
            paid.append((row, own_was * max(1, least["current"] / was), own_now * max(1, least["proposed"] / now)))
    return paid


def changes_by(paid, *columns):
    sums = defaultdict(lambda: [0, 0])
    for row, was, now in paid:
        own = sums[tuple(row[column] for column in columns)]
        own[:] = own[0] + was, own[1] + now
    return {key: now / was - 1 for key, (was, now) in sums.items()}


def adoption_state(tmp_path):
    """The sample's multiplier on made-up loss costs and a made-up book, with no minimum premium."""
    folder, draw = tmp_path / "adoption", random.Random(1)
    folder.mkdir(parents=True)
    lines = (SAMPLES / "MT/SYNTHETIC-ADOPTION/filing.yaml").read_text(encoding="utf-8").splitlines()
    kept = [line for line in lines if not line.startswith(("adopts", "minimum_premium", "renewal_limit"))]
    (folder / "filing.yaml").write_text("\n".join([*kept, "rate_places: 0"]), encoding="utf-8")
    keys = [{"Coverage": c, "Class": k, "Territory": t} for c in ("fire", "theft") for k in "abc" for t in "xy"]
    costs = [draw.randint(60, 400) for _ in keys]
    rows = [
        key | {"Current loss cost": cost, "Revised loss cost": round(cost * draw.uniform(0.95, 1.35))}
        for key, cost in zip(keys, costs, strict=True)
    ]
    write_rows(folder / "loss_costs.csv", rows)
    book = [{"Policy": at, **draw.choice(keys), "Exposure": draw.randint(1, 9)} for at in range(60)]
    write_rows(folder / "book.csv", book)
    return folder


def varied_adoption(tmp_path, draw):
    """That state with, by chance, a minimum premium."""
    folder = adoption_state(tmp_path)
    if draw.random() < 0.6:
        with (folder / "filing.yaml").open("a", encoding="utf-8") as file:
            file.write(f"\nminimum_premium: {{current: 500, proposed: {draw.choice([500, 540, 620])}}}\n")
    return folder


def adoption(folder, amended, rows):
    def key(row):
        return f"manual.{row['Coverage']}.{row['Class']}.{row['Territory']}"

    rates = by_id(rows)
    current = {
        key(row): dollars(D(row["Current loss cost"]) * D("1.4")) for row in read_rows(folder / "loss_costs.csv")
    }
    paid, levels = on_the_book(folder, lambda row: (current[key(row)], rates[key(row)]), "Coverage")
    for changes in levels.values():
        changes += [rates[cell] / was - 1 for cell, was in current.items()]
    # A coverage's stated change is before minimum premiums, and a limit on it holds with them too.
    before = premiums_paid(folder, lambda row: (current[key(row)], rates[key(row)]), NO_MINIMUM)
    coverages = {coverage: change for (coverage,), change in changes_by(before, "Coverage").items()}
    levels["coverage"] = [*coverages.values(), *changes_by(paid, "Coverage").values()]
    return Measured(coverages, levels, changes_by(paid)[()])
