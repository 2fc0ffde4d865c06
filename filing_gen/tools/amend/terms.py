"""An amendment's cap, limits and pins, from the way that they are asked for."""

import difflib
from collections.abc import Mapping
from decimal import Decimal

from filing_gen.amendment.trials import PIN, pin_id
from filing_gen.calculation import calculate
from filing_gen.inputs import Filing, FilingSettings, InputError
from filing_gen.inputs.settings.dotted_keys import flat_settings
from filing_gen.inputs.values.codes import spelt_out
from filing_gen.inputs.values.numbers import parse_rate

RateLike = str | Decimal | float
LEVELS = ("coverage", "territory", "class", "combined")
LIFTED = "none"
_MAKE_UP = "limits.make_up"
SELECTION_REASON = "Fixed by the terms of the amendment."


def asked_terms(
    cap: RateLike | None,
    spread: str | None,
    caps: Mapping[str, RateLike],
    floors: Mapping[str, RateLike],
    *,
    make_up: bool | None = None,
) -> dict[str, str | None]:
    """The terms that are asked for, by their dotted keys under `amendment`. None lifts a term."""
    asked = {"cap": written_rate("cap", cap)} if cap is not None else {}
    asked |= {"spread": spread} if spread else {}
    for bound, by_level in (("cap", caps), ("floor", floors)):
        for name, value in by_level.items():
            level = "territory" if name == "zone" else name
            if level not in LEVELS:
                raise InputError(
                    f"A {bound} on each '{level}' is not offered: expected {', '.join(LEVELS)}.", code="invalid-option"
                )
            asked[f"limits.{level}.{bound}"] = written_rate(f"{name} {bound}", value)
    if make_up is not None:
        asked[_MAKE_UP] = "true" if make_up else None
    return asked


def terms_in_force(amended: Filing[FilingSettings], asked: Mapping[str, str | None]) -> dict[str, str | None]:
    """The earlier terms with those that are asked for, so that the new folder can show them all."""
    earlier = _earlier_terms(amended)
    terms = earlier | {key: term for key, term in asked.items() if term is not None or key in earlier}
    if terms.get("cap"):
        return {"cap": terms["cap"], "spread": "proportional"} | terms
    if asked.get("spread"):
        raise InputError("A spread says how to meet an overall cap, and there is no cap.", code="missing-setting")
    return terms


def written_rate(name: str, given: RateLike) -> str | None:
    """A rate written as a percentage, or None for a term that is lifted."""
    text = given.strip() if isinstance(given, str) else f"{Decimal(str(given)):f}"
    if text.lower() == LIFTED:
        return None
    try:
        value = parse_rate(text)
        if "%" not in text and abs(value) == 1:
            raise ValueError(f"found '{text}', which could be 1% or 100%: write it with a percent sign")
    except ValueError as error:
        raise InputError(f"The {name}: {error}", code="invalid-option") from None
    if value <= -1:
        raise InputError(f"The {name}: found '{text}', expected a change above -100%", code="invalid-option")
    return _percentage(value)


def earlier_pins(amended: Filing[FilingSettings]) -> dict[str, dict[str, str] | None]:
    """The changes that earlier amendments pinned, as selections by figure id."""
    return {
        key: {"value": _percentage(selection.value), "reason": selection.reason}
        for key, selection in amended.selections.items()
        if key.endswith(f".{PIN}")
    }


def asked_pins(amended: Filing[FilingSettings], asked: Mapping[str, RateLike]) -> dict[str, dict[str, str] | None]:
    """The pins that are asked for, as selections by figure id, from rates by a coverage's key or name."""
    pins: dict[str, dict[str, str] | None] = {}
    coverages = calculate(amended).revision.coverages if asked else ()
    keys = {spelt_out(name): coverage.key for coverage in coverages for name in (coverage.name, coverage.key)}
    for name, given in asked.items():
        if spelt_out(name) not in keys:
            near = "".join(f" Did you mean {keys[m]}?" for m in difflib.get_close_matches(spelt_out(name), keys, n=1))
            known = ", ".join(coverage.key for coverage in coverages)
            raise InputError(
                f"There is no coverage '{name}' to pin: expected one of {known}.{near}", code="unknown-coverage"
            )
        value = written_rate(f"change for {name}", given)
        pins[pin_id(keys[spelt_out(name)])] = None if value is None else {"value": value, "reason": SELECTION_REASON}
    return pins


def _percentage(value: Decimal) -> str:
    return f"{value.scaleb(2).normalize():f}%"


def _earlier_terms(amended: Filing[FilingSettings]) -> dict[str, str | None]:
    earlier = amended.settings.amendment
    terms = flat_settings(earlier) if earlier else {}
    terms.pop(_MAKE_UP, None)
    making_up: dict[str, str | None] = {_MAKE_UP: "true"} if earlier and earlier.limits.make_up else {}
    return making_up | {
        key: value if isinstance(value, str) else _percentage(value.value)
        for key, value in terms.items()
        if key.startswith(("cap", "limits.")) or (key == "spread" and "cap" in terms)
    }
