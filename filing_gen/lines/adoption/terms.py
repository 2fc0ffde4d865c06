"""Which settings make up the multiplier of each coverage in each company."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from filing_gen.figures import Scope, Source
from filing_gen.inputs import InputError
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.inputs.values.codes import code_ids
from filing_gen.steps.expense.multiplier import Expenses

from .loss_costs import AdvisoryCosts
from .settings import MultiplierSettings, MultiplierTerms


class RateSegment(NamedTuple):
    """A company's key and a coverage. Either is empty where it stands for all, or for all that are left."""

    company: str
    coverage: str


@dataclass(frozen=True)
class MultiplierGroup:
    """Coverages of one company that share a multiplier. `name` is empty if it is the filing's only one.

    `path` leads to its own settings. The `layers` that it draws on run from the most particular, and two at one level
    are a company's and a coverage's. `terms` are what they come to. `id` starts the ids of its figures.
    """

    segment: RateSegment
    name: str
    coverages: Sequence[str]
    path: tuple[str, ...]
    layers: Sequence[Sequence[MultiplierTerms]]
    terms: MultiplierTerms
    id: str

    @property
    def for_whom(self) -> str:
        """Words that name its coverages in a refusal, where it is one of several and its `path` does not."""
        return f" for {', '.join(self.coverages)}" if self.name and not self.segment.coverage else ""

    def scope(self, scope: Scope) -> Scope:
        """Where its figures are named."""
        return scope(self.id, self.name)


def company_names(settings: MultiplierSettings) -> dict[str, str]:
    """The companies' names, by key. A filing for one company has one, which is empty."""
    names = {key: own.name or str(key) for key, own in settings.companies.items()}
    if len(set(names.values())) < len(names):
        raise InputError(
            "two companies have the same name",
            code="repeated-name",
            source=Source(FILING_FILE),
            key="multiplier.companies",
        )
    return names or {"": ""}


def form_groups(settings: MultiplierSettings, costs: AdvisoryCosts) -> list[MultiplierGroup]:
    """The groups that share a multiplier: in each company, the coverages with no settings, and then each other one."""
    shared, groups = _by_coverage(settings.coverages, costs, "multiplier.coverages"), []
    for company, name in company_names(settings).items():
        own = settings.companies.get(company)
        path = ("multiplier", "companies", company) if company else ("multiplier",)
        id = f"multiplier.{code_ids(settings.companies)[company]}" if company else "multiplier"
        theirs = _by_coverage(own.coverages, costs, f"{'.'.join(path)}.coverages") if own else {}
        apart = [coverage for coverage in costs.places if coverage in shared or coverage in theirs]
        of_company: list[MultiplierTerms] = [own] if own else []
        if rest := [coverage for coverage in costs.places if coverage not in apart]:
            words = _name(name, rest[0] if len(rest) == 1 else "Other coverages") if apart else name
            terms = settings.terms_under(*of_company)
            groups.append(
                MultiplierGroup(RateSegment(company, ""), words, rest, path, [of_company, [settings]], terms, id)
            )
        for coverage in apart:
            both, of_coverage = ([found[coverage][1]] if coverage in found else [] for found in (theirs, shared))
            key = (theirs if company else shared).get(coverage, (coverage,))[0]
            segment, place = RateSegment(company, coverage), (*path, "coverages", key)
            peers = [*of_company, *of_coverage]
            terms = _settled(settings.terms_under(*peers, *both), peers, both, segment, place)
            layers: list[Sequence[MultiplierTerms]] = [both, peers, [settings]]
            own_id = f"{id}.{costs.coverage_ids[coverage]}"
            groups.append(MultiplierGroup(segment, _name(name, coverage), [coverage], place, layers, terms, own_id))
    return groups


def _settled(
    terms: MultiplierTerms,
    peers: Sequence[MultiplierTerms],
    both: Sequence[MultiplierTerms],
    segment: RateSegment,
    path: tuple[str, ...],
) -> MultiplierTerms:
    """The terms, where neither a company's nor a coverage's come first.

    A number that each of these `peers` gives must be settled by the terms for `both`. Their support is joined,
    apart from that of a modification which is overridden.
    """

    def is_given_twice(key: str) -> bool:
        read = attrgetter(key)
        return len(peers) > 1 and all(map(read, peers)) and not any(map(read, both))

    for key in ("current", "modification", *(f"expenses.{key}" for key in Expenses.model_fields), "current_constant"):
        if is_given_twice(key):
            raise InputError(
                f"{key} is given for both the company {segment.company} and the coverage "
                f"{segment.coverage}. Say which holds, under {'.'.join(path)}",
                code="conflicting-settings",
                source=Source(FILING_FILE),
            )
    if is_given_twice("support"):
        if chosen := next((own.modification for own in both if own.modification), None):
            peers = [own for own in peers if own.modification and own.modification.value == chosen.value]
        return terms.model_copy(update={"support": " ".join(own.support for own in peers)})
    return terms


def _name(company: str, coverage: str) -> str:
    return f"{company}, {coverage}" if company and coverage else company or coverage


def _by_coverage(
    given: Mapping[str, MultiplierTerms], costs: AdvisoryCosts, key: str
) -> dict[str, tuple[str, MultiplierTerms]]:
    found = {costs.coverage_named(name, Source(FILING_FILE, key=key)): (name, terms) for name, terms in given.items()}
    if len(found) < len(given):
        raise InputError(
            "one coverage is given twice, under different names",
            code="repeated-name",
            source=Source(FILING_FILE),
            key=key,
        )
    return found
