"""Write an amendment: a small folder that names the filing it amends, and says only what differs."""

import datetime
import difflib
import os
import re
import shutil
from collections.abc import Iterator, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal

from filing_gen.calculation import Calculation, calculate, load
from filing_gen.figures import FilingError, slug
from filing_gen.filing.amending.flat_settings import flat_settings
from filing_gen.filing.amending.trials import PIN, pin_id
from filing_gen.inputs import Filing, FilingSettings, InputError
from filing_gen.inputs.layers import FILING_FILE
from filing_gen.inputs.settings import FORMAT_VERSION
from filing_gen.inputs.values import parse_rate
from filing_gen.inputs.yaml_text import yaml_scalar

RateLike = str | Decimal | float
Spread = Literal["proportional", "geometric", "ceiling"]
LEVELS = ("coverage", "territory", "class")
LIFTED = "none"
_SELECTION_REASON = "Fixed by the terms of the amendment."
_HEADER = "# An amendment: only what differs from the filing that it amends. A table saved here replaces the filing's."
_PLAIN = re.compile(r"(-?\d|\.\./)[\w./%-]*")
_COMMENTS: dict[tuple[str, ...], str] = {
    ("amendment", "cap"): "on the statewide change, solved again at each build",
    ("amendment", "spread"): "proportional, geometric or ceiling",
}


def amend(
    filing: str | Path,
    to: str | Path,
    *,
    cap: RateLike | None = None,
    spread: Spread | None = None,
    pins: Mapping[str, RateLike] | None = None,
    caps: Mapping[str, RateLike] | None = None,
    floors: Mapping[str, RateLike] | None = None,
    requested_by: str = "",
    reason: str = "",
    date: datetime.date | str | None = None,
    overrides: Mapping[str, object] | None = None,
) -> Calculation:
    """Write an amendment of `filing` to the new folder `to`, and calculate it. If it cannot be, nothing is left.

    `pins` are by coverage, and `caps` and `floors` by "coverage", "territory" or "class". An earlier amendment's terms
    stand unless they are given again, and "none" lifts one. Its pins lapse when any other term changes.
    """
    amended, target = load(filing), Path(to)
    _check_target(amended, target)
    asked = {"cap": _rate("cap", cap)} if cap is not None else {}
    asked |= {"spread": spread} if spread else {}
    for bound, by_level in (("cap", caps), ("floor", floors)):
        for level, value in (by_level or {}).items():
            if level not in LEVELS:
                raise InputError(f"A {bound} on each '{level}' is not offered: expected {', '.join(LEVELS)}.")
            asked[f"limits.{level}.{bound}"] = _rate(f"{level} {bound}", value)
    if not (asked or pins or overrides):
        raise InputError("There is nothing to amend: give a cap, a floor, a pinned change or a setting to change.")
    earlier = _earlier_terms(amended)
    terms = earlier | {key: term for key, term in asked.items() if term is not None or key in earlier}
    if terms.get("cap"):
        terms = {"cap": terms["cap"], "spread": "proportional"} | terms
    elif spread:
        raise InputError("A spread says how to meet an overall cap, and there is no cap.")

    request = {key: text for key, text in (("requested_by", requested_by), ("reason", reason)) if text.strip()}
    written: dict[str, Any] = {
        "format": FORMAT_VERSION,
        "amends": _relative(amended.folder, target),
        "date": date or datetime.date.today(),
        "amendment": request,
    }
    for key, term in terms.items():
        _place(written, ["amendment", *key.split(".")], term)
    for key, pin in _pins(amended, pins or {}, keep=not asked).items():
        _place(written, ["selections", key], pin)
    for key, setting in (overrides or {}).items():
        _override(written, key, setting)
    return _write(target, _as_yaml(written))


def _check_target(amended: Filing[FilingSettings], target: Path) -> None:
    if target.exists() or target.is_symlink():
        raise InputError(f"{target} already exists. Give a new folder for the amendment.")
    for layer in amended.layers:
        if target.resolve().is_relative_to(layer.folder):
            raise InputError(f"{target} is inside {layer.folder.name}, which is left as it is. Put it alongside.")


def _relative(folder: Path, target: Path) -> str:
    try:
        return Path(os.path.relpath(folder, target.resolve())).as_posix()
    except ValueError:
        # On Windows, no relative path leads to another drive.
        return folder.as_posix()


