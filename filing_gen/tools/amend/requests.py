"""A regulator's usual requests, as the settings and selections that meet them."""

import datetime
import re
from collections.abc import Iterable, Mapping

from filing_gen.calculation import calculate
from filing_gen.figures import Figure, Origin, add_months, slug, walk
from filing_gen.inputs import Filing, FilingSettings, InputError
from filing_gen.inputs.filed_coverages import labels_of
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.values.dates import parse_date
from filing_gen.steps.settings import BureauSettings

from .terms import RateLike, written_rate

_SETTING = "settings."
_YEAR = re.compile(r"\b\d{4}\b")
LEFT_OUT = "The amendment calls for it."


def trend_settings(amended: Filing[FilingSettings], trends: Mapping[str, RateLike]) -> dict[str, object]:
    """A setting where the trend is one, and a selection where it is fitted. Each is named by words of its id."""
    if not trends:
        return {}
    known = _trends_in_use(amended)
    if not known:
        raise InputError(
            "This filing has no single rate of trend to revise. One that a table gives is changed there.",
            code="no-such-trend",
        )
    settings: dict[str, object] = {}
    for name, given in trends.items():
        words = set(slug(name).split("_"))
        found = [key for key in known if key == name] or [key for key in known if words <= set(slug(key).split("_"))]
        found = _as_the_state_uses(found, known)
        # "collision severity" is also among the words of other_than_collision.severity.
        found = [key for key in found if _names_whole_parts(words, key)] or found
        if len(found) != 1:
            problem = "could be any of these" if found else "is not one of this filing's, which are"
            choices = "".join(f"\n  {key}, now {known[key]}" for key in found or known)
            raise InputError(f"The trend '{name}' {problem}:{choices}", code="no-such-trend")
        is_setting = known[found[0]].id.startswith(_SETTING)
        settings[found[0] if is_setting else f"selections.{found[0]}"] = written_rate(f"trend {name}", given)
    return settings


def _as_the_state_uses(found: list[str], known: Mapping[str, Figure]) -> list[str]:
    """Where countrywide trends match too, the state's own as it is finally used, after any weighting with them."""
    own = [key for key in found if "countrywide" not in key.split(".")]
    if not own or own == found:
        return found
    earlier = {figure.id for key in own for figure in walk(known[key].operands)}
    return [key for key in own if known[key].id not in earlier]


def _names_whole_parts(words: set[str], key: str) -> bool:
    parts = [set(part.split("_")) for part in key.split(".")]
    return all(part <= words for part in parts if part & words)


def _trends_in_use(amended: Filing[FilingSettings]) -> dict[str, Figure]:
    """Each trend that a filed change is calculated from, by its name."""
    trends = {}
    for figure in walk(coverage.filed for coverage in calculate(amended).revision.coverages):
        can_be_set = figure.id.startswith(_SETTING) or figure.origin in (Origin.COMPUTED, Origin.SELECTED)
        if can_be_set and _is_trend(amended, figure) and not figure.id.endswith(".calculated"):
            trends[figure.id.removeprefix(_SETTING)] = figure
    return dict(sorted(trends.items()))


def _is_trend(filing: Filing[FilingSettings], figure: Figure) -> bool:
    """Whether a figure is an annual rate of trend, as a setting's measure or a calculated figure's format declares."""
    if figure.id.startswith(_SETTING):
        measure = filing.measure_of(figure.id)
        return measure is not None and measure.is_trend
    return figure.format is not None and figure.format.is_trend


def average_settings(amended: Filing[FilingSettings], name: str | None) -> dict[str, object]:
    """The settings that change the average of the link ratios.

    The name says the whole average, so whatever refined the old one is removed.
    """
    if not name:
        return {}
    _require(amended, "development", "develops no losses, so it has no average to change")
    old = amended.written.get("development", {})
    refinements = [key for key in ("years", "drop_high", "drop_low", "drop_from") if key in old]
    return {"development.average": name} | {f"development.{key}": None for key in refinements}


def _require(amended: Filing[FilingSettings], setting: str, otherwise: str) -> None:
    if setting not in type(amended.settings).model_fields:
        raise InputError(f"This line {otherwise}.", code="not-for-this-line")


def leave_out_settings(amended: Filing[FilingSettings], years: Iterable[int | str]) -> dict[str, object]:
    """The settings that leave years out. A year may come with a coverage and a reason, as "collision:2017=Hail."."""
    settings: dict[str, object] = {}
    for given in years:
        _require(amended, "leave_out", "weights no years of experience, so it has none to leave out")
        asked, _, reason = str(given).partition("=")
        if not _YEAR.search(asked) and _YEAR.match(reason):
            year, _, reason = reason.partition("=")  # As --pin is written: collision=2017.
            asked = f"{asked} {year}"
        found = _YEAR.search(asked)
        year, name = (found[0], asked.replace(found[0], "").strip(" :.,/")) if found else (asked.strip(), "")
        for group in _groups_of_coverage(amended, name) if name else [""]:
            settings[f"{group}leave_out.{year}"] = reason.strip() or LEFT_OUT
    return settings


def _groups_of_coverage(amended: Filing[FilingSettings], name: str) -> list[str]:
    """How the keys of a coverage's own settings start. A bureau may review the coverage for each of several classes."""
    coverages, wanted = calculate(amended).revision.coverages, heading_key(name)
    groups = amended.written.get("coverages") or {}
    keys = [
        own.key
        for own in coverages
        if wanted in map(heading_key, [own.name, own.key.rpartition(".")[2], *labels_of(own.key, groups.get(own.key))])
    ]
    if not keys:
        known = ", ".join(own.key for own in coverages)
        text = f"There is no coverage '{name}' to leave a year out of: expected one of {known}."
        raise InputError(text, code="unknown-coverage")
    if isinstance(amended.settings, BureauSettings):
        return [f"for_coverage.{slug(key)}." for key in keys]
    return [f"coverages.{key}." if groups else "" for key in keys]


def date_settings(
    amended: Filing[FilingSettings], effective_date: datetime.date | str | None, *, move_trend_date: bool
) -> dict[str, object]:
    """The trend date moves as far as the effective date does, or to it where the filing had none.

    A date for renewals always moves as far.
    """
    if effective_date is None:
        if move_trend_date:
            raise InputError(
                "The trend date is to move with the effective date, and no new effective date is given.",
                code="missing-setting",
            )
        return {}
    try:
        day = parse_date(str(effective_date))
    except ValueError as error:
        raise InputError(f"The effective date: {error}", code="invalid-option") from None
    settings = amended.settings
    was = (settings.effective_date or settings.trend_date).day
    months = 12 * (day.year - was.year) + day.month - was.month

    def moved(other: Figure) -> datetime.date:
        return add_months(other, months).day if day.day == was.day else other.day + (day - was)

    dates: dict[str, object] = {"effective_date": day}
    if settings.renewal_date:
        dates["renewal_date"] = moved(settings.renewal_date)
    if move_trend_date:
        if settings.trend_date is settings.effective_date:
            raise InputError("This line has no trend date to move.", code="not-for-this-line")
        dates["trend_date"] = moved(settings.trend_date)
    return dates
