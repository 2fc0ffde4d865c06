"""Write an amendment: a small folder that names the filing it amends, and says only what differs."""

import datetime
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

from filing_gen.calculation import Calculation, load
from filing_gen.inputs import Filing, FilingSettings, InputError
from filing_gen.inputs.other_filings import with_manuals_named_from
from filing_gen.inputs.settings.common import FORMAT_VERSION
from filing_gen.inputs.settings.objections import OBJECTIONS, setting_path

from .requests import average_settings, date_settings, leave_out_settings, trend_settings
from .terms import LEVELS, SELECTION_REASON, RateLike, asked_pins, asked_terms, earlier_pins, terms_in_force
from .writing import as_written, place, refuse_unfit_target, relative_path, write_amendment

__all__ = ["LEVELS", "RateLike", "Spread", "amend"]

Spread = Literal["proportional", "geometric", "ceiling"]


def amend(
    filing: str | Path,
    to: str | Path,
    *,
    cap: RateLike | None = None,
    spread: Spread | None = None,
    pins: Mapping[str, RateLike] | None = None,
    caps: Mapping[str, RateLike] | None = None,
    floors: Mapping[str, RateLike] | None = None,
    make_up: bool | None = None,
    phase_in: int | None = None,
    trends: Mapping[str, RateLike] | None = None,
    development_average: str | None = None,
    leave_out: Iterable[int | str] = (),
    effective_date: datetime.date | str | None = None,
    move_trend_date: bool = False,
    objection: str = "",
    answer: str = "",
    requested_by: str = "",
    reason: str = "",
    date: datetime.date | str | None = None,
    overrides: Mapping[str, object] | None = None,
    tables: Mapping[str, bytes] | None = None,
) -> Calculation:
    """Write an amendment of `filing` to the new folder `to`, and calculate it. If it cannot be, nothing is left.

    `pins` are by coverage, and `caps` and `floors` by "coverage", "territory" (or "zone"), "class" or "combined". An
    earlier amendment's terms stand unless they are given again, and "none" lifts one. Its pins lapse when the cap or a
    limit changes. With `make_up`, an insurer's other rates make up what the limits take. `trends` are by words of a
    trend's name. `overrides` are any other settings, by dotted key, and `tables` the contents of CSV files, by table
    name. With an `objection`, all of these are written as its `answer`.
    """
    amended, target, tables = load(filing), Path(to), tables or {}
    refuse_unfit_target(amended, target)
    _refuse_bad_request(amended, objection, answer, tables)
    asked = asked_terms(cap, spread, caps or {}, floors or {}, make_up=make_up)
    changes: dict[str, object] = {
        **({"amendment.phase_in": phase_in} if phase_in is not None else {}),
        **{f"selections.{key}": pin for key, pin in asked_pins(amended, pins or {}).items()},
        **trend_settings(amended, trends or {}),
        **average_settings(amended, development_average),
        **leave_out_settings(amended, leave_out),
        **date_settings(amended, effective_date, move_trend_date=move_trend_date),
        **with_manuals_named_from(target, amended.layers, overrides or {}),
    }
    if not (asked or changes or tables or objection):
        raise InputError(
            "There is nothing to amend: give a cap, a floor, a pinned change or a setting to change.",
            code="nothing-to-amend",
        )
    terms = terms_in_force(amended, asked)

    request = {key: text for key, text in (("requested_by", requested_by), ("reason", reason)) if text.strip()}
    written: dict[str, Any] = {
        "format": FORMAT_VERSION,
        "amends": relative_path(amended.folder, target),
        "date": date or datetime.date.today(),
        "amendment": request,
    }
    if objection:
        changes = {f"amendment.{key}": terms[key] for key in asked if key in terms} | changes
        written[OBJECTIONS] = [_as_objection(objection, answer, changes, tables)]
    else:
        _write_changes(written, terms, {} if asked else earlier_pins(amended), changes)
    return write_amendment(target, written, tables)


def _refuse_bad_request(
    amended: Filing[FilingSettings], objection: str, answer: str, tables: Mapping[str, bytes]
) -> None:
    if bool(objection.strip()) != bool(answer.strip()):
        raise InputError("An objection and its answer go together: give both.", code="unanswered-objection")
    if unknown := sorted(tables.keys() - amended.files.specs.keys()):
        raise InputError(f"This line has no table named '{unknown[0]}'.", code="unknown-table")


def _as_objection(asks: str, answer: str, changes: Mapping[str, object], tables: Iterable[str]) -> dict[str, Any]:
    entry = {"asks": asks, "answer": answer, "set": as_written(changes), "tables": list(tables)}
    return {key: value for key, value in entry.items() if value}


def _write_changes(
    written: dict[str, Any], terms: Mapping[str, object], kept_pins: Mapping[str, object], changes: Mapping[str, object]
) -> None:
    settings = {f"amendment.{key}": term for key, term in terms.items()}
    settings |= {f"selections.{key}": pin for key, pin in kept_pins.items()}
    for key, value in {**settings, **changes}.items():
        _set(written, setting_path(key), as_written(value))


def _set(written: dict[str, Any], path: list[str], value: object) -> None:
    is_bare_selection = path[0] == "selections" and len(path) == 2 and isinstance(value, str)
    place(written, path, {"value": value, "reason": SELECTION_REASON} if is_bare_selection else value)
