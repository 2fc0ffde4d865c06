"""Rows of several states, coverages or companies in one table: which are the filing's own, and what is in doubt."""

import re
from collections.abc import Iterable
from dataclasses import replace

from filing_gen.figures import Finding
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.tables.account.profile import MISSING, NUMBERS, ColumnProfile, some_of
from filing_gen.inputs.tables.table import DataTable

from .states import is_error, is_state, means_all_states, refuse_errors, state_in

_SUFFIX = r"(code|cd|name|id|no|num|number|abbr|abbrev|abbreviation|description)?"
_STATE = re.compile(rf"(rating|risk|filing|policy|exposure)?(state|st|jurisdiction){_SUFFIX}")
_SEGMENTS = {
    "states": _STATE,
    "coverages": re.compile(rf"(coverage|cov|cvg|peril|subline|lob|lineofbusiness){_SUFFIX}|line(code|name)?"),
    "companies": re.compile(rf"(writing|underwriting|uw|legal)?(company|co|carrier|insurer|entity|naic){_SUFFIX}"),
}
_FOR_RATING = ("rating", "risk", "filing")
_POSTAL_CODE = re.compile(r"[A-Z]{2}")
_EVERY_STATE = re.compile(r"(all|any|other|cw|countrywide|multi.?state|national|nationwide|us|usa)\b|\*", re.IGNORECASE)


def segment_of(heading: str) -> str:
    """What a column's heading says that it tells apart: "states", "coverages", "companies", or else nothing."""
    return next((what for what, pattern in _SEGMENTS.items() if pattern.fullmatch(heading_key(heading))), "")


def own_rows(table: DataTable, profiles: Iterable[ColumnProfile], rows: int) -> dict[str, tuple[str, ...]]:
    """The texts that a row must have, by heading, to be of the filing's state. An empty text is among them.

    In a multistate table they are the labels of all states together, and never the filing's state.

    `profiles` are of the columns that the line does not ask for, in so many `rows`. What is left out goes to the
    table's account, and a warning to its doubts wherever rows of several states, coverages or companies would still be
    read as one.
    """
    profiles = list(profiles)
    if _keeps_every_state(table):
        return {}
    of_states = [profile for profile in profiles if segment_of(profile.heading) == "states"]
    if profile := _choosing_column(table, of_states):
        own, stated = _own_values(table, profile), _without_missing(profile)
        _account_for_other_states(table, stated, own, rows)
        rivals = [other for other in of_states if other is not profile and any(map(state_in, other.values))]
        for rival in rivals:
            _compare_state_columns(table, profile, rival)
        # The other columns are judged on the rows that remain, which these profiles do not describe.
        if len(own) < stated.distinct:
            return {profile.heading: (*own, "", *(text for text in profile.values if text not in stated.values))}
        profiles = [other for other in profiles if other not in rivals]
    judge_mixtures(table, profiles)
    return {}


def _choosing_column(table: DataTable, of_states: list[ColumnProfile]) -> ColumnProfile | None:
    """Of the columns that have the filing's state, one that says it is for rating, or else that has it most often."""
    return max(
        (profile for profile in of_states if _own_values(table, profile)),
        key=lambda profile: (heading_key(profile.heading).startswith(_FOR_RATING), _own_count(table, profile)),
        default=None,
    )


def _compare_state_columns(table: DataTable, choosing: ColumnProfile, rival: ColumnProfile) -> None:
    """Warn if a second column of states would leave out other rows than the one that chooses.

    Counts are enough. If it would leave out as many but not the same, that shows among the rows that remain.
    """
    table.account.use(rival.heading)
    left_out, by_rival = (_without_missing(own).filled - _own_count(table, own) for own in (choosing, rival))
    if left_out != by_rival:
        first, second = quoted(choosing.heading), quoted(rival.heading)
        text = (
            f"the columns {first} and {second} disagree on which rows belong to this filing. The rows are chosen by "
            f"{first}. If {second} should choose them, delete the other column."
        )
        _doubt(table, rival.heading, text, "two-state-columns", [choosing.heading])


def _own_count(table: DataTable, profile: ColumnProfile) -> int:
    return sum(profile.values[text] for text in _own_values(table, profile))


def errors_for_states(table: DataTable, profile: ColumnProfile) -> list[str]:
    """The errors in a column, if it is one that chooses the rows of a state."""
    is_choosing = segment_of(profile.heading) == "states" and not _keeps_every_state(table)
    return list(filter(is_error, profile.values)) if is_choosing else []


def judge_mixtures(table: DataTable, profiles: Iterable[ColumnProfile]) -> None:
    """Warn of each column by which the rows that are read are of several segments, or of another state."""
    for profile in profiles:
        is_of_states = segment_of(profile.heading) == "states"
        stated = _without_missing(profile) if is_of_states else profile
        if is_of_states and len(_own_values(table, stated)) == stated.distinct:
            table.account.use(profile.heading)
        _judge_mixture(table, stated)


def query_unknown_states(table: DataTable, heading: str, left_out: Iterable[str]) -> None:
    """Warn of those among the texts of rows that are left out which name no state, and so may be slips."""
    if unknown := [text for text in left_out if not state_in(text) and not means_all_states(text)]:
        text = (
            f"the rows of {some_of(unknown)} under {quoted(heading)} are left out, but no state has such a code or "
            "name. Correct any that belong to this filing."
        )
        _doubt(table, heading, text, "unknown-state", unknown)


def _keeps_every_state(table: DataTable) -> bool:
    spec = table.header.notation.spec
    return bool(spec and spec.names_other_states)