def _rate(name: str, given: RateLike) -> str | None:
    """As a percentage, or None for a term that is lifted."""
    text = given.strip() if isinstance(given, str) else f"{Decimal(str(given)):f}"
    if text.lower() == LIFTED:
        return None
    try:
        value = parse_rate(text)
        if "%" not in text and abs(value) == 1:
            raise ValueError(f"found '{text}', which could be 1% or 100%: write it with a percent sign")
    except ValueError as error:
        raise InputError(f"The {name}: {error}") from None
    if value <= -1:
        raise InputError(f"The {name}: found '{text}', expected a change above -100%")
    return _percentage(value)


def _percentage(value: Decimal) -> str:
    return f"{value.scaleb(2).normalize():f}%"


def _earlier_terms(amended: Filing[FilingSettings]) -> dict[str, str | None]:
    """They are written out again, so that the new folder shows every term in force."""
    earlier = amended.settings.amendment
    terms = flat_settings(earlier) if earlier else {}
    return {
        key: value if isinstance(value, str) else _percentage(value.value)
        for key, value in terms.items()
        if key not in ("requested_by", "reason") and (key != "spread" or "cap" in terms)
    }


def _pins(
    amended: Filing[FilingSettings], asked: Mapping[str, RateLike], *, keep: bool
) -> dict[str, dict[str, str] | None]:
    pins: dict[str, dict[str, str] | None] = {
        key: {"value": _percentage(selection.value), "reason": selection.reason}
        for key, selection in amended.selections.items()
        if keep and key.endswith(f".{PIN}")
    }
    coverages = calculate(amended).revision.coverages if asked else ()
    keys = {slug(name): coverage.key for coverage in coverages for name in (coverage.name, coverage.key)}
    for name, given in asked.items():
        if slug(name) not in keys:
            near = "".join(f" Did you mean {keys[m]}?" for m in difflib.get_close_matches(slug(name), keys, n=1))
            known = ", ".join(coverage.key for coverage in coverages)
            raise InputError(f"There is no coverage '{name}' to pin: expected one of {known}.{near}")
        value = _rate(f"change for {name}", given)
        pins[pin_id(keys[slug(name)])] = None if value is None else {"value": value, "reason": _SELECTION_REASON}
    return pins


def _override(written: dict[str, Any], key: str, value: object) -> None:
    text = None if value in (None, "") else str(value)
    group, _, figure = key.partition(".")
    if group != "selections" or not figure:
        _place(written, key.split("."), text)
    elif figure.endswith((".value", ".reason")):
        _place(written, [group, *figure.rsplit(".", 1)], text)
    else:
        _place(written, [group, figure], text and {"value": text, "reason": _SELECTION_REASON})


def _place(written: dict[str, Any], path: list[str], value: object) -> None:
    for part in path[:-1]:
        if not isinstance(written.get(part), dict):
            written[part] = {}
        written = written[part]
    written[path[-1]] = value


def _as_yaml(written: Mapping[str, Any]) -> str:
    def lines(group: Mapping[str, Any], path: tuple[str, ...]) -> Iterator[str]:
        for key, value in group.items():
            start = f"{'  ' * len(path)}{yaml_scalar(key)}:"
            if isinstance(value, Mapping):
                yield from ["", start] if not path else [start]
                yield from lines(value, (*path, key))
            elif value is None:
                yield f"{start} null  # lifted"
            else:
                comment = _COMMENTS.get((*path, key))
                yield f"{start} {_scalar(str(value))}" + (f"  # {comment}" if comment else "")

    groups_last = sorted(written.items(), key=lambda item: isinstance(item[1], Mapping))
    return "\n".join([_HEADER, *lines({key: value for key, value in groups_last if value != {}}, ()), ""])


def _scalar(text: str) -> str:
    """Settings are read as text, so numbers, rates, dates and paths can do without quotes."""
    return text if _PLAIN.fullmatch(text) else yaml_scalar(text)


def _write(target: Path, text: str) -> Calculation:
    """The amendment is tried where it will stand, and taken away again if it fails."""
    absolute = target.resolve()
    new_parents = [folder for folder in absolute.parents if not folder.exists()]
    try:
        absolute.mkdir(parents=True)
    except OSError as error:
        raise FilingError(f"Cannot create {target}: {error.strerror}.") from None
    try:
        (absolute / FILING_FILE).write_text(text, encoding="utf-8")
        return calculate(absolute)
    except BaseException as error:
        shutil.rmtree(absolute)
        for folder in new_parents:
            if not any(folder.iterdir()):
                folder.rmdir()
        if isinstance(error, OSError):
            raise FilingError(f"Cannot write {target}: {error.strerror}.") from None
        raise
