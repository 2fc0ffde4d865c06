"""What-if cases: variations of one filing in which some settings or selections have other values."""

import difflib
import itertools
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from pickle import dumps, loads

from filing_gen.figures import Figure, FilingError, Finding, Source
from filing_gen.figures.garbage_collection import collector_paused
from filing_gen.filing.line import find_line
from filing_gen.filing.results import changes_in_force, not_reaching
from filing_gen.inputs import Filing, FilingFolder, FilingSettings, InputError
from filing_gen.inputs.settings.fields import type_at
from filing_gen.inputs.settings.renamed import FORMER_NAMES

from .variation import Overrides, Result, Variation

MOST_CASES = 2000
_SELECTIONS = "selections."


@dataclass(frozen=True)
class Case:
    """The results under the values in `set`. A case that is `refused` has the reason, and no changes.

    `stale` names the supplied figures that the case leaves behind, and `warnings` are those that the filing itself
    does not have. `unused` are the keys of `set` that the changes are not calculated from. The changes carry no
    derivation.
    """

    set: Mapping[str, str]
    change: Figure | None = None
    coverages: Mapping[str, Figure] = field(default_factory=dict)
    refused: str = ""
    stale: Sequence[str] = ()
    warnings: Sequence[str] = ()
    unused: Sequence[str] = ()

    @property
    def mark(self) -> str:
        """One word for a table."""
        if self.refused:
            return "Refused"
        if self.stale:
            return "Stale"
        if self.unused:
            return "Unused"
        return "Queried" if self.warnings else ""

    @property
    def messages(self) -> list[str]:
        """The reasons for its mark, the weightiest first."""
        unused = [f"The changes are not calculated from {key}." for key in self.unused]
        return [message for message in (self.refused, *self.stale, *unused, *self.warnings) if message]


class Cases:
    """Runs cases of one filing. `base` is the filing as it stands, and `figures` are its figures."""

    def __init__(self, filing: Filing[FilingSettings], executor: Executor | None = None) -> None:
        self.filing, self._executor = filing, executor
        result = Variation(filing).calculate()
        self.figures, self._warnings = result.ledger.figures, result.ledger.warnings
        self.base = self._case({}, result)

    def setting_key(self, key: str) -> str:
        """The key that --set would take for a setting, or for the id of a figure, which is then selected."""
        plain = key.removeprefix("settings.")
        if key.startswith(_SELECTIONS):
            if key.removeprefix(_SELECTIONS).removesuffix(".value") in self.figures:
                return key
        elif type_at(type(self.filing.settings), FORMER_NAMES.get(plain, plain).split(".")) is not None:
            return FORMER_NAMES.get(plain, plain)
        elif key in self.figures:
            return _SELECTIONS + key
        known = [id.removeprefix("settings.") for id in self.figures]
        near = difflib.get_close_matches(plain.removeprefix(_SELECTIONS), known, n=3)
        hint = f" Did you mean {' or '.join(near)}?" if near else ""
        raise InputError(f"{key} is neither a setting of this filing nor the id of a figure.{hint}", code="unknown-key")

    def figure(self, key: str) -> Figure | None:
        """The figure that a key stands for; None for a setting that is a word, or is not set."""
        return self.figures.get(self._figure_id(key))

    def _figure_id(self, key: str) -> str:
        own = self.setting_key(key)
        is_selection = own.startswith(_SELECTIONS)
        return own.removeprefix(_SELECTIONS).removesuffix(".value") if is_selection else f"settings.{own}"

    def combinations(self, vary: Mapping[str, Sequence[str]]) -> list[Case]:
        """A case for every combination of the values, the last key changing fastest."""
        keys = [self.setting_key(key) for key in vary]
        if len(set(keys)) < len(keys) or not all(vary.values()):
            raise InputError("Expected each key to vary once, with at least one value.", code="bad-cases")
        every = list(itertools.islice(itertools.product(*vary.values()), MOST_CASES + 1))
        if len(every) > MOST_CASES:
            raise InputError(
                f"Expected at most {MOST_CASES:,} combinations of the values to vary.", code="too-many-cases"
            )
        return self.run_all([dict(zip(vary, values, strict=True)) for values in every]) if vary else []

    def run_all(self, sets: Sequence[Mapping[str, str]]) -> list[Case]:
        """In worker processes, where there are any and the cases are enough to repay starting them."""
        if self._executor is None or len(sets) * len(self.figures) < 300_000:
            return [self.run(given) for given in sets]
        folder = dumps(FilingFolder(self.filing.folder, self.filing.layers, self.filing.written))
        return list(self._executor.map(_run_in_worker, itertools.repeat(folder), sets))

    @collector_paused()
    def run(self, given: Mapping[str, str]) -> Case:
        """One case. Bad values mark it as refused."""
        overrides = {self.setting_key(key): value for key, value in given.items()}
        try:
            result = Variation(self.filing, [Overrides(overrides)]).calculate()
        except FilingError as error:
            return Case(given, refused=" ".join(map(_without_set, error.listed)))
        case = self._case(given, result)
        if unused := [key for key in given if self._reaches_no_change(key, result)]:
            # A value can also act outside the graph, as by displacing another setting. So try the case without it.
            rest = {key: value for key, value in given.items() if key not in unused}
            if _values(case) == _values(self.run(rest) if rest else self.base):
                return replace(case, unused=unused)
        return case

    def _reaches_no_change(self, key: str, result: Result) -> bool:
        """Whether a key has figures, one or a list of them, and the changes are calculated from none."""
        id = self._figure_id(key)
        if id in result.ledger.figures:
            own = [result.ledger.figures[id]]
        else:
            own = [figure for name, figure in result.filing.setting_figures.items() if name.startswith(f"{id}.")]
        return bool(own) and not_reaching(own, changes_in_force(result.circular.revision)) == set(own)

    def _case(self, given: Mapping[str, str], result: Result) -> Case:
        circular, ledger = result.circular, result.ledger
        final, stale = circular.revision.final, list(ledger.stale.values())
        known = {*self._warnings, *stale}
        return Case(
            given,
            change=_detached(final.statewide_change),
            coverages={c.name: _detached(final.coverage_changes[c.key]) for c in circular.revision.coverages},
            stale=stale,
            warnings=[_without_set(found) for found in ledger.findings.values() if found.message not in known],
        )


def _values(case: Case) -> list[Decimal]:
    return [change.value for change in (case.change, *case.coverages.values()) if change]


def _without_set(finding: Finding) -> str:
    """A finding's message on one line, without the --set that the case's values pass through."""
    source = finding.source
    if source and source.is_option and finding.leads_with_source:
        finding = replace(finding, source=Source(key=source.key), leads_with_source=bool(source.key))
    return " ".join(finding.message.split())


def _detached(figure: Figure) -> Figure:
    """Without the graph behind it, which would keep every case's calculation in memory."""
    return Figure(figure.value, format=figure.format)


@lru_cache(maxsize=1)
def _cases_in_worker(pickled: bytes) -> Cases:
    folder: FilingFolder = loads(pickled)
    line = find_line(folder.line)
    return Cases(folder.validate(line.settings, line.tables))


def _run_in_worker(pickled: bytes, given: Mapping[str, str]) -> Case:
    return _cases_in_worker(pickled).run(given)
