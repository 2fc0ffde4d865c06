"""The rating manuals that a company's filing names, and which of their coverages each of its own is rated by."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from filing_gen.figures import Figure, Scope
from filing_gen.inputs import DataTable, Filing, InputError
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.remembered import remembered
from filing_gen.rating.manual import Manual
from filing_gen.steps.rating.coverages import coverages_named, with_coverages
from filing_gen.steps.rating.past_policies import PastPolicies
from filing_gen.steps.rating.priced_by import pricing_manuals
from filing_gen.steps.settings import IN_SETTINGS

from .settings import CompanySettings


@dataclass(frozen=True)
class GivenManuals:
    """The manuals as they are written. `rated_by` has their coverages, by each of the filing's."""

    current: Manual
    proposed: Manual
    rated_by: Mapping[str, Sequence[str]]


def given_manuals(filing: Filing[CompanySettings], scope: Scope) -> GivenManuals:
    """The manuals that `rating` names."""
    settings = filing.settings
    for own in settings.of_coverages().values():
        for name, amount in (
            ("base", own.rates.base),
            ("fee", own.rates.fee),
            ("proposed_fee", own.rates.proposed_fee),
        ):
            if amount:
                text = f"rates.{name} is given for {own.name}, whose rates are the manual's. Keep only the one you mean"
                raise InputError(text, code="conflicting-settings", source=amount.source, about=IN_SETTINGS)
    current, proposed = pricing_manuals(filing, scope, settings.minimum_premium)
    if settings.coverages:
        current, proposed = with_coverages(current), with_coverages(proposed)
    # A coverage that the proposed manual withdraws still has premium now.
    names = tuple(dict.fromkeys([*proposed.coverages, *current.coverages])) if proposed.coverages else ()
    return GivenManuals(current, proposed, _coverages_in(replace(proposed, coverages=names), settings))


def rerate_past_years(
    filing: Filing[CompanySettings], scope: Scope, table: DataTable, coverage: str, years: Sequence[date]
) -> tuple[PastPolicies, dict[date, Figure]]:
    """The policies of past years, and a coverage's premium in each at current rates. Ids are current.<year>."""
    settings = filing.settings
    if settings.amounts != "dollars":
        text = f"{table.file} is re-rated in dollars, so give the experience so too"
        raise InputError(text, code="needs-dollars", source=IN_SETTINGS, key="amounts")

    def read() -> tuple[GivenManuals, PastPolicies]:
        # The manuals' numbers are named where the rates are revised, and not here.
        given = given_manuals(filing, Scope(selections=filing.selections))
        return given, PastPolicies(table, given.current, settings.policy_term, settings.years == "policy")

    # The policies are re-rated once, for all the coverages.
    given, past = remembered(filing, table.name, read)
    own = given.rated_by[coverage]
    is_whole = set(own) >= {*given.proposed.rated_coverages, *given.current.coverages} or not given.proposed.coverages
    return past, past.premium(scope, () if is_whole else own, years)


def _coverages_in(manual: Manual, settings: CompanySettings) -> dict[str, list[str]]:
    """A manual's coverages, by the key of the filing's coverage whose change they take."""
    coverages, found, taken = settings.of_coverages(), {}, dict[str, str]()
    listed = f"one of the coverages of {manual.name}: {', '.join(manual.coverages) or 'it lists none'}"
    for key, own in coverages.items():
        setting = ".".join(filter(None, [settings.path_of(key), "rates.coverages"]))
        for name in own.rates.coverages:
            if not coverages_named(manual, name):
                text = f"found {quoted(name)}, expected {listed}"
                raise InputError(text, code="unknown-coverage", source=IN_SETTINGS, key=setting)
        names = own.rates.coverages or ([key, own.name] if settings.coverages else [])
        found[key] = coverages_named(manual, *names) or (list(manual.rated_coverages) if len(coverages) == 1 else [])
        if not found[key]:
            text = f"{own.name} is not {listed}. Say under {setting} which of them it is rated by"
            raise InputError(text, code="unknown-coverage", source=IN_SETTINGS)
        for name in found[key]:
            if taken.setdefault(name, own.name) != own.name:
                text = f"the manual's coverage {name} cannot take the changes of both {taken[name]} and {own.name}"
                raise InputError(text, code="conflicting-settings", source=IN_SETTINGS, key=setting)
    return found
