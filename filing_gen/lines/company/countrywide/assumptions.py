"""The selections under which the countrywide experience is reviewed: this filing's, less those made for its state."""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

from pydantic import BaseModel

from filing_gen.figures import Figure, Finding, Scope
from filing_gen.inputs import Filing, FilingFolder
from filing_gen.inputs.files.yaml_text import source_of
from filing_gen.inputs.fingerprints import given_settings, spelt
from filing_gen.inputs.pooling.states import PooledState, common_settings

from ..settings import CompanySettings

_SELECTIONS = ("development", "trend", "premium", "year_weights", "leave_out", "experience_years")
# These follow from one state's own numbers, so the countrywide review takes them only if all the states agree.
_OF_ITS_DATA = ("leave_out", "links", "by_year")
_SPANS = ("extracts.years", "extracts.trend_years")
_KIND_OF_LOSS = "development.losses"


@dataclass(frozen=True)
class Assumptions:
    """The `settings` of the countrywide review. `set_aside` are the keys of the state's own that it does not take."""

    settings: CompanySettings
    set_aside: Sequence[str]


def countrywide_assumptions(
    scope: Scope, filing: Filing[CompanySettings], states: Sequence[PooledState[CompanySettings]]
) -> Assumptions:
    """The filing's settings, with the shared value of each selection that its state was first filed with another for.

    So an amendment, --set or an edit in the workbook moves both reviews, unless it changes the state's own selection.
    """
    first = next((state.filing.written for state in states if state.code == filing.settings.state), filing.written)
    own, common = _selections(first), _selections(common_settings(filing.layers))
    filed = [(state, _selections(state.filing.written)) for state in states if state.has_folder]
    changes: dict[str, Any] = {}
    differing = [key for key in {**common, **own} if spelt(own.get(key)) != spelt(common.get(key))]
    for key in differing:
        if _is_of_other_losses(key, differing):
            # The pool has the kind of loss that this state develops, which no shared selection is meant for.
            if not set(_OF_ITS_DATA).isdisjoint(key.split(".")):
                changes[key] = None
            continue
        values = [each.get(key) for state, each in filed if _has_coverage(state, key)]
        if key in common or not _is_kept(key, values, common):
            changes[key] = common.get(key)
        elif len(set(map(spelt, values))) > 1:
            warning = _without_shared_value(key, own[key])
            scope.warn(warning)
    if not changes:
        return Assumptions(filing.settings, [])
    written = deepcopy(filing.written)
    for key, value in changes.items():
        _put(written, key, value)
    other = FilingFolder(filing.folder, filing.layers, written).validate(CompanySettings)
    _share_figures(other.settings, filing, scope)
    return Assumptions(other.settings, list(changes))


def _selections(written: Mapping[str, Any]) -> dict[str, Any]:
    """The selections among some settings, by their dotted keys. A reason is no selection."""
    return {key: value for key, value in given_settings(written) if _group_of(key) and not key.endswith("reason")}


def _group_of(key: str) -> str:
    """The kind of selection that a key is of, whether it is the filing's, a coverage's or a part's."""
    if key in _SPANS:
        return "extracts"
    path = key.split(".")
    while path[0] in ("coverages", "parts") and path[2:]:
        path = path[2:]
    return path[0] if path[0] in _SELECTIONS else ""


def _is_of_other_losses(key: str, differing: Sequence[str]) -> bool:
    """Whether a key is of development, where the state develops another kind of loss than the shared settings do."""
    groups = tuple(own.removesuffix(_KIND_OF_LOSS) for own in differing if own.endswith(_KIND_OF_LOSS))
    return _group_of(key) == "development" and key.startswith(groups)


def _has_coverage(state: PooledState[CompanySettings], key: str) -> bool:
    first, second, *_ = [*key.split("."), ""]
    return first != "coverages" or second in state.filing.settings.coverages


def _is_kept(key: str, values: Sequence[Any], common: Mapping[str, Any]) -> bool:
    """Whether a state's selection that has no shared value stands. `values` are those of the states that are filed."""
    if any(part in _OF_ITS_DATA for part in key.split(".")):
        return len(values) > 1 and None not in values and ("leave_out" in key or len(set(map(spelt, values))) == 1)
    has_no_trend = _group_of(key) == "trend" and "trend" not in map(_group_of, common)
    return None not in values or has_no_trend


def _without_shared_value(key: str, value: Any) -> Finding:
    return Finding.warning(
        f"{key} differs by state and has no shared value, so the countrywide experience takes this state's. "
        "Give the countrywide value in the shared settings.yaml.",
        code="no-countrywide-value",
        source=source_of(value[0] if isinstance(value, list) and value else value),
        values=[key, spelt(value)],
    )


def _put(written: dict[str, Any], key: str, value: Any) -> None:
    *path, name = key.split(".")
    for part in path:
        written = written.setdefault(part, {})
    written.pop(name, None)
    if value is not None:
        written[name] = value


def _share_figures(group: Any, filing: Filing[CompanySettings], scope: Scope) -> None:
    """Put the filing's own figure in place of each that is the same setting, and name the rest as countrywide."""
    members = vars(group) if isinstance(group, BaseModel) else group
    for at, member in _entries(members):
        if not isinstance(member, Figure):
            _share_figures(member, filing, scope)
        elif (own := filing.setting_figures.get(member.id)) and (own.source, own.value) == (
            member.source,
            member.value,
        ):
            members[at] = own
        elif member.id:
            named = replace(member, id=f"countrywide.{member.id}", label=f"{member.label}, countrywide")
            members[at] = scope.ledger.figures[named.id] = named


def _entries(members: Any) -> Iterator[tuple[Any, Any]]:
    if isinstance(members, dict):
        yield from list(members.items())
    elif isinstance(members, list):
        yield from list(enumerate(members))
