"""The review of a coverage's countrywide experience, by the same steps as a state's."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from filing_gen.figures import CHANGE, DOLLARS, PERCENT, Figure, FilingError, Format, Scope, weighted_average
from filing_gen.inputs import DataTable, Filing, InputError
from filing_gen.inputs.pooling.states import pooled_states
from filing_gen.steps.countrywide.weighing import Wider, without_warnings
from filing_gen.steps.expense.selected import Provisions
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.settings import IN_SETTINGS

from ..losses import Losses
from ..review import CoverageIndication, provisions_of, review_coverage
from ..settings import CompanySettings, CoverageSettings
from .assumptions import countrywide_assumptions
from .pool import CLAIM_STATUS, Pool, PooledTables
from .state_data import EXPOSURE, PREMIUM

PROVISIONS: Mapping[str, tuple[str, Format]] = {
    "large_losses.load": ("Load for large losses", PERCENT),
    "catastrophes.load": ("Load for catastrophes that are not modeled", PERCENT),
    "catastrophes.modeled_loss_ratio": ("Modeled catastrophes", PERCENT),
    "catastrophes.modeled_pure_premium": ("Modeled catastrophes, per exposure", MONEY),
    "reinsurance.net_ratio": ("Net cost of reinsurance", PERCENT),
    "reinsurance.cost": ("Cost of reinsurance", DOLLARS),
    "reinsurance.recoveries": ("Expected reinsurance recoveries", DOLLARS),
    "expense.allocated": ("Allocated expense, as a ratio to losses", PERCENT),
    "expense.unallocated": ("Unallocated expense, as a ratio to losses", PERCENT),
    "expense.fixed": ("Fixed expense", PERCENT),
    "expense.fixed_per_exposure": ("Fixed expense per exposure", MONEY),
    "expense.variable": ("Variable expense", PERCENT),
    "expense.profit": ("Profit and contingencies", PERCENT),
    "in_force.average": ("Average premium in force", MONEY),
}
"""What may differ by state and is then averaged, by its dotted key, with its label and format."""
# What says how to read the tables of a state that has no folder.
_BORROWED = (
    *("coverages", "parts", "name", "codes", "method", "triangles", "extracts", "years", "amounts", "part_year"),
    *("policy_term", "on_level_term", "premium", "large_losses", "expense"),
)
_OF_ONE_STATE = ("credibility", "countrywide", "in_force", "rates", "relativities")
# The other warnings of a review are about its settings, and the state's own review gives those.
_OF_THE_DATA = ("outlying-link-ratio", "no-link-ratio", "unusual-result", "trend-far-from-fits")


@dataclass(frozen=True)
class Countrywide:
    """A coverage's countrywide `review`, of so many `states`, and what the state's own review takes from it.

    `averaged` are the provisions on which the states differ. `sets_aside` says that the state has selections of its
    own, which the review does not take.
    """

    review: CoverageIndication
    states: int
    has_state: bool
    averaged: Mapping[str, Figure]
    sets_aside: bool
    wider: Wider
    pool: Pool


class CountrywideReviews:
    """The countrywide reviews of one filing, each made when its coverage comes to be reviewed."""

    def __init__(self, filing: Filing[CompanySettings], scope: Scope) -> None:
        self._filing, self._scope = filing, scope
        self.by_coverage: dict[str, Countrywide] = {}
        coverages = filing.settings.of_coverages().values()
        if not any(own.credibility.is_countrywide for own in coverages):
            _warn_of_idle_complement(scope, coverages)
        if not any(own.uses_countrywide for own in coverages):
            return
        names = [f"{key}_experience" for key in filing.settings.coverages] or ["experience"]
        with _as_countrywide():
            self._states = pooled_states(filing, names, _BORROWED)
            self._assumptions = countrywide_assumptions(scope, filing, self._states)
        for warning in filter(None, (state.doubt for state in self._states if state.code != filing.settings.state)):
            scope.warn(warning)

    def review(self, scope: Scope, key: str, state: CoverageSettings, provisions: Provisions) -> Wider:
        """Review a coverage's countrywide experience. Ids are below countrywide, and the result is change."""
        at, is_complement = scope("countrywide", "countrywide"), state.credibility.is_countrywide
        with _as_countrywide():
            pool = Pool(self._filing, key, self._states, self._assumptions.settings)
            settings = self._assumptions.settings.of_coverages()[key]
            unused = _unused_data(settings, state)
            tables = PooledTables(pool.as_valued, pool.own.tables.prefix, pool=pool, unused=unused)
            averaged = _name_provisions(at, pool.provisions, tables.needed("experience"))
            settings = _for_all_states(_without(settings, pool.not_provided), averaged)
            if "expense.variable" in averaged:
                provisions = provisions_of(at, tables, settings)
            quiet = without_warnings(at)
            review = review_coverage(quiet, tables, key, settings, provisions, is_filed=False)
        doubts = [finding for finding in quiet.ledger.findings.values() if finding.code in _OF_THE_DATA]
        for warning in (*pool.warnings, *doubts):
            scope.warn(warning)
        change = at.put("change", review.indication.change, "indicated change", CHANGE) if is_complement else None
        whole = Wider(state.countrywide, at.prefix, change)
        parts = {losses.part.key: _of_losses(whole, losses) for losses in review.all_losses}
        wider = replace(parts.pop("", whole), parts=parts)
        aside = [name for name in self._assumptions.set_aside if _is_of(name, key)]
        self.by_coverage[key] = Countrywide(review, pool.size, pool.has_own, averaged, bool(aside), wider, pool)
        return wider

    def overall_change(self) -> Figure | None:
        """The change for all the coverages that take it as their complement, as countrywide.change."""
        used = [(each.wider.change, each.review) for each in self.by_coverage.values() if each.wider.change]
        if not (used and self._filing.settings.coverages):
            return None
        mean = weighted_average([change for change, _ in used], [review.indication.volume for _, review in used])
        return self._scope.rounded("countrywide.change", mean, "Countrywide, indicated change", CHANGE)


