"""The same what-if in each state of a folder, with the cases weighted together."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filing_gen.building.each_state import ByState, Progress, doubts_of, folder_name, for_each, named
from filing_gen.building.results import Changes, combined, results_of
from filing_gen.building.summary.programs import Counted, Program, group_into_programs
from filing_gen.building.summary.tables import ALL_STATES, change_cell
from filing_gen.calculation import calculate, load
from filing_gen.document import Cell, Column, Table
from filing_gen.figures import CHANGE, round_decimal
from filing_gen.inputs.many_states import Paths, StateFiling, latest_revisions
from filing_gen.variations.cases import Case

from .what_if import WhatIf, what_if

if TYPE_CHECKING:
    from pandas import DataFrame


class WhatIfByState(ByState[WhatIf]):
    """Each state's what-if."""

    def __init__(self, tried: ByState[tuple[WhatIf, Counted]]) -> None:
        super().__init__()
        self.update({name: own for name, (own, _) in tried.items()})
        self.failures = tried.failures
        self._by_folder = {counted.folder: own for own, counted in tried.values()}
        self._programs, self.remarks = group_into_programs([counted for _, counted in tried.values()])

    def totals(self) -> list[Table]:
        """For each program, the change in all its states together under each case of `vary`."""
        tables = []
        for program, cases in self._totals():
            keys = list(cases[-1][0])
            rows: list[list[Cell]] = [
                [*(values.get(key, "As it stands") for key in keys), change_cell(change) or "Refused"]
                for values, change in cases
            ]
            note = f"The states are weighted by their {program.premium_name.lower()} as it stands."
            tables.append(Table([*map(Column, keys), "Change"], rows, f"{ALL_STATES}: {program.title}", [note]))
        return tables

    def as_json(self) -> dict[str, Any]:
        """What `what-if --json` prints for a folder of states."""
        totals = [
            {"program": program.title, "set": dict(values), "change": None if change is None else f"{change:f}"}
            for program, cases in self._totals()
            for values, change in cases
        ]
        return {
            "format": 1,
            "states": {name: tried.as_json() for name, tried in self.items()},
            "totals": totals,
            "failures": {name: str(error) for name, error in self.failures.items()},
        }

    def dataframe(self) -> "DataFrame":
        """The states' rows one under another, with a first column, `state`."""
        from pandas import DataFrame, concat

        frames = {name: tried.dataframe() for name, tried in self.items()}
        return concat(frames, names=["state"]).reset_index(0).reset_index(drop=True) if frames else DataFrame()

    def write(self, folder: str | Path, *, progress: Progress | None = None) -> tuple[Path, ...]:
        """Write each state's files to a folder of its own."""
        files: list[Path] = []
        for count, (name, tried) in enumerate(self.items(), 1):
            files += tried.write(Path(folder) / folder_name(name))
            if progress:
                progress(name, count, len(self))
        return tuple(files)

    def _totals(self) -> Iterator[tuple[Program, list[tuple[Mapping[str, str], Decimal | None]]]]:
        for program in self._programs:
            states = [self._by_folder[filing.folder] for filing in program.filings]
            if len(states) > 1 and states[0].cases:
                each_case = zip(*([tried.base, *tried.cases] for tried in states), strict=True)
                yield program, [(cases[0].set, _weighted(program, cases)) for cases in each_case]


def what_if_all(
    paths: Paths,
    vary: Mapping[str, Iterable[object]] | None = None,
    *,
    states: Collection[str] = (),
    overrides: Mapping[str, object] | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> WhatIfByState:
    """`what_if` for the latest revision of each filing at or below the paths. The `options` are its own."""
    filings = latest_revisions(paths, states)
    # Each state goes through the values, so they must outlast the first.
    values = {key: [given] if isinstance(given, str) else list(given) for key, given in (vary or {}).items()}

    def try_state(filing: StateFiling) -> tuple[WhatIf, Counted]:
        calculation = calculate(load(filing.folder, overrides))
        return what_if(calculation, values, **options), Counted(filing.folder, results_of(calculation), ())

    tried = WhatIfByState(for_each(named(filings), try_state, progress))
    tried.remarks += doubts_of(filings)
    return tried


def _weighted(program: Program, cases: Sequence[Case]) -> Decimal | None:
    """One case's change in all the states. There is none if any state refuses it."""
    parts: list[Changes] = []
    for filing, case in zip(program.filings, cases, strict=True):
        if case.change is None:
            return None
        printed = round_decimal(case.change.value, (case.change.format or CHANGE).decimals)
        parts.append(replace(filing.results.statewide, latest=printed))
    return combined(parts).latest