def _without_missing(profile: ColumnProfile) -> ColumnProfile:
    """A column's profile, with NULL, NA and the like counted as empty cells."""
    values = {text: count for text, count in profile.values.items() if text.lower() not in MISSING}
    cells, texts = sum(profile.values.values()) - sum(values.values()), len(profile.values) - len(values)
    return ColumnProfile(profile.heading, profile.filled - cells, profile.distinct - texts, values)


def with_own_rows(table: DataTable, headings: Iterable[str]) -> DataTable:
    """A table whose rows are at hand, without those of other states. `headings` are the columns that may tell."""
    headings = list(headings)
    for heading in headings:
        if segment_of(heading) == "states" and not _keeps_every_state(table):
            refuse_errors(table.rows, heading)
    while chosen := own_rows(table, map(table.profile, headings), len(table.rows)):
        ((heading, texts),) = chosen.items()
        others = [row for row in table.rows if row.written(heading) not in texts]
        if not others:
            break
        table.account.leave_out(of_other_states(heading), len(others), (row.line for row in others))
        table = table.without(others)
    return table


def without_state_column(table: DataTable) -> DataTable:
    """The table without a column that only chose its rows, where each further column is taken for numbers."""
    columns = tuple(column for column in table.columns if heading_key(column) not in table.account.used)
    return table.under(replace(table.header, columns=columns))


def _own_values(table: DataTable, profile: ColumnProfile) -> list[str]:
    if table.account.is_multistate:
        return list(filter(means_all_states, profile.values))
    return [text for text in profile.values if is_state(text, table.account.state)]


def _may_include_own(table: DataTable, text: str) -> bool:
    """Whether a cell stands for several states, of which the filing's may be one: "All", or "OH/KY"."""
    parts = {heading_key(part) for part in re.split(r"[^\w ]| and ", text)} | set(re.findall(r"[a-z]+", text.lower()))
    code, *name = map(heading_key, table.account.state)
    is_named = code in parts or any(heading_key(text).startswith(own) or own in parts for own in name)
    return is_named or bool(_EVERY_STATE.match(text))


def of_other_states(heading: str) -> str:
    """Why the rows are left out that `own_rows` does not choose."""
    return f"of other states, by the column {quoted(heading)}"


def _account_for_other_states(table: DataTable, profile: ColumnProfile, own: list[str], rows: int) -> None:
    account, heading = table.account, profile.heading
    account.use(heading)
    if profile.filled < rows:
        whose = "multistate" if account.is_multistate else "this state's"
        text = f"the rows that have nothing under {quoted(heading)} are read as {whose}."
        _doubt(table, heading, text, "rows-without-state", [])
    others = [text for text in profile.values if text not in own]
    if not others:
        return
    account.leave_out(of_other_states(heading), profile.filled - sum(profile.values[text] for text in own))
    lead = f"only the rows of {quoted(own[0])} under {quoted(heading)} are read, and not those of {some_of(others)}"
    spec, request = table.header.notation.spec, table.request
    shared = [] if account.is_multistate else [text for text in others if _may_include_own(table, text)]
    query_unknown_states(table, heading, (text for text in others if text not in shared))
    if spec and spec.is_triangle:
        # Development is often measured on several states' losses, so the choice is not plain.
        advice = (
            f"Say which you mean with {request.option('where')}, or add them with {request.option('sum_over', heading)}"
        )
        _doubt(table, heading, f"{lead}. {advice}.", "chosen-state", others)
    elif shared:
        advice = f"If a row of {quoted(shared[0])} is this state's too, give it under {quoted(own[0])}"
        _doubt(table, heading, f"{lead}. {advice}.", "chosen-state", shared)


def _is_answered(table: DataTable, profile: ColumnProfile) -> bool:
    """Whether a column chose the rows or is read. Its use by another triangle of the same file is no answer."""
    spec, source, key = table.header.notation.spec, table.request.source, heading_key(profile.heading)
    if spec and spec.is_triangle:
        is_own_state = len(_own_values(table, profile)) == profile.distinct
        return is_own_state or key in map(heading_key, [*source.where, *source.sum_over])
    return key in table.account.used


def _judge_mixture(table: DataTable, profile: ColumnProfile) -> None:
    heading, what = profile.heading, segment_of(profile.heading)
    # An exhibit's lines are numbered, and are not lines of business.
    if _is_answered(table, profile) or (heading_key(heading) == "line" and profile.holds == NUMBERS):
        return
    if not what and _own_values(table, profile) and all(map(_POSTAL_CODE.fullmatch, profile.values)):
        what = "states"
    spec, found = table.header.notation.spec, some_of(profile.values)
    if what and len({heading_key(text) for text in profile.values}) > 1:
        is_of_all = what == "states" and table.account.is_multistate
        advice = "Give their total instead" if is_of_all else "Keep only the rows that belong to this filing"
        if spec and spec.is_triangle:
            request = table.request
            advice = f"Choose with {request.option('where')}, or add them with {request.option('sum_over', heading)}"
        text = f"the column {quoted(heading)} has several {what} ({found}), whose rows are read as one. {advice}."
        _doubt(table, heading, text, "added-segments", list(profile.values))
    elif what == "states" and table.account.state and profile.values and not _own_values(table, profile):
        whose = "several states together" if table.account.is_multistate else table.account.state[0]
        text = f"the column {quoted(heading)} has {found}, but the rows are read for {whose}."
        _doubt(table, heading, text, "another-state", [*profile.values, whose])


def _doubt(table: DataTable, heading: str, text: str, code: str, values: list[str]) -> None:
    table.account.judged.add(heading_key(heading))
    warning = Finding.warning(text, code=code, source=table.source, values=[table.name, heading, sorted(values)])
    if warning not in table.doubts:
        table.doubts.append(warning)
