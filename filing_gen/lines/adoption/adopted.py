"""The filing that is adopted, calculated for the values of its loss costs."""

import hashlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from filing_gen.figures import Figure, FilingError, Origin, walk
from filing_gen.figures.operations import SAME
from filing_gen.filing.line import find_line
from filing_gen.filing.loss_costs import Key, LossCostList
from filing_gen.inputs import FilingSettings, InputError, read_folder
from filing_gen.inputs.settings.layers import read_layers
from filing_gen.variations.variation import Variation


class AdoptedCost(NamedTuple):
    """One loss cost. `is_estimated` marks a current one that the adopted filing worked back from published results."""

    key: Key
    current: Decimal
    revised: Decimal
    is_estimated: bool


class AdoptedChange(NamedTuple):
    """One of the adopted filing's changes. `coverage` is the entry under Coverage that it is for."""

    key: str
    name: str
    coverage: str
    aggregate: Decimal
    change: Decimal


@dataclass(frozen=True)
class Adopted:
    """The adopted filing's results, as plain values.

    `listing` has no entries: `costs` are their values. `steps` is 1 unless the filing is phased in.
    """

    settings: FilingSettings
    title: str
    listing: LossCostList
    costs: Sequence[AdoptedCost]
    changes: Sequence[AdoptedChange]
    statewide_change: Decimal
    step: int
    steps: int
    is_stale: bool


def read_adopted(folder: Path, step: int) -> Adopted:
    """The adopted filing at one of its steps. It is calculated again only when one of its files has changed."""
    try:
        mark = hashlib.sha256()
        for path in (path for layer in read_layers(folder) for path in sorted(layer.folder.iterdir())):
            with suppress(OSError), path.open("rb") as file:
                mark.update(f"{path}\n".encode(errors="replace") + hashlib.file_digest(file, "sha256").digest())
        return _calculated(folder, step, mark.hexdigest())
    except FilingError as error:
        raise InputError(
            f"{folder.name} cannot be adopted: {error}", code="unusable-adopted-filing", key="adopts"
        ) from None


@lru_cache(maxsize=8)
def _calculated(folder: Path, step: int, _digest: str) -> Adopted:
    written = read_folder(folder)
    has_none = InputError(
        "it has no loss costs. Adopt a circular, or give the table loss_costs", code="nothing-to-adopt"
    )
    line = find_line(written.line)
    # Two filings might adopt each other, so this cannot wait for the calculation.
    if line.adopts_loss_costs:
        raise has_none
    filing = written.validate(line.settings, line.tables)
    result = Variation(filing).calculate()
    circular, ledger = result.circular, result.ledger
    if circular.loss_costs is None:
        raise has_none
    listing, revision = circular.loss_costs(), circular.revision
    phases = revision.amended.phases if revision.amended else ()
    if step > (steps := len(phases) or 1):
        raise InputError(
            f"found {step}, expected at most {steps}, which is how many steps it has", code="unknown-step", key="step"
        )

    def sides(current: Figure, revised: Figure) -> tuple[Decimal, Decimal]:
        before = current if step == 1 else _in_step(revised, step - 1, ledger.figures)
        return before.value, (revised if step == steps else _in_step(revised, step, ledger.figures)).value

    costs = []
    for entry in listing.entries:
        (current, revised), times = sides(entry.current, entry.revised), sides(*entry.times) if entry.times else (1, 1)
        is_estimated = any(figure.origin is Origin.RECONSTRUCTED for figure in walk([entry.current]))
        costs.append(AdoptedCost(entry.key, current * times[0], revised * times[1], is_estimated))
    changes = phases[step - 1].coverage_changes if phases else revision.final.coverage_changes
    return Adopted(
        settings=filing.settings,
        title=circular.title or line.title,
        listing=replace(listing, entries=()),
        costs=costs,
        changes=[
            AdoptedChange(c.key, c.name, listing.coverages[c.key], c.weight.value, changes[c.key].value)
            for c in revision.coverages
        ],
        statewide_change=(phases[step - 1].change if phases else revision.final.statewide_change).value,
        step=step,
        steps=steps,
        is_stale=bool(ledger.stale),
    )


def _in_step(figure: Figure, step: int, figures: Mapping[str, Figure]) -> Figure:
    """A loss cost at one step of a phase-in, found under any of its names. One that no step revises stays as it is."""
    named = figure
    while (found := figures.get(f"phase.{step}.{named.id}")) is None:
        if named.operation is not SAME:
            return figure
        named = named.operands[0]
    return found
