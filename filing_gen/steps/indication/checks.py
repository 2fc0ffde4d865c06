"""Checks of the experience, and of the settings that name its years and coverages."""

from collections import Counter
from collections.abc import Collection, Container, Mapping, Sequence
from datetime import date

from filing_gen.figures import Scope, Source, last_day, slug
from filing_gen.inputs import InputError

from ..settings import IN_SETTINGS, BureauSettings, ReviewSettings


def check_review(
    scope: Scope,
    settings: ReviewSettings,
    years: Mapping[str, Collection[date]],
    *,
    with_complement: Collection[str] = (),
    usual_lengths: Container[int] = (),
    coverages: Collection[str] = (),
) -> None:
    """The checks that span the coverages, to be made once all are read.

    `years` are those of each experience table, by its file. They must end together, and start together unless the
    method calls for that many years, as `usual_lengths` says. `with_complement` are the keys of the coverages that can
    carry a shortfall, and `coverages` those of them all, if there are more.
    """
    for verb, pick in (("ends", max), ("starts", min)):
        found = {file: last_day(pick(days)) for file, days in years.items()}
        counts = Counter(found.values())
        usual = max(counts, key=lambda day: (counts[day], day == pick(counts)))
        other = next(file for file, day in found.items() if day == usual)
        for file, day in found.items():
            if day != usual and (pick is max or len(years[file]) not in usual_lengths):
                scope.warn(
                    f"{file} {verb} with the year ending {day}, but {other} with {usual}.",
                    code="years-differ",
                    about=Source(file),
                    values=[verb, day, usual],
                )
    known = sorted({day.year for days in years.values() for day in days})
    _refuse_unknown_years(settings.leave_out, known, "leave_out")
    if isinstance(settings, BureauSettings):
        every = [slug(key) for key in coverages or with_complement]
        for key, own in settings.for_coverage.items():
            if key not in every:
                text = f"there is no such coverage. Expected one of {', '.join(every)}"
                raise InputError(text, code="unknown-coverage", source=IN_SETTINGS, key=f"for_coverage.{key}")
            _refuse_unknown_years(own.leave_out, known, f"for_coverage.{key}.leave_out")
    keys = [slug(key) for key in with_complement]
    for key, shortfall in settings.shortfall.items():
        if key not in keys:
            expected = f"one of {', '.join(keys)}" if keys else "none"
            raise InputError(
                f"no coverage of that name has a complement of credibility to carry it. Expected {expected}",
                code="unknown-coverage",
                source=shortfall.source,
                key=f"shortfall.{key}",
            )


def _refuse_unknown_years(left_out: Collection[int], known: Sequence[int], key: str) -> None:
    for year in left_out:
        if year not in known:
            text = f"found {year}, expected a year from {known[0]} to {known[-1]}"
            raise InputError(text, code="unknown-year", source=IN_SETTINGS, key=key)
