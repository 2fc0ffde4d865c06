"""Seeded amendments, and their changes worked out again from the manual CSV and the input tables.

`python -m tests.sweeps.amendments COUNT` tries so many on each line. The amendments and the states are synthetic.
"""

import csv
import io
import random
import sys
import tempfile
from collections import defaultdict
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import filing_gen
from filing_gen.figures import slug
from filing_gen.render.manual import write_manual_csv
from tests.lines.property.coastal import coastal_state
from tests.support import liability
from tests.support.filings import STATES as SAMPLES
from tests.support.filings import copy_states, read_rows, write_rows

D = Decimal
HALF_A_PLACE = D("0.0005000001")
ZONE_COVERAGES = {"liability": "Liability", "other_than_collision": "Other than collision", "collision": "Collision"}


def manual(calculation):
    rows = csv.DictReader(io.StringIO(write_manual_csv(calculation.outline).decode("utf-8-sig")))
    return {row["figure_id"]: D(row["value"]) for row in rows if row["figure_id"]}


def mean(pairs):
    return sum(change * weight for change, weight in pairs) / sum(weight for _, weight in pairs)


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


def zone_rated(folder, amended):
    shared, costs = folder / "../../multistate/CA-2021-zone-rated", manual(amended)
    sizes, fleets = (
        {r["Class"]: r for r in read_rows(shared / f"{name}_factors.csv")} for name in ("primary", "fleet")
    )
    changes = {}
    for key, name in ZONE_COVERAGES.items():
        pairs = []
        for row in read_rows(folder / "zone_distribution.csv"):
            cell = f"manual.zone_{row['Zone']}.{'comprehensive' if key == 'other_than_collision' else key}"
            was, now = (
                D(sizes[row["Class"]][f"{name} {when}"]) * D(fleets[row["Fleet"]][f"{name} {when}"])
                for when in ("current", "revised")
            )
            now = costs.get(f"class_factor.{slug(row['Class'])}_{slug(row['Fleet'])}.{key}.revised", now)
            pairs.append((costs[cell] / amended.figures[f"current_{cell}"].value * now / was - 1, D(row[name])))
        changes[key] = mean(pairs)
    return changes


def auto(folder, amended):
    costs, changes = manual(amended), {}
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
    return changes


def commercial_property(folder, amended):
    costs = manual(amended)
    groups = {row["Class"]: row["Rating group"] for row in read_rows(folder / "../../multistate/CF-2020/classes.csv")}
    sums, parts = defaultdict(lambda: [0, 0]), defaultdict(list)
    for row in read_rows(folder / "class_loss_costs.csv"):
        for column, was in row.items():
            cell = f"manual.group_1.class_{row['Class']}.{slug(row['Coverage'])}.{slug(column)}.revised"
            if cell in costs:
                sums[groups[row["Class"]]][0] += costs[cell]
                sums[groups[row["Class"]]][1] += D(was)
    multipliers = {row["Territory"]: D(row["Current multiplier"]) for row in read_rows(folder / "territories.csv")}
    for row in read_rows(folder / "group_1_cells.csv"):
        group, territory = row["Rating group"], row.get("Territory", "01")
        # A group that is rated property by property has no loss costs in the manual.
        now, was = sums.get(group) or (1 + amended.figures[f"group_1.group_{group}.change"].value, 1)
        move = costs[f"group_1.territory_{territory}.multiplier"] / multipliers[territory]
        parts["group_1"].append((now / was * move - 1, D(row["Latest year loss costs"])))
    for row in read_rows(folder / "group_2_loss_costs.csv"):
        risk = ".".join(slug(row[column]) for column in ("Territory", "Coverage", "Symbol"))
        change = costs[f"manual.group_2.{risk}.revised"] / D(row["Current loss cost"]) - 1
        parts["group_2"].append((change, D(row.get("Aggregate loss costs", row["Current loss cost"]))))
    current = {row["Category"]: D(row["Current loss cost"]) for row in read_rows(folder / "special_loss_costs.csv")}
    for row in read_rows(folder / "special_cells.csv"):
        change = costs[f"manual.special.category_{row['Category']}.revised"] / current[row["Category"]] - 1
        parts["special"].append((change, D(row["Latest year loss costs"])))
    return {key: mean(pairs) for key, pairs in parts.items()}


def liability_state(tmp_path):
    """Montana with made-up class exposures."""
    states = copy_states(tmp_path)
    liability.add_exposures(states)
    return states / liability.SAMPLE


