"""The group of states that a filing says it is in, held to the footnotes that list each group."""

import re
from collections.abc import Iterator

from filing_gen.figures import Finding, Source
from filing_gen.inputs.bundled import state_names

from .settings import AutoSettings

_GROUPS = {"tort": "tort", "no_fault": "no-fault"}
# A footnote lists a group's states, or else it lists those outside the group after one of these.
_EXCEPT = re.compile(r"\b(?:but|except|excluding|excludes|other than|apart from|leaves out|without)\b", re.IGNORECASE)
_EVERY_STATE = re.compile(r"\b(?:every|all)(?: other)? states?\b", re.IGNORECASE)


def state_group_warnings(settings: AutoSettings) -> Iterator[Finding]:
    """A warning for each footnote that puts the state on the other side from `liability_law`."""
    law, state = settings.liability_law, settings.state_name
    for group, note in settings.state_groups.items():
        is_member = _is_member(state, note) if group in _GROUPS else None
        if is_member is not None and is_member != (group == law):
            listed = f"puts {state} in" if is_member else f"leaves {state} out of"
            yield Finding.warning(
                f"liability_law is {law}, so the filing says that {state} is in the {_GROUPS[law]} group. But "
                f"state_groups.{group} {listed} the {_GROUPS[group]} group. Correct one of them.",
                code="state-group-disagrees",
                about=Source(key="liability_law"),
                values=[law, group, state],
            )


def _is_member(state: str, note: str) -> bool | None:
    """Whether a footnote has the state in its group, or None if it does not say."""
    for longer in (name for name in state_names().values() if state in name and state != name):
        note = note.replace(longer, "")
    inside, *outside = _EXCEPT.split(note, maxsplit=1)
    name = re.compile(rf"\b{re.escape(state)}\b", re.IGNORECASE)
    if outside and name.search(outside[0]):
        return False
    is_among_all = bool(outside and _EVERY_STATE.search(inside)) and state in state_names().values()
    return True if is_among_all or name.search(inside) else None
