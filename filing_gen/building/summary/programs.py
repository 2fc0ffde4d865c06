"""The filings that a summary counts, grouped into programs whose premium can be added up."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from filing_gen.building.results import Changes, FilingResults, combined
from filing_gen.figures import Finding


@dataclass(frozen=True)
class Counted:
    """The latest revision of a filing, with its open warnings."""

    folder: Path
    results: FilingResults
    warnings: Sequence[Finding]


@dataclass(frozen=True)
class Program:
    """The states' filings of one line or program."""

    title: str
    premium_name: str
    filings: Sequence[Counted]

    @property
    def coverages(self) -> list[str]:
        """The names of the coverages that any state files. One that the first lacks goes where a later state has it."""
        names: list[str] = []
        for filing in self.filings:
            place = len(names)
            for name in reversed(list(filing.results.coverages)):
                if name not in names:
                    names.insert(place, name)
                place = names.index(name)
        return names

    @property
    def states(self) -> list[str]:
        """Their postal codes."""
        return list(dict.fromkeys(filing.results.state for filing in self.filings))

    def changes(self, state: str = "", coverage: str = "") -> Changes | None:
        """The changes in one state or in all, for one coverage or for all. None if no filing has any such."""
        own = [filing.results for filing in self.filings if state in ("", filing.results.state)]
        if coverage:
            parts = [results.coverages[coverage] for results in own if coverage in results.coverages]
        else:
            parts = [results.statewide for results in own]
        if len(parts) > 1:
            return combined(parts)
        return parts[0] if parts else None


def group_into_programs(filings: Sequence[Counted]) -> tuple[list[Program], list[str]]:
    """The programs, and a sentence for each filing that is left out since another would count its premium again."""
    groups: dict[tuple[str, str], list[Counted]] = {}
    remarks = []
    for filing in filings:
        own = filing.results
        last = max((other for other in filings if _overlap(own, other.results)), key=_by_date, default=filing)
        if last is filing:
            groups.setdefault((own.program, own.premium_name), []).append(filing)
        else:
            remarks.append(
                f"{filing.folder.as_posix()} is not counted, since {last.folder.as_posix()} is the same filer's filing "
                f"for the same coverage in {own.state}, and comes later by its date and then its name."
            )
    return [Program(title, premium, own) for (title, premium), own in groups.items()], remarks


def _overlap(one: FilingResults, other: FilingResults) -> bool:
    is_same_business = (one.state, one.program, one.filer) == (other.state, other.program, other.filer)
    return is_same_business and not one.coverages.keys().isdisjoint(other.coverages)


def _by_date(filing: Counted) -> tuple[object, Path]:
    return filing.results.day, filing.folder