def _warn_of_idle_complement(scope: Scope, coverages: Iterable[CoverageSettings]) -> None:
    if any(own.credibility.complement == "countrywide" for own in coverages):
        text = "credibility.complement has no effect: give a standard, a constant or a value for the credibility."
        scope.warn(text, code="unused-setting", values=["credibility.complement"])


@contextmanager
def _as_countrywide() -> Iterator[None]:
    """Make a refusal say that it is about the countrywide experience, since its cause may lie in another state."""
    try:
        yield
    except FilingError as error:
        said = (replace(each, text=f"for the countrywide experience, {each.text}") for each in error.listed)
        raise type(error)(*said) from None


def _is_of(key: str, coverage: str) -> bool:
    return not key.startswith("coverages.") or key.startswith(f"coverages.{coverage}.")


def _unused_data(settings: CoverageSettings, state: CoverageSettings) -> tuple[str, ...]:
    """The tables that would move no countrywide figure, and so are neither added up nor printed."""
    trends = [settings.trend, *(settings.trend.under(part.trend) for part in settings.parts.values())]
    # A second step starts in the middle of the data's latest year.
    whole, later = settings.trend, settings.trend.projected
    methods = [
        settings.development,
        *(settings.development.under(part.development) for part in settings.parts.values()),
    ]
    has_claims = any(own.needs_severity or own.needs_restating for own in methods)
    is_used = {
        "count_triangle": has_claims or any(own.data == "ultimates" for own in trends),
        **dict.fromkeys(CLAIM_STATUS, has_claims),
        "loss_trend": state.countrywide.gives_trend
        or any(own.fit or own.frequency_fit or own.severity_fit or own.projected for own in trends),
        "premium_trend": whole.fit or whole.premium_fit or (later and later.premium) or whole.premium_step != "rate",
        "exposure_trend": whole.fit or (later and later.exposure),
    }
    return tuple(name for name, used in is_used.items() if not used)


def _name_provisions(scope: Scope, table: DataTable | None, experience: DataTable) -> dict[str, Figure]:
    """The averaged provisions, by their dotted keys. Ids are average.<key>."""
    rows = {row.text("Provision"): row for row in table.rows} if table else {}
    if experience.has(PREMIUM) and experience.has(EXPOSURE):
        rows.pop("in_force.average", None)  # The latest year gives it.
    return {
        key: scope.put(f"average.{key}", rows[key].number("Value"), f"all states, {label.lower()}", format)
        for key, (label, format) in PROVISIONS.items()
        if key in rows
    }


def _without(settings: CoverageSettings, keys: Iterable[str]) -> CoverageSettings:
    """A coverage's settings without some provisions, by their dotted keys."""
    for key in keys:
        group, _, name = key.partition(".")
        settings = settings.model_copy(update={group: getattr(settings, group).model_copy(update={name: None})})
    return settings


def _for_all_states(settings: CoverageSettings, averaged: Mapping[str, Figure]) -> CoverageSettings:
    """A coverage's settings without what belongs to one state's filing, and with the averaged provisions."""
    blank = CoverageSettings.model_validate({})
    update = {name: getattr(blank, name) for name in _OF_ONE_STATE}
    for name in dict.fromkeys(key.partition(".")[0] for key in averaged):
        given = {key.removeprefix(f"{name}."): value for key, value in averaged.items() if key.startswith(f"{name}.")}
        group = getattr(blank if name in ("expense", "in_force") else settings, name)
        ways = [way for choice in group.alternatives for way in choice]
        _refuse_mixed_ways(name, group.alternatives, given)
        update[name] = group.model_copy(update={key: None for way in ways for key in way if key != "growth"} | given)
    return settings.model_copy(update=update)


def _refuse_mixed_ways(name: str, choices: Sequence[Sequence[Sequence[str]]], given: Mapping[str, Figure]) -> None:
    for ways in choices:
        if len(used := [way[0] for way in ways if way[0] in given]) > 1:
            text = f"some states give {name}.{used[0]} and others {name}.{used[1]}, which cannot be averaged. Use one"
            raise InputError(text, code="cannot-pool", source=IN_SETTINGS)


def _of_losses(whole: Wider, losses: Losses) -> Wider:
    """What one kind of loss takes from its countrywide review."""
    patterns = {"loss_triangle": losses.pattern, "paid_triangle": losses.paid}
    return replace(
        whole,
        prefix=whole.prefix + (f"{losses.part.key}." if losses.part.key else ""),
        patterns={name: pattern for name, pattern in patterns.items() if pattern},
        trend=losses.trend,
    )