def general_liability(folder, amended):
    """Only the class groups' members and weights are the filing's."""
    costs, changes = manual(amended), {}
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
            groups.append((mean(pairs), group.block.weight.value))
        changes[key] = mean(groups)
    return changes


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


def company_moves(folder, amended):
    """The base rate's proposed value over its current one, and likewise each relativity's, with its premium."""
    pages = csv.DictReader(io.StringIO(write_manual_csv(amended.outline).decode("utf-8-sig")))
    rates = {row["code"]: D(row["value"]) for row in pages}
    moves = defaultdict(list)
    for row in read_rows(folder / "relativities.csv"):
        moves[row["Variable"]].append((rates[row["Level"]] / D(row["Current"]), D(row["Premium"])))
    return rates["Base rate"] / 187, moves


def company(folder, amended):
    base, moves = company_moves(folder, amended)
    return {"program": base * mean(moves["Class"]) * mean(moves["Territory"]) - 1}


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


def adoption(folder, amended):
    def key(row):
        return f"manual.{row['Coverage']}.{row['Class']}.{row['Territory']}"

    rates, pairs = manual(amended), defaultdict(list)
    current = {key(row): D(row["Current loss cost"]) * D("1.4") for row in read_rows(folder / "loss_costs.csv")}
    for row in read_rows(folder / "book.csv"):
        was = current[key(row)].quantize(1, ROUND_HALF_UP)
        pairs[row["Coverage"]].append((rates[key(row)] / was - 1, was * D(row["Exposure"])))
    return {coverage: mean(own) for coverage, own in pairs.items()}


STATES = {
    "zone-rated": (zone_rated_state, zone_rated),
    "auto": (lambda tmp_path: copy_states(tmp_path) / "MT/CA-2018-BRLA1", auto),
    "property": (lambda tmp_path: copy_states(tmp_path) / "MT/CF-2020-RLA1", commercial_property),
    "coastal property": (coastal_state, commercial_property),
    "liability": (liability_state, general_liability),
    "company": (company_state, company),
    "adoption": (adoption_state, adoption),
}
KINDS = ("class", "cap", "territory", "combined", "coverage", "pin")


def seeded_terms(draw, filed, trial):
    """Each kind of term in turn, and half of the time a second one with it."""
    overall, terms = filed.filed.statewide_change.value, {"caps": {}, "floors": {}}
    largest = max(change.value for change in filed.filed.coverage_changes.values())

    def part(of):
        return round(of * draw.randint(15, 85) / 100, 3)

    for kind in dict.fromkeys([KINDS[trial % len(KINDS)], *draw.sample(KINDS, draw.randint(0, 1))]):
        if kind == "cap":
            terms |= {"cap": part(overall), "spread": draw.choice(["proportional", "geometric", "ceiling"])}
        elif kind == "pin":
            terms["pins"] = {draw.choice(filed.coverages).key: part(overall) / 2}
        else:
            terms["caps"][kind] = part(largest)
            if draw.random() < 0.4:
                terms["floors"][kind] = -part(D("0.1"))
    return terms


def trials(name, tmp_path, count):
    """The terms of each amendment, and the largest gap between a change that it states and the one worked out here."""
    make, recalculate = STATES[name]
    folder, draw = make(tmp_path), random.Random(name)
    filed = filing_gen.calculate(folder).revision
    for trial in range(count):
        terms = seeded_terms(draw, filed, trial)
        try:
            amended = filing_gen.amend(folder, tmp_path / str(trial), **terms)
        except filing_gen.FilingError as error:
            if "cannot be met" not in str(error):
                raise
            continue
        final, changes = amended.revision.final, recalculate(folder, amended)
        overall = mean([(changes[coverage.key], coverage.weight.value) for coverage in filed.coverages])
        gaps = [abs(final.coverage_changes[key].value - change) for key, change in changes.items()]
        yield terms, max(abs(amended.figures["statewide.change"].value - overall), *gaps)


if __name__ == "__main__":
    for name in sys.argv[2:] or STATES:
        with tempfile.TemporaryDirectory() as folder:
            results = list(trials(name, Path(folder), int(sys.argv[1])))
        missed = [(terms, gap) for terms, gap in results if gap > HALF_A_PLACE]
        print(f"{name}: {len(results) - len(missed)} of {len(results)} within rounding", *missed, sep="\n", flush=True)
