"""What a filing's changes would be under other settings or selections."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filing_gen.building.output import write_outputs
from filing_gen.building.workers import worker_pool
from filing_gen.calculation import Calculable, Calculation, calculate, load
from filing_gen.document import Section
from filing_gen.figures import Figure, Scope, round_decimal
from filing_gen.inputs import Filing, InputError
from filing_gen.inputs.values.numbers import parse_rate
from filing_gen.variations import ranking, solving
from filing_gen.variations.cases import Case, Cases
from filing_gen.variations.exhibit import KEY, Results

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class WhatIf:
    """The results of a filing under other assumptions.

    `cases` are the combinations that were asked for, and `base` is the filing as it stands.
    """

    base: Case
    cases: Sequence[Case]
    ranking: Sequence[ranking.Sensitivity]
    solution: solving.Solution | None
    _runner: Cases = field(repr=False)

    @cached_property
    def results(self) -> Results:
        """The tables and the chart."""
        return Results(self._runner, Scope()(KEY, "What if"), self._runner.base.change or Figure(Decimal(0)))

    def as_json(self) -> dict[str, Any]:
        """What `what-if --json` prints. Changes are fractions, as text; a refused case's is null."""
        found: dict[str, Any] = {"format": 1, "base": _entry(self.base), "cases": list(map(_entry, self.cases))}
        if self.ranking:
            found["ranking"] = [
                {"key": one.assumption.key, "swing": f"{one.swing:f}", "low": _entry(one.low), "high": _entry(one.high)}
                for one in self.ranking
            ]
        if solution := self.solution:
            case = _entry(solution.case) if solution.case else None
            found["solution"] = {"key": solution.key, "value": solution.value, "case": case, "reason": solution.reason}
        return found

    def dataframe(self) -> "DataFrame":
        """A row for each case: its values, the coverages' changes, `change`, and `note` if it is marked.

        Without `vary`, the cases are the ranking's or the solution's.
        """
        from pandas import DataFrame

        def row(case: Case) -> dict[str, object]:
            changes = {**case.coverages, "change": case.change}
            numbers = {name: float(_stated(figure)) if figure else float("nan") for name, figure in changes.items()}
            return {**case.set, **numbers, "note": " ".join(case.messages)}

        cases = self._tabled or [case for one in self.ranking for case in (one.low, one.high)]
        keys = dict.fromkeys(key for case in cases for key in case.set)
        names = dict.fromkeys(name for case in (self.base, *cases) for name in case.coverages)
        return DataFrame(list(map(row, cases)), columns=[*keys, *names, "change", "note"])

    def write(self, folder: str | Path) -> tuple[Path, ...]:
        """Write what-if.xlsx, what-if.pdf and what-if.json."""
        from filing_gen.render.pdf import write_pdf
        from filing_gen.render.workbook import write_workbook

        calculation = calculate(self._runner.filing)
        page = self.results.page(self._tabled, self.ranking)
        outline = replace(calculation.outline, front=[], sections=[Section("W", "What if", [page])], back=[])
        files = {"what-if.json": dumps(self.as_json(), indent=1).encode()}
        if page.blocks:
            files["what-if.xlsx"] = write_workbook(outline, {}, [])
            files["what-if.pdf"] = write_pdf(outline, calculation.templates, contents=False)
        return write_outputs(Path(folder), files, remove=[] if page.blocks else ["what-if.xlsx", "what-if.pdf"])

    @property
    def _tabled(self) -> Sequence[Case]:
        return self.cases or ([self.solution.case] if self.solution and self.solution.case else [])


def what_if(
    filing: Calculable,
    vary: Mapping[str, Iterable[object]] | None = None,
    *,
    rank: bool = False,
    solve: str | None = None,
    target: str | Decimal | None = None,
    jobs: int | None = 1,
) -> WhatIf:
    """Calculate a filing under other values of its settings, or of figures, which are then selected.

    `vary` gives the values to try by key. `rank` moves each assumption a step each way. `solve` names a key whose value
    is to give the statewide change `target`. `jobs=None` uses every core, in processes that import the main module.

    >>> tried = what_if("states/SC/CA-2021-RZRLC", {"trend.collision.severity": ["4.5%", "5%"]})
    >>> str(tried.cases[0].change)
    '+39.9%'
    """
    if (solve is None) != (target is None):
        raise InputError("A key to solve for needs a target change, and a target needs a key.", code="invalid-option")
    try:
        wanted = None if target is None else parse_rate(str(target))
    except ValueError as error:
        raise InputError(f"The target change: {error}", code="invalid-option") from None
    loaded = (
        filing.filing if isinstance(filing, Calculation) else filing if isinstance(filing, Filing) else load(filing)
    )
    values = {
        key: [str(v) for v in ([given] if isinstance(given, str) else given)] for key, given in (vary or {}).items()
    }
    with worker_pool(jobs) as executor:
        cases = Cases(loaded, executor)
        return WhatIf(
            base=cases.base,
            cases=cases.combinations(values),
            ranking=ranking.rank(cases) if rank else [],
            solution=solving.solve(cases, solve, wanted) if solve and wanted is not None else None,
            _runner=cases,
        )


def _stated(figure: Figure) -> Decimal:
    return round_decimal(figure.value, figure.format.decimals) if figure.format else figure.value


def _entry(case: Case) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "set": dict(case.set),
        "change": f"{_stated(case.change):f}" if case.change else None,
        "coverages": {name: f"{_stated(figure):f}" for name, figure in case.coverages.items()},
    }
    marks = {
        "refused": case.refused,
        "stale": list(case.stale),
        "unused": list(case.unused),
        "warnings": list(case.warnings),
    }
    return entry | {name: mark for name, mark in marks.items() if mark}
