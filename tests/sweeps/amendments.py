"""Seeded amendments on every line, each of whose statements is measured again from the manual CSV and the policies.

`python -m tests.sweeps.amendments COUNT [LINE...]` tries so many states on each line. All of it is synthetic.
"""

import random
import re
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

import filing_gen
from filing_gen.figures.operations import SAME
from tests.lines.property.coastal import coastal_state
from tests.support.filings import copy_states
from tests.sweeps import claims, manuals

D = Decimal
STATES = {
    "zone-rated": (lambda path, _: manuals.zone_rated_state(path), manuals.zone_rated),
    "auto": (lambda path, _: copy_states(path) / "MT/CA-2018-BRLA1", manuals.auto),
    "property": (lambda path, _: copy_states(path) / "MT/CF-2020-RLA1", manuals.commercial_property),
    "coastal property": (lambda path, _: coastal_state(path), manuals.commercial_property),
    "liability": (lambda path, _: manuals.liability_state(path), manuals.general_liability),
    "company": (manuals.varied_company, manuals.company),
    "adoption": (manuals.varied_adoption, manuals.adoption),
}
KINDS = ("class", "cap", "territory", "combined", "coverage", "pin")
EXTRAS = ("phase", "selection", "filed")
FINER = ("class", "territory", "combined")


def seeded_terms(draw, filed, first):
    """The `first` kind of term, with up to three more options."""
    revision, terms = filed.revision, {"caps": {}, "floors": {}, "overrides": {}}
    overall = revision.filed.statewide_change.value
    largest = max(change.value for change in revision.filed.coverage_changes.values())

    def part(of, most=85):
        return round(of * draw.randint(15, most) / 100, 3)

    for kind in dict.fromkeys([first, *draw.sample([*KINDS, *EXTRAS], draw.randint(0, 3))]):
        if kind == "cap":
            terms |= {"cap": part(overall), "spread": draw.choice(["proportional", "geometric", "ceiling"])}
        elif kind == "pin":
            terms["pins"] = {draw.choice(revision.coverages).key: part(overall) / 2}
        elif kind == "phase":
            terms["phase_in"] = draw.randint(2, 3)
        elif kind == "selection":
            terms["overrides"] |= selected_price(draw, filed)
        elif kind == "filed":
            if (change := draw.choice(revision.coverages)).indicated:
                terms["overrides"][f"selections.{change.filed.id}"] = f"{part(largest, 120):.1%}"
        else:
            terms["caps"][kind] = part(largest, 130)
            if draw.random() < 0.3:
                terms["floors"][kind] = -part(D("0.1"))
    if not revision.vocabulary.is_advisory and terms["caps"].keys() & FINER and draw.random() < 0.3:
        terms["overrides"]["amendment.limits.make_up"] = "true"
    return terms


def selected_price(draw, filed):
    """A selection, a fifth higher, of the figure behind one of the manual's entries."""
    ids = [row["figure_id"] for row in manuals.manual_steps(filed)[-1]]
    ids = [key for key in ids if re.match(r"manual\.|base_rate\.proposed$", key) and key != "manual.hired_autos"]
    figure = filed.figures[draw.choice(ids)]
    if figure.operation is SAME:
        figure = figure.operands[0]
    return {f"selections.{figure.id}": str(round(figure.value * D("1.2"), figure.format.decimals))}


def untrue_statements(folder, calculation, measure):
    """Every statement of one filing that is not so. `folder` has its inputs."""
    steps = manuals.manual_steps(calculation)
    measured, pages = [measure(folder, calculation, rows) for rows in steps], claims.wording(calculation)
    yield from claims.untrue_changes(calculation, measured)
    yield from claims.untrue_limits(calculation, pages, measured[-1])
    yield from claims.untrue_overall(calculation, pages)
    yield from claims.labels_with_two_values(calculation, steps[-1])
    if re.search("nothing is made up|is made up on others", pages.get("amendment", "")):
        lifted = {f"amendment.limits.{key}": None for key in (*FINER, "make_up")}
        alone = filing_gen.calculate(filing_gen.load(calculation.filing.folder, lifted))
        rows = manuals.manual_steps(alone)[-1]
        yield from claims.untrue_making_up(pages, measured[-1], measure(folder, alone, rows))


def trial(name, number, tmp_path):
    """One seeded state, amended once or twice: the terms of each round that could be met, and what it says untruly."""
    (make, measure), draw = STATES[name], random.Random(f"{name} {number}")
    folder = latest = make(tmp_path, draw)
    filed, rounds, untrue = filing_gen.calculate(folder), [], []
    if not filed.revision.vocabulary.is_advisory:
        untrue += untrue_statements(folder, filed, measure)
    for first in [KINDS[number % len(KINDS)], *draw.sample(KINDS, draw.randint(0, 1))]:
        terms, target = seeded_terms(draw, filed, first), tmp_path / f"round-{len(rounds) + 1}"
        try:
            amended = filing_gen.amend(latest, target, **terms)
        except filing_gen.FilingError as error:
            if "cannot be met" not in str(error):
                raise
            continue
        latest = target
        rounds.append(terms)
        untrue += untrue_statements(folder, amended, measure)
    return rounds, untrue


if __name__ == "__main__":
    for name in sys.argv[2:] or STATES:
        amendments = wrong = 0
        for number in range(int(sys.argv[1])):
            with tempfile.TemporaryDirectory() as folder:
                rounds, untrue = trial(name, number, Path(folder))
            amendments, wrong = amendments + len(rounds), wrong + len(untrue)
            if untrue:
                print(f"{name} {number}: {rounds}", *dict.fromkeys(untrue), sep="\n  ", flush=True)
        print(f"{name}: {amendments} amendments, {wrong} untrue statements", flush=True)
